//! From a problem to its outcome, through as many trials as that takes.
//!
//! One trial finds the [`best`] menu under given bounds. Soft totals take many, to find their least
//! [`stretch`], and so does the [`diagnosis`] of a problem that has no menu.

mod best;
mod concession;
mod diagnosis;
pub(super) mod stretch;

use self::best::find_in_full;
use self::stretch::Settlement;
use super::calendar;
use super::control::meter::{Meter, Sequel};
use super::control::trial::Trial;
use super::outcome::merit::Merit;
use super::outcome::{
    Bound, Failure, Finding, Limit, Outcome, Proved, Unfinished, Unproved, Verdict,
};
use crate::model::{DishId, FULL_STRETCH, Problem};

pub(super) fn solve(problem: &Problem, meter: &mut Meter) -> Result<Outcome, Failure> {
    let start = meter.steps();
    let previous = problem.previous_menu();
    let sequel = if problem.prefers_previous() { Sequel::Ties } else { Sequel::None };
    let (finding, settlement) =
        meter.leaving_time(sequel, |meter| match problem.has_soft_totals() {
            true => stretch::search(problem, previous.as_deref(), meter),
            false => {
                (find_in_full(Trial::of(problem), previous.as_deref(), meter), Settlement::HARD)
            }
        });
    let trial = settlement.terms.trial(problem);
    let known = previous.as_deref().filter(|menu| trial.is_kept_by(menu));
    let finding = finding.or(known, problem);
    let finding = match finding.menu == previous {
        true => finding,
        false => near_previous(trial, finding, meter.steps() - start, meter),
    };
    conclude(problem, finding, &settlement, meter)
}

/// With no total stretched. `known` keeps the rules and the budget.
pub(super) fn solve_as_stated(
    problem: &Problem,
    known: Option<&[DishId]>,
    meter: &mut Meter,
) -> Result<Outcome, Failure> {
    conclude(problem, find_in_full(Trial::of(problem), known, meter), &Settlement::HARD, meter)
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

/// Reviews the menu that was found, or else looks for the reason that there is none.
///
/// # Panics
/// The search has ended in time, but with no proof. That is a bug, and must not become an answer.
fn conclude(
    problem: &Problem,
    Finding { verdict, menu, bound }: Finding<Limit>,
    settlement: &Settlement,
    meter: &mut Meter,
) -> Result<Outcome, Failure> {
    let is_soft = settlement.least_stretch.is_some();
    let Some(menu) = menu else {
        let verdict = verdict.map_err(|limit| Failure::Limit(Unfinished::NoMenu(limit)))?;
        assert!(bound.is_none(), "a search has ended without a proof");
        let stretch = if is_soft { FULL_STRETCH } else { 0 };
        let minimum_budget = diagnosis::minimum_budget(problem, stretch, verdict, meter)?;
        return Ok(Outcome::Infeasible { minimum_budget });
    };
    let mut plan = settlement.terms.trial(problem).reviewed(&menu);
    plan.stretch = plan.least_stretch(problem).filter(|_| is_soft);
    let merit = Merit::of_plan(problem, &plan);
    let bound = bound.expect("a menu beats a proved bound");
    let plan =
        match Proved::of(plan, merit, Bound { unsettled: settlement.unsettled, merit: bound }) {
            Ok(proved) => return Ok(proved.into()),
            Err(plan) => plan,
        };
    let limit = match verdict {
        // The caller has set that end, as it sets a limit on the time.
        Ok(Verdict::NearEnough) => Limit::Time,
        Ok(_) => panic!("a search has ended without a proof"),
        Err(limit) => limit,
    };
    let has_least_stretch = plan.stretch == settlement.least_stretch;
    let unproved = Unproved::new(plan, merit, bound, limit);
    Ok(Outcome::Unproved(Unproved {
        least_stretch: settlement.least_stretch,
        may_spare_more: settlement.unsettled > 0 && has_least_stretch && problem.aims.spares_bounds,
        may_keep_more: unproved.may_keep_more || settlement.terms.are_changes_open(),
        ..unproved
    }))
}
