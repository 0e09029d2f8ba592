//! Finds out why a problem has no menu: its budget is too small, or its rules conflict.

use super::best::{find, find_in_full};
use crate::model::{Money, Problem, Stretch, Undecided};
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::trial::Trial;
use crate::solver::control::turns::Round;
use crate::solver::outcome::{Failure, Finding, Unfinished, Verdict};

// Both are tuned.
/// The steps in which to find out whether a conflict needs a rule, in the first pass.
const FIRST_PATIENCE: u64 = 7_000_000;
/// The steps that may go into trials which decide nothing. That is about half a second.
const MOST_WASTED: u64 = 80_000_000;

/// Why there is no menu.
pub(super) enum Cause {
    /// This is the least that would do.
    Budget(Money),
    /// No budget would do.
    Rules { void_place: Option<usize> },
}

/// For a problem whose search has ended in `verdict`, with no menu. Its soft totals are wider by
/// `percent`.
pub(super) fn cause(
    problem: &Problem,
    percent: u8,
    verdict: Verdict,
    meter: &mut Meter,
) -> Result<Cause, Failure> {
    match verdict {
        Verdict::TooDear { minimum_budget } => {
            return Ok(Cause::Budget(Money::from_thousandths(minimum_budget as u64)));
        }
        Verdict::Exhausted { void_place } if problem.affords_any_menu() => {
            return Ok(Cause::Rules { void_place });
        }
        Verdict::Exhausted { .. } | Verdict::NearEnough => {}
    }
    let by_cost = problem.for_least_cost();
    let stretch = Stretch::Everywhere(percent);
    let trial = Trial::stretched(&by_cost, &stretch);
    let Finding { verdict, menu, bound } = find_in_full(trial, None, meter);
    let cheapest = menu.map(|menu| trial.reviewed(&menu).cost);
    assert!(cheapest.is_none_or(|it| it > problem.budget), "a menu beats a proved bound");
    match (verdict, cheapest) {
        (Ok(_), Some(least)) => {
            let proved = bound.map(|bound| bound.worth().cost);
            assert!(
                proved == Some(least.thousandths() as i64),
                "a search has ended without a proof"
            );
            Ok(Cause::Budget(least))
        }
        (Ok(Verdict::Exhausted { void_place }), None) => Ok(Cause::Rules { void_place }),
        (Ok(_), None) => unreachable!("no menu is beyond that budget"),
        (Err(limit), cheapest_found) => {
            let proved = bound.map_or(0, |bound| bound.worth().cost.max(0) as u64);
            let least = Money::from_thousandths(proved.max(problem.budget.thousandths() + 1));
            Err(Failure::Limit(Unfinished::OverBudget { limit, least, cheapest_found }))
        }
    }
}

/// Names the rules that leave no menu.
pub(super) fn conflict(
    problem: &Problem,
    percent: u8,
    void_place: Option<usize>,
    meter: &mut Meter,
) -> Failure {
    let stretch = &Stretch::Everywhere(percent);
    let mut wasted = 0;
    let has_menu = |eased: &Problem, pass: u32| {
        let patience = Round(pass).steps(tuned(FIRST_PATIENCE, 3_000));
        let steps = patience.min(MOST_WASTED - wasted);
        let Finding { verdict, menu, .. } =
            meter.within(steps, |meter| find(Trial::stretched(eased, stretch), None, steps, meter));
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
    Failure::Conflict(problem.at_any_price().conflict(percent, day, has_menu))
}
