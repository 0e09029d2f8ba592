//! From a problem to its outcome, through as many trials as that takes.
//!
//! One trial finds the [`best`] menu under given bounds. Soft totals take many, to find their least
//! [`stretch`], and so does the [`diagnosis`] of a problem that has no menu.

mod best;
mod concession;
mod diagnosis;
pub(super) mod stretch;

use self::best::find_in_full;
pub(crate) use self::concession::MenuRank;
use self::diagnosis::Cause;
use self::stretch::Settlement;
use super::calendar;
use super::control::meter::{Meter, Reserve};
use super::control::trial::Trial;
use super::outcome::merit::Merit;
use super::outcome::{Failure, Finding, Limit, Outcome, Unfinished, Unproved, Verdict};
use crate::model::{DishId, FULL_STRETCH, Problem};

/// No answer is worse than `start`, if that keeps the rules and the budget.
pub(super) fn solve(
    problem: &Problem,
    start: Option<&[DishId]>,
    meter: &mut Meter,
) -> Result<Outcome, Failure> {
    let first_step = meter.steps();
    let reserve = if problem.prefers_previous() { Reserve::Ties } else { Reserve::None };
    let (finding, settlement) =
        meter.leaving_time(reserve, |meter| match problem.has_soft_totals() {
            true => stretch::search(problem, start, meter),
            false => (find_in_full(Trial::of(problem), start, meter), Settlement::HARD),
        });
    let trial = settlement.terms.trial(problem);
    let finding = finding.or(start.filter(|menu| trial.is_kept_by(menu)), problem);
    let Finding { verdict, menu, bound } = match finding.menu.as_deref() == start {
        true => finding,
        false => near_previous(trial, finding, meter.steps() - first_step, meter),
    };
    if let Some(menu) = menu {
        let bound = bound.expect("a menu beats a proved bound");
        return Ok(conclude(problem, &menu, bound, verdict, &settlement));
    }
    let verdict = verdict.map_err(|limit| Failure::Limit(Unfinished::NoMenu(limit)))?;
    assert!(bound.is_none(), "a search has ended without a proof");
    let stretch = if problem.has_soft_totals() { FULL_STRETCH } else { 0 };
    match diagnosis::cause(problem, stretch, verdict, meter)? {
        Cause::Budget(minimum_budget) => Ok(Outcome::Infeasible { minimum_budget }),
        Cause::Rules { void_place } => match problem.rounded_down() {
            Some(lowered) => solve(&lowered, start, meter),
            None => Err(diagnosis::conflict(problem, stretch, void_place, meter)),
        },
    }
}

/// With a menu that is as good, and keeps more of the previous one. `steps` is what the solve took.
fn near_previous(
    trial: Trial,
    finding: Finding<Limit>,
    steps: u64,
    meter: &mut Meter,
) -> Finding<Limit> {
    match (&finding.menu, finding.bound) {
        (Some(menu), Some(bound)) if trial.problem.prefers_previous() => {
            let nearer = calendar::keep(trial, menu.clone(), bound, steps, meter);
            finding.or(Some(&nearer), trial.problem)
        }
        _ => finding,
    }
}

/// Reviews the menu that was found. This is the only place where one is called optimal: if it meets
/// its `bound`, and each concession is settled. A search that stops early has not lowered the bound
/// that far, so it does not matter how the search has ended.
///
/// # Panics
/// The menu beats the bound, or the search has ended in time with no proof. Either is a bug, and must
/// not become an answer.
fn conclude(
    problem: &Problem,
    menu: &[DishId],
    bound: Merit,
    verdict: Result<Verdict, Limit>,
    settlement: &Settlement,
) -> Outcome {
    let mut plan = settlement.terms.trial(problem).reviewed(menu);
    plan.stretch = plan.least_stretch(problem);
    let merit = Merit::of_plan(problem, &plan);
    assert!(merit <= bound, "a menu beats a proved bound");
    if merit == bound && settlement.unsettled == 0 {
        return Outcome::Optimal(plan);
    }
    let limit = match verdict {
        // The caller has set that end, as it sets a limit on the time.
        Ok(Verdict::NearEnough) => Limit::Time,
        Ok(_) => panic!("a search has ended without a proof"),
        Err(limit) => limit,
    };
    let has_least_stretch = plan.stretch == settlement.least_stretch;
    let unproved = Unproved::new(plan, merit, bound.as_shown(problem), limit);
    Outcome::Unproved(Unproved {
        least_stretch: settlement.least_stretch,
        may_spare_more: settlement.unsettled > 0 && has_least_stretch && problem.aims.spares_bounds,
        may_keep_more: unproved.may_keep_more || settlement.terms.are_changes_open(),
        is_near_enough: verdict.is_ok(),
        ..unproved
    })
}
