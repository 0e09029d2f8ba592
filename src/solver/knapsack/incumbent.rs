//! The best menu so far, and what it takes to beat it.

use super::narrow::{Core, narrow};
use super::relaxation::Relaxation;
use super::{Grid, Knapsack, Portion, Worth};

/// Below any menu, and far enough from the end of the range for arithmetic.
const NOTHING: Worth = Worth { cost: 0, gain: -1 << 60 };

pub(crate) struct Incumbent {
    pub(crate) worth: Worth,
    pub(crate) portions: Vec<Portion>,
    /// What has been proved out of reach lies beyond this.
    ideal: Worth,
    /// The servings that every better menu has, and that the knapsack therefore leaves out.
    settled: Vec<Portion>,
    budget: i64,
    grid: Grid,
    /// A better menu is at least as good, in both cost and gain, as one of these: more gain within
    /// the budget, or the same gain for less.
    targets: [Worth; 2],
}

impl Incumbent {
    /// Begins with no menu, so that any offer is taken.
    pub(crate) fn new(budget: i64) -> Self {
        let (portions, settled, grid) =
            (Vec::new(), Vec::new(), Grid::through(Worth::default(), []));
        let (targets, ideal) =
            ([Worth { cost: budget, ..NOTHING }; 2], Worth { cost: 0, gain: -NOTHING.gain });
        Self { worth: NOTHING, portions, ideal, settled, budget, grid, targets }
    }

    pub(crate) fn exists(&self) -> bool {
        self.worth != NOTHING
    }

    pub(crate) fn budget(&self) -> i64 {
        self.budget
    }

    /// Notes that no menu gains more than this, or than the incumbent.
    pub(crate) fn cap_gain(&mut self, most: i64) {
        self.ideal.gain = self.ideal.gain.min(most).max(self.worth.gain);
    }

    /// Notes that no menu of the greatest gain costs less than this, or than the incumbent.
    pub(crate) fn floor_cost(&mut self, least: i64) {
        self.ideal.cost = least;
    }

    pub(crate) fn ideal(&self) -> Worth {
        self.ideal
    }

    /// Keeps an affordable menu if it is better. `portions` leaves out the settled ones.
    pub(crate) fn offer(&mut self, worth: Worth, portions: impl Iterator<Item = Portion>) {
        if worth.beats(self.worth) {
            self.worth = worth;
            self.portions.clone_from(&self.settled);
            self.portions.extend(portions);
            self.aim();
        }
    }

    /// Runs `search` on a part of the knapsack, in which `portions` are settled too. What it settles
    /// and rounds holds for that part only.
    pub(crate) fn scoped<T>(
        &mut self,
        portions: &[Portion],
        search: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let (settled, budget, grid) = (self.settled.len(), self.budget, self.grid);
        self.settled.extend(portions);
        let result = search(self);
        self.settled.truncate(settled);
        (self.budget, self.grid) = (budget, grid);
        self.aim();
        result
    }

    pub(crate) fn targets(&self) -> [Worth; 2] {
        self.targets
    }

    /// The costs of the core's menus, and of the targets, differ by multiples of this.
    pub(crate) fn cost_step(&self) -> i64 {
        self.grid.step.cost
    }

    /// The most net gain that a menu may lose against `relaxation` and still be better.
    /// Below zero, the relaxation's knapsack holds no better menu.
    pub(crate) fn allowed_loss(&self, relaxation: &Relaxation) -> i128 {
        let [richer, cheaper] =
            self.targets.map(|target| relaxation.price.net(relaxation.worth - target));
        richer.max(cheaper)
    }

    /// No menu gains more than this.
    pub(crate) fn bound(&self) -> i64 {
        self.grid.gain_at_most(self.ideal.gain).max(self.worth.gain)
    }

    /// The part of `knapsack` that may hold a better menu, if any does. Later offers come from it.
    pub(crate) fn narrow(&mut self, knapsack: &Knapsack, relaxation: &Relaxation) -> Option<Core> {
        let allowed_loss = self.allowed_loss(relaxation);
        let mut core = narrow(knapsack, relaxation, allowed_loss, &mut self.settled)?;
        self.snap_to_grid(&mut core.knapsack, relaxation.worth);
        (self.allowed_loss(relaxation) >= 0).then_some(core)
    }

    /// Rounds the targets and the knapsack's budget to values that its menus can have.
    /// `origin` is the worth of any one of them.
    fn snap_to_grid(&mut self, knapsack: &mut Knapsack, origin: Worth) {
        let bands = knapsack.bands.iter().map(|band| &knapsack.pieces[band.pieces.clone()]);
        self.grid = Grid::through(origin, bands);
        self.budget = self.grid.cost_at_most(self.budget);
        knapsack.budget = self.budget;
        self.aim();
    }

    fn aim(&mut self) {
        let Self { worth, grid, budget, .. } = *self;
        let richer = Worth { cost: budget, gain: grid.gain_at_least(worth.gain + 1) };
        let cheaper = Worth {
            cost: grid.cost_at_most(worth.cost - 1).min(budget),
            gain: grid.gain_at_least(worth.gain),
        };
        self.targets = [richer, cheaper];
    }
}
