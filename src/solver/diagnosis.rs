//! Finds out why a problem has no menu: its budget is too small, or its rules conflict.

use super::best::{find, find_in_full};
use super::control::meter::{Halt, Meter};
use super::control::turns::Round;
use super::outcome::{Failure, Finding, Unfinished, Verdict, reviewed};
use crate::model::{Money, Problem, Undecided};

// Both are tuned.
/// The steps in which to find out whether a conflict needs a rule, in the first pass.
const FIRST_PATIENCE: u64 = 7_000_000;
/// The steps that may go into trials which decide nothing. That is about half a second.
const MOST_WASTED: u64 = 80_000_000;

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
    let mut wasted = 0;
    let has_menu = |eased: &Problem, pass: u32| {
        let patience = Round(pass).steps(FIRST_PATIENCE);
        let steps = patience.min(MOST_WASTED - wasted);
        let Finding { verdict, menu, .. } =
            meter.within(steps, |meter| find(eased, None, steps, meter));
        match verdict {
            _ if menu.is_some() => Ok(true),
            Ok(_) => Ok(false),
            Err(Halt::Stopped) => Err(Undecided::ForGood),
            Err(Halt::TurnOver | Halt::OutOfMemory) => {
                wasted += steps;
                Err(if wasted < MOST_WASTED { Undecided::ForNow } else { Undecided::ForGood })
            }
        }
    };
    let day = void_place.map(|place| place / problem.rules.width());
    Failure::Conflict(problem.by_cost().without_costs().conflict(day, has_menu))
}
