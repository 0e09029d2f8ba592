//! Finds the best menu and proves it. `docs/algorithm.md` has the reasoning.
//!
//! The [`trials`] lead from a problem to its [`outcome`]. Each is solved by [`counting`] servings, which
//! are then put in [`order`], or under rules that name days by the [`calendar`]. Both run under
//! [`control`], reckon in [`numbers`], and prove by [`linear`] programs.

mod calendar;
mod control;
mod counting;
mod linear;
mod numbers;
mod order;
mod outcome;
#[cfg(test)]
mod tests;
mod trials;

use self::control::meter::Meter;
pub(crate) use self::control::meter::{Reserve, Usage};
pub(crate) use self::outcome::{Failure, Unfinished};
pub use self::outcome::{Limit, Limits, NoMenu, Outcome, Unproved};
pub(crate) use self::trials::MenuRank;
use crate::model::{DishId, InvalidProblem, Problem, VariedProblem};

/// Finds the menu of greatest benefit within the budget, and of least cost among those.
///
/// This keeps the calling thread busy for up to [`Limits::time`]. A proved outcome is the same on
/// every run and every machine.
pub fn solve(problem: &Problem, limits: Limits) -> Outcome {
    let outcome = Solver::new(limits.memory_bytes, &mut limits.timer()).solve(problem);
    outcome.expect("without quotas the cheapest menu is known at once")
}

/// As [`solve`], under the rules of a [`Variety`](crate::Variety).
///
/// ```
/// use menu_planner::*;
///
/// let dish = |benefit| Dish::new(Money::default(), Benefit::from_thousandths(benefit));
/// let problem = Problem::new(4, Money::default(), [9, 8, 7, 1].map(dish).into())?;
/// let variety = Variety::new().min_gap(3).tag(4, "fish").quota("fish", 1..);
///
/// let outcome = solve_varied(&problem.with_variety(variety)?, Limits::default())?;
/// let Outcome::Optimal(plan) = outcome else { panic!() };
/// let menu: Vec<u32> = plan.days.iter().map(|day| day.dish.number()).collect();
/// assert_eq!(menu, [1, 2, 4, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// The rules conflict, or a limit came before there was an outcome.
pub fn solve_varied(problem: &VariedProblem, limits: Limits) -> Result<Outcome, NoMenu> {
    Ok(Solver::new(limits.memory_bytes, &mut limits.timer()).solve(&problem.0)?)
}

/// Solves one problem after another under the same limits. Each has passed [`Problem::check`].
pub(crate) struct Solver<'a> {
    meter: Meter<'a>,
    pub(crate) tally: Tally,
}

/// How many of a [`Solver`]'s problems ended in each way.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) optimal: u64,
    pub(crate) infeasible: u64,
    pub(crate) near_enough: u64,
    pub(crate) unproved: u64,
}

impl<'a> Solver<'a> {
    /// `supervisor` is asked about every tenth of a millisecond whether to go on. It may block.
    pub(crate) fn new(memory_bytes: usize, supervisor: &'a mut dyn FnMut(Usage) -> bool) -> Self {
        Self { meter: Meter::new(memory_bytes, supervisor), tally: Tally::default() }
    }

    /// Without quotas or a calendar it finds some menu, even if the supervisor stops it at once.
    pub(crate) fn solve(&mut self, problem: &Problem) -> Result<Outcome, Failure> {
        self.solve_from(problem, problem.previous_menu().as_deref())
    }

    /// No answer is worse than `start`, if that keeps the rules and the budget.
    pub(crate) fn solve_from(
        &mut self,
        problem: &Problem,
        start: Option<&[DishId]>,
    ) -> Result<Outcome, Failure> {
        let outcome = trials::solve(problem, start, &mut self.meter);
        let count = match &outcome {
            Ok(Outcome::Optimal(_)) => &mut self.tally.optimal,
            Ok(Outcome::Infeasible { .. }) | Err(Failure::Conflict(_)) => {
                &mut self.tally.infeasible
            }
            Ok(Outcome::Unproved(it)) if it.is_near_enough => &mut self.tally.near_enough,
            Ok(Outcome::Unproved(_)) | Err(Failure::Limit(_)) => &mut self.tally.unproved,
        };
        *count += 1;
        outcome
    }

    /// Counts a problem that has failed [`Problem::check`].
    pub(crate) fn refused(&mut self, conflict: InvalidProblem) -> Failure {
        self.tally.infeasible += 1;
        Failure::Conflict(conflict)
    }

    /// Tells the supervisor of work that is about to be done beside the search, which may pause it.
    /// That work goes on even if the time is up.
    pub(crate) fn announce(&mut self, steps: usize) {
        let _ = self.meter.build(steps);
    }

    /// Whether the supervisor lets another solve begin. One that it does not counts as unproved. A
    /// long series of problems that need no search is bounded only by this.
    pub(crate) fn may_begin(&mut self) -> bool {
        let may_begin = self.meter.review().is_ok();
        self.tally.unproved += u64::from(!may_begin);
        may_begin
    }
}
