//! Finds out why a problem has no menu: its budget is too small, or its rules conflict.

use super::best::find_in_full;
use super::meter::Meter;
use super::outcome::{Failure, Finding, Unfinished, Verdict, reviewed};
use crate::model::{Money, Problem};

/// The least budget of a problem for which a search has ended in `verdict`, with no menu.
pub(super) fn minimum_budget(
    problem: &Problem,
    verdict: Verdict,
    meter: &mut Meter,
) -> Result<Money, Failure> {
    match verdict {
        Verdict::TooDear { minimum_budget } => {
            return Ok(Money::from_thousandths(minimum_budget as u64));
        }
        Verdict::Exhausted { void_place } if problem.affords_any_menu() => {
            return Err(conflict(problem, void_place, meter));
        }
        Verdict::Exhausted { .. } => {}
    }
    let by_cost = problem.by_cost();
    let Finding { verdict, menu, .. } = find_in_full(&by_cost, None, meter);
    let cheapest = menu.map(|menu| reviewed(&by_cost, &menu).cost);
    assert!(cheapest.is_none_or(|it| it > problem.budget), "a menu beats a proved bound");
    match (verdict, cheapest) {
        (Ok(_), Some(least)) => Ok(least),
        (Ok(Verdict::Exhausted { void_place }), None) => Err(conflict(problem, void_place, meter)),
        (Ok(Verdict::TooDear { .. }), None) => unreachable!("no menu is beyond that budget"),
        (Err(limit), cheapest_found) => {
            Err(Failure::Limit(Unfinished::OverBudget { limit, cheapest_found }))
        }
    }
}

fn conflict(problem: &Problem, void_place: Option<usize>, meter: &mut Meter) -> Failure {
    let has_menu = |problem: &Problem| {
        let Finding { verdict, menu, .. } = find_in_full(problem, None, meter);
        verdict.map(|_| menu.is_some())
    };
    let day = void_place.map(|place| place / problem.rules.width());
    Failure::Conflict(problem.by_cost().without_costs().conflict(day, has_menu))
}
