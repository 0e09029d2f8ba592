//! Finds the best menu and proves it. `docs/algorithm.md` has the reasoning.
//!
//! [`servings`] makes a [`knapsack`] of the problem, [`search`] finds its best choice, under
//! [`quotas`] if there are any, and [`order`] lays out the days. Under rules that name days, the
//! [`calendar`] takes their place.

mod best;
mod calendar;
mod control;
mod diagnosis;
mod integer;
mod knapsack;
mod lp;
mod merit;
mod order;
mod outcome;
mod quotas;
mod search;
mod servings;
mod stretch;
mod sums;
#[cfg(test)]
mod tests;
mod trays;

use control::meter::Meter;
pub(crate) use control::meter::Usage;
use merit::Merit;
pub(crate) use outcome::{Failure, Unfinished};
use outcome::{Finding, reviewed};
pub use outcome::{Limit, Limits, NoMenu, Outcome, Unproved};
use stretch::Stretched;

use crate::model::{FULL_STRETCH, Plan, Problem, VariedProblem};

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

    /// Without quotas or a calendar it finds some menu, even if the supervisor stops it at once.
    pub(crate) fn solve(&mut self, problem: &Problem) -> Result<Outcome, Failure> {
        let outcome = solve_metered(problem, &mut self.meter);
        self.counted(outcome)
    }

    fn counted(&mut self, outcome: Result<Outcome, Failure>) -> Result<Outcome, Failure> {
        match outcome {
            Ok(Outcome::Optimal(_)) => self.tally.optimal += 1,
            Ok(Outcome::Infeasible { .. }) | Err(Failure::Conflict(_)) => {
                self.tally.infeasible += 1
            }
            Ok(Outcome::Unproved(_)) | Err(Failure::Limit(_)) => self.tally.unproved += 1,
        }
        outcome
    }

    /// The best plan with no total stretched, or `None` if no menu fits. The search starts from
    /// `sent`, if that keeps the rules.
    ///
    /// The supervisor can stop this before it begins, so a long series of problems that need no
    /// search is bounded too.
    pub(crate) fn prove(
        &mut self,
        problem: &Problem,
        sent: Option<&Plan>,
    ) -> Result<Option<Plan>, Failure> {
        if let Err(conflict) = problem.check() {
            self.tally.infeasible += 1;
            return Err(Failure::Conflict(conflict));
        }
        let known = sent.filter(|plan| plan.violations(problem).is_empty());
        let known = known.map(|plan| problem.lowered(plan.servings()));
        if self.meter.review().is_err() && known.is_none() {
            self.tally.unproved += 1;
            return Err(Failure::Limit(Unfinished::NoMenu(Limit::Time)));
        }
        let finding = best::find_in_full(problem, known.as_deref(), &mut self.meter);
        let outcome = conclude(problem, finding, &mut self.meter);
        match self.counted(outcome)? {
            Outcome::Optimal(plan) => Ok(Some(plan)),
            Outcome::Infeasible { .. } => Ok(None),
            Outcome::Unproved(unproved) => Err(Failure::Limit(Unfinished::Menu(unproved))),
        }
    }
}

fn solve_metered(problem: &Problem, meter: &mut Meter) -> Result<Outcome, Failure> {
    if problem.has_soft_totals() { solve_soft(problem, meter) } else { solve_hard(problem, meter) }
}

fn solve_hard(problem: &Problem, meter: &mut Meter) -> Result<Outcome, Failure> {
    problem.check().map_err(Failure::Conflict)?;
    let start = meter.steps();
    let previous = problem.previous_menu();
    let finding = meter.leaving_time(problem.prefers_previous(), |meter| {
        best::find_in_full(problem, previous.as_deref(), meter)
    });
    let finding = near_previous(problem, finding, meter.steps() - start, meter);
    conclude(problem, finding, meter)
}

fn solve_soft(stated: &Problem, meter: &mut Meter) -> Result<Outcome, Failure> {
    let mut problem = stated.clone();
    problem.stretch(|_, _| FULL_STRETCH);
    problem.check().map_err(Failure::Conflict)?;
    let start = meter.steps();
    let Stretched { problem, finding, least, is_settled } =
        meter.leaving_time(stated.prefers_previous(), |meter| stretch::search(problem, meter));
    let previous = problem.previous_menu().filter(|menu| problem.is_kept_by(menu));
    let finding = finding.or(previous.as_deref(), &problem);
    let finding = near_previous(&problem, finding, meter.steps() - start, meter);
    let mut outcome = conclude(&problem, finding, meter)?;
    match &mut outcome {
        Outcome::Optimal(plan) => plan.stretch = Some(least),
        Outcome::Unproved(it) => {
            it.best_found.stretch = it.best_found.least_stretch(&problem);
            it.least_stretch = Some(least);
            it.may_spare_more = !is_settled && it.best_found.stretch == Some(least);
        }
        Outcome::Infeasible { .. } => {}
    }
    Ok(outcome)
}

/// With a menu that is as good, and keeps more of the previous one. `steps` is what the solve took.
fn near_previous(
    problem: &Problem,
    finding: Finding<Limit>,
    steps: u64,
    meter: &mut Meter,
) -> Finding<Limit> {
    let (Some(menu), Some(bound)) = (&finding.menu, finding.bound) else { return finding };
    if !problem.prefers_previous() || finding.menu == problem.previous_menu() {
        return finding;
    }
    let nearer = calendar::keep(problem, menu.clone(), bound, steps, meter);
    finding.or(Some(&nearer), problem)
}

/// Reviews the menu that was found, or else looks for the reason that there is none.
fn conclude(
    problem: &Problem,
    Finding { verdict, menu, bound }: Finding<Limit>,
    meter: &mut Meter,
) -> Result<Outcome, Failure> {
    let Some(menu) = menu else {
        let verdict = verdict.map_err(|limit| Failure::Limit(Unfinished::NoMenu(limit)))?;
        let minimum_budget = diagnosis::minimum_budget(problem, verdict, meter)?;
        return Ok(Outcome::Infeasible { minimum_budget });
    };
    let plan = reviewed(problem, &menu);
    let merit = Merit::of_plan(problem, &plan);
    let bound = bound.filter(|&bound| merit <= bound).expect("a menu beats a proved bound");
    Ok(match verdict {
        Ok(_) => Outcome::Optimal(plan),
        Err(limit) => Outcome::Unproved(Unproved::new(plan, merit, bound, limit)),
    })
}
