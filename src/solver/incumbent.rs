//! The best menu so far, and what it takes to beat it.

use super::knapsack::{Knapsack, Portion, Worth};
use super::narrow::{Core, narrow};
use super::relaxation::Relaxation;

/// Every menu of a knapsack differs from `origin` by multiples of `step`, in cost and in gain.
#[derive(Clone, Copy)]
struct Grid {
    origin: Worth,
    step: Worth,
}

impl Grid {
    fn cost_at_most(self, cost: i64) -> i64 {
        cost - (cost - self.origin.cost).rem_euclid(self.step.cost)
    }

    fn gain_at_least(self, gain: i64) -> i64 {
        gain + (self.origin.gain - gain).rem_euclid(self.step.gain)
    }
}

pub(super) struct Incumbent {
    pub(super) worth: Worth,
    pub(super) portions: Vec<Portion>,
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
    pub(super) fn new(budget: i64) -> Self {
        let worth = Worth { cost: 0, gain: i64::MIN };
        let grid = Grid { origin: Worth::default(), step: Worth { cost: 1, gain: 1 } };
        Self { worth, portions: Vec::new(), settled: Vec::new(), budget, grid, targets: [worth; 2] }
    }

    /// Keeps an affordable menu if it is better. `portions` leaves out the settled ones.
    pub(super) fn offer(&mut self, worth: Worth, portions: impl Iterator<Item = Portion>) {
        if worth.beats(self.worth) {
            self.worth = worth;
            self.portions.clone_from(&self.settled);
            self.portions.extend(portions);
            self.aim();
        }
    }

    /// The most net gain that a menu may lose against `relaxation` and still be better.
    /// Below zero, the relaxation's knapsack holds no better menu.
    pub(super) fn allowed_loss(&self, relaxation: &Relaxation) -> i128 {
        let [richer, cheaper] =
            self.targets.map(|target| relaxation.price.net(relaxation.worth - target));
        richer.max(cheaper)
    }

    /// No menu gains more than this.
    pub(super) fn bound(&self, relaxation: &Relaxation) -> i64 {
        let just_above = self.grid.gain_at_least(relaxation.bound(self.budget) + 1);
        (just_above - self.grid.step.gain).max(self.worth.gain)
    }

    /// The part of `knapsack` that may hold a better menu, if any does. Later offers come from it.
    pub(super) fn narrow(&mut self, knapsack: &Knapsack, relaxation: &Relaxation) -> Option<Core> {
        let allowed_loss = self.allowed_loss(relaxation);
        let mut core = narrow(knapsack, relaxation, allowed_loss, &mut self.settled)?;
        self.snap_to_grid(&mut core.knapsack, relaxation.worth);
        (self.allowed_loss(relaxation) >= 0).then_some(core)
    }

    /// Rounds the targets and the knapsack's budget to values that its menus can have.
    /// `origin` is the worth of any one of them.
    fn snap_to_grid(&mut self, knapsack: &mut Knapsack, origin: Worth) {
        let mut step = Worth::default();
        for pair in knapsack.pieces.windows(2) {
            let difference = pair[1].each - pair[0].each;
            step.cost = gcd(step.cost, difference.cost);
            step.gain = gcd(step.gain, difference.gain.abs());
        }
        self.grid = Grid { origin, step: Worth { cost: step.cost.max(1), gain: step.gain.max(1) } };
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

fn gcd(mut a: i64, mut b: i64) -> i64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
