//! Finds the best menu of a problem whose totals are all taken as hard.

use super::control::meter::{Halt, Meter};
use super::control::witness;
use super::knapsack::{Incumbent, Knapsack, Relaxation, Scope, Worth};
use super::merit::Merit;
use super::outcome::{Finding, Limit, Verdict};
use super::servings::{self, Binding};
use super::{calendar, order, quotas, search};
use crate::model::{DishId, Plan, Problem};

/// As [`find`], where nothing but a limit can end the search early.
pub(super) fn find_in_full(
    problem: &Problem,
    start: Option<&[DishId]>,
    meter: &mut Meter,
) -> Finding<Limit> {
    let finding = find(problem, start, u64::MAX, meter);
    finding.unless_turn_over().expect("no turn is under way")
}

/// `start` is a menu to start from. If it keeps the rules and the budget, it is the result unless a
/// menu beats it. The turn is over if there is still no menu after about `patience` steps.
pub(super) fn find(
    problem: &Problem,
    start: Option<&[DishId]>,
    patience: u64,
    meter: &mut Meter,
) -> Finding {
    meter.record(100 + 8 * (problem.dishes.len() + problem.places()));
    let known = start.filter(|menu| problem.is_kept_by(menu));
    let patience = if known.is_some() { u64::MAX } else { patience };
    let finding = match problem.has_calendar() {
        true => calendar::search(problem, known, start, patience, meter),
        false => by_servings(problem, patience, meter),
    };
    witness::of(problem).survives("the search", |menu| finding.allows(problem, menu));
    finding.or(known, problem)
}

/// Without a calendar, only the number of each dish's servings matters.
fn by_servings(problem: &Problem, patience: u64, meter: &mut Meter) -> Finding {
    let budget = Worth::budget(problem);
    let witness = witness::of(problem).restated(|it| Some(Worth::of(&Plan::score(problem, it))));
    let mut best = Incumbent::NONE;
    let scope = &mut Scope::whole(&mut best, budget, witness);
    let binding = quotas::binding(problem);
    let (offer, slices) = servings::cut(problem, binding);
    let verdict = match binding {
        Binding::NONE => search_freely(&offer.into_knapsack(budget), scope, meter),
        _ => quotas::search(problem, offer, binding, patience, scope, meter),
    };
    let menu =
        |best: &Incumbent| order::arrange(problem, &slices.servings(problem, &best.portions));
    let menu = Some(scope.incumbent()).filter(|best| best.exists()).map(menu);
    Finding { verdict, menu, bound: Some(Merit::from(scope.bound())) }
}

fn search_freely(
    knapsack: &Knapsack,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<Verdict, Halt> {
    match Relaxation::of(knapsack, meter) {
        Ok(relaxation) => search::optimise(&search::methods(), knapsack, &relaxation, scope, meter)
            .map(|()| Verdict::EXHAUSTED)
            .inspect_err(|_| {
                scope.cap_gain(relaxation.bound(scope.budget()));
                scope.floor_cost(relaxation.least_cost(scope.incumbent().worth.gain));
            }),
        Err(minimum_budget) => Ok(Verdict::TooDear { minimum_budget }),
    }
}
