//! Finds the best menu of one trial.

use crate::model::DishId;
use crate::solver::control::meter::Meter;
use crate::solver::control::trial::Trial;
use crate::solver::control::witness;
use crate::solver::outcome::merit::Merit;
use crate::solver::outcome::{Finding, Limit};
use crate::solver::{calendar, counting};

/// As [`find`], where nothing but a limit can end the search early.
pub(super) fn find_in_full(
    trial: Trial,
    start: Option<&[DishId]>,
    meter: &mut Meter,
) -> Finding<Limit> {
    let finding = find(trial, start, u64::MAX, meter);
    finding.unless_turn_over().expect("no turn is under way")
}

/// `start` is a menu to start from. If it keeps the rules and the budget, the result is no worse. The
/// turn is over if there is still no menu after about `patience` steps.
pub(super) fn find(
    trial: Trial,
    start: Option<&[DishId]>,
    patience: u64,
    meter: &mut Meter,
) -> Finding {
    let problem = trial.problem;
    meter.record(100 + 8 * (problem.dishes.len() + problem.places()));
    let known = start.filter(|menu| trial.is_kept_by(menu));
    let patience = if known.is_some() { u64::MAX } else { patience };
    let finding = match problem.has_calendar() {
        true => calendar::search(trial, known, start, patience, meter),
        false => counting::search(trial, patience, meter),
    };
    witness::of(trial).survives("the search", |menu| finding.allows(problem, menu));
    // Of two equal menus, the search's own has the better order.
    let better = known.filter(|menu| Some(Merit::of(problem, menu)) > finding.reached(problem));
    finding.or(better, problem)
}
