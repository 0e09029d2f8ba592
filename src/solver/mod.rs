//! Finds the best menu and proves it. `docs/algorithm.md` has the reasoning.
//!
//! [`servings`] makes a [`knapsack`] of the problem, [`search`] finds its best choice, and
//! [`order`] lays out the days.

mod knapsack;
mod meter;
mod order;
mod outcome;
mod search;
mod servings;
#[cfg(test)]
mod tests;

use knapsack::{Incumbent, Relaxation};
pub(crate) use meter::Usage;
use meter::{Halt, Meter};
pub use outcome::{Limit, Limits, Outcome, Unproved};
use search::{METHODS, Method};

use crate::model::{Benefit, Money, Plan, Problem};

/// Finds the menu of greatest benefit within the budget, and of least cost among those.
///
/// This keeps the calling thread busy for up to [`Limits::time`]. A proved outcome is the same on
/// every run and every machine.
pub fn solve(problem: &Problem, limits: Limits) -> Outcome {
    Solver::new(limits.memory_bytes, &mut limits.timer()).solve(problem)
}

/// Solves one problem after another under the same limits.
pub(crate) struct Solver<'a> {
    meter: Meter<'a>,
    pub(crate) tally: Tally,
}

/// How many of a [`Solver`]'s problems ended in each way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) optimal: u64,
    pub(crate) infeasible: u64,
    pub(crate) unproved: u64,
}

impl<'a> Solver<'a> {
    /// `supervisor` is asked about every tenth of a millisecond whether to go on. It may block.
    pub(crate) fn new(memory_bytes: usize, supervisor: &'a mut dyn FnMut(Usage) -> bool) -> Self {
        Self { meter: Meter::new(memory_bytes, supervisor), tally: Tally::default() }
    }

    /// Finds some menu and a bound, even if the supervisor stops it at once.
    pub(crate) fn solve(&mut self, problem: &Problem) -> Outcome {
        let outcome = solve_by(&METHODS, problem, &mut self.meter);
        match outcome {
            Outcome::Optimal(_) => self.tally.optimal += 1,
            Outcome::Infeasible { .. } => self.tally.infeasible += 1,
            Outcome::Unproved(_) => self.tally.unproved += 1,
        }
        outcome
    }

    /// The best plan, or `None` if no menu fits. The supervisor can stop this before it begins, so
    /// a long series of problems that need no search is bounded too.
    pub(crate) fn prove(&mut self, problem: &Problem) -> Result<Option<Plan>, Limit> {
        if self.meter.review().is_err() {
            self.tally.unproved += 1;
            return Err(Limit::Time);
        }
        match self.solve(problem) {
            Outcome::Optimal(plan) => Ok(Some(plan)),
            Outcome::Infeasible { .. } => Ok(None),
            Outcome::Unproved(unproved) => Err(unproved.limit),
        }
    }
}

fn solve_by(methods: &[Method], problem: &Problem, meter: &mut Meter) -> Outcome {
    meter.record(100 + 8 * (problem.dishes.len() + problem.days as usize));
    let (knapsack, slices) = servings::cut(problem);
    let relaxation = match Relaxation::of(&knapsack, meter) {
        Ok(relaxation) => relaxation,
        Err(least) => {
            return Outcome::Infeasible { minimum_budget: Money::from_thousandths(least as u64) };
        }
    };
    let mut best = Incumbent::new(knapsack.budget);
    let proof = search::take_turns(methods, &knapsack, &relaxation, &mut best, meter);

    let menu = order::arrange(problem, &slices.servings(problem, &best.portions));
    let plan = Plan::score(problem, &menu);
    match proof {
        Ok(()) => Outcome::Optimal(plan),
        Err(halt) => {
            let limit = if halt == Halt::Stopped { Limit::Time } else { Limit::Memory };
            best.cap_gain(relaxation.bound(best.budget()));
            let benefit_bound = Benefit::from_half_thousandths(best.bound() as u64);
            Outcome::Unproved(Unproved { best_found: plan, benefit_bound, limit })
        }
    }
}
