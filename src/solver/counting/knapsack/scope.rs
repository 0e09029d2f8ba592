//! The menus that one search covers, and what it takes for one of them to beat the incumbent.

use std::mem::take;

use super::narrow::{Core, narrow};
use super::relaxation::Relaxation;
use super::{Grid, Incumbent, Knapsack, Portion};
use crate::solver::control::witness::Witness;
use crate::solver::numbers::{OpenSpan, Span, Worth};

/// Every menu of a scope that beats the incumbent has totals within these.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) gain: Span,
    pub(crate) cost: Span,
}

/// All that it knows is true of its own menus only. So a part of them is searched in a scope of its
/// own, from which nothing but a better incumbent comes back.
pub(crate) struct Scope<'a> {
    incumbent: &'a mut Incumbent,
    pub(crate) bounds: Bounds,
    /// The servings that every better menu has, and that the search therefore leaves out.
    settled: Vec<Portion>,
    /// The totals of every better menu lie on it.
    grid: Grid,
    targets: [Worth; 2],
    /// The worth of a known menu, in the scope of all menus.
    witness: Witness<Worth>,
}

impl<'a> Scope<'a> {
    /// Every menu within the budget.
    pub(crate) fn whole(
        incumbent: &'a mut Incumbent,
        budget: i64,
        witness: Witness<Worth>,
    ) -> Self {
        let bounds = Bounds { gain: Worth::GAINS, cost: Span { least: 0, most: budget } };
        let mut scope = Self {
            incumbent,
            bounds,
            settled: Vec::new(),
            grid: Grid::EVERY_TOTAL,
            targets: Default::default(),
            witness,
        };
        scope.aim();
        scope
    }

    /// Runs `search` on some of the menus, all of which have `portions`.
    pub(crate) fn part<T>(
        &mut self,
        portions: &[Portion],
        search: impl FnOnce(&mut Scope) -> T,
    ) -> T {
        let length = self.settled.len();
        let settled = take(&mut self.settled);
        let mut part =
            Scope { incumbent: &mut *self.incumbent, settled, witness: Witness::NONE, ..*self };
        part.settled.extend(portions);
        let result = search(&mut part);
        self.settled = part.settled;
        self.settled.truncate(length);
        self.aim();
        result
    }

    pub(crate) fn incumbent(&self) -> &Incumbent {
        self.incumbent
    }

    pub(crate) fn budget(&self) -> i64 {
        self.bounds.cost.most
    }

    /// Notes that no menu gains more than this, unless it gains no more than the incumbent.
    pub(crate) fn cap_gain(&mut self, most: i64) {
        let most = most.max(self.incumbent.worth.gain);
        self.bounds.gain = self.bounds.gain.and(OpenSpan::at_most(most));
        self.witness.survives("a cap on the gain", |known| !known.beats(self.bound()));
    }

    /// Notes that no menu which beats the incumbent costs less than this.
    pub(crate) fn floor_cost(&mut self, least: i64) {
        self.bounds.cost = self.bounds.cost.and(OpenSpan::at_least(least));
        self.witness.survives("a floor on the cost", |known| !known.beats(self.bound()));
    }

    /// No menu gains more than this.
    pub(crate) fn most_gain(&self) -> i64 {
        self.grid.gain.snap(self.bounds.gain).most.max(self.incumbent.worth.gain)
    }

    /// No menu beats this.
    pub(crate) fn bound(&self) -> Worth {
        let gain = self.most_gain();
        let known = self.incumbent.worth;
        let cost = if gain == known.gain { self.bounds.cost.least.clamp(0, known.cost) } else { 0 };
        Worth { cost, gain }
    }

    /// Keeps an affordable menu if it is better. `portions` leaves out the settled ones.
    pub(crate) fn offer(&mut self, worth: Worth, portions: impl Iterator<Item = Portion>) {
        if worth.beats(self.incumbent.worth) {
            self.incumbent.worth = worth;
            self.incumbent.portions.clone_from(&self.settled);
            self.incumbent.portions.extend(portions);
            self.aim();
        }
    }

    /// A better menu is at least as good, in both cost and gain, as one of these: more gain within
    /// the budget, or the same gain for less.
    pub(crate) fn targets(&self) -> [Worth; 2] {
        self.targets
    }

    /// The costs of the core's menus, and of the targets, differ by multiples of this.
    pub(crate) fn cost_tick(&self) -> i64 {
        self.grid.cost.tick
    }

    /// The most net gain that a menu may lose against `relaxation` and still be better.
    /// Below zero, the relaxation's knapsack holds no better menu.
    pub(crate) fn allowed_loss(&self, relaxation: &Relaxation) -> i128 {
        let [richer, cheaper] =
            self.targets.map(|target| relaxation.price.net(relaxation.worth - target));
        richer.max(cheaper)
    }

    /// Narrows the scope, which must be all of `knapsack`, to the part that may hold a better menu.
    pub(crate) fn narrow(&mut self, knapsack: &Knapsack, relaxation: &Relaxation) -> Option<Core> {
        let allowed_loss = self.allowed_loss(relaxation);
        let mut core = narrow(knapsack, relaxation, allowed_loss, &mut self.settled)?;
        let Knapsack { pieces, bands, budget, .. } = &mut core.knapsack;
        self.grid =
            Grid::through(relaxation.worth, bands.iter().map(|it| &pieces[it.pieces.clone()]));
        self.bounds.cost = self.grid.cost.snap(self.bounds.cost);
        *budget = self.budget();
        self.aim();
        (self.allowed_loss(relaxation) >= 0).then_some(core)
    }

    fn aim(&mut self) {
        let Worth { cost, gain } = self.incumbent.worth;
        let grid = self.grid;
        let budget = self.budget();
        let richer = Worth { cost: budget, gain: grid.gain.at_least(gain + 1) };
        let cheaper =
            Worth { cost: grid.cost.at_most(cost - 1).min(budget), gain: grid.gain.at_least(gain) };
        self.targets = [richer, cheaper];
    }
}
