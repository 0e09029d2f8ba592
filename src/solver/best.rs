//! Finds the best menu of a problem whose totals are all taken as hard.

use super::knapsack::{Incumbent, Knapsack, Relaxation, Scope, Worth};
use super::meter::{Halt, Meter};
use super::outcome::{Finding, Limit, Verdict};
use super::search::{self, Method};
use super::servings::{self, Binding};
use super::ways::Ways;
use super::{calendar, order, quotas};
use crate::model::{DishId, Plan, Problem};

/// As [`find`], where nothing but a limit can end the search early.
pub(super) fn find_in_full(
    ways: Ways,
    problem: &Problem,
    known: Option<&[DishId]>,
    meter: &mut Meter,
) -> Finding<Limit> {
    let finding = find(Ways { patience: u64::MAX, ..ways }, problem, known, meter);
    finding.unless_turn_over().expect("no turn is under way")
}

/// `known` keeps the rules and the budget. It is the result unless a menu beats it.
pub(super) fn find(
    ways: Ways,
    problem: &Problem,
    known: Option<&[DishId]>,
    meter: &mut Meter,
) -> Finding {
    meter.record(100 + 8 * (problem.dishes.len() + problem.places()));
    let witness = ways.witness.restated(|&menu| problem.is_kept_by(menu).then_some(menu));
    let patience = if known.is_some() { u64::MAX } else { ways.patience };
    let ways = Ways { witness, patience, ..ways };
    let finding = match problem.has_calendar() {
        true => calendar::search(ways, problem, known, meter),
        false => by_servings(ways, problem, meter),
    };
    witness.survives("the search", |menu| finding.allows(problem, menu));
    finding.or(known, problem)
}

/// Without a calendar, only the number of each dish's servings matters.
fn by_servings(ways: Ways, problem: &Problem, meter: &mut Meter) -> Finding {
    let budget = Worth::budget(problem);
    let witness = ways.witness.restated(|menu| Some(Worth::of(&Plan::score(problem, menu))));
    let mut best = Incumbent::NONE;
    let scope = &mut Scope::whole(&mut best, budget, witness);
    let binding = quotas::binding(problem);
    let (offer, slices) = servings::cut(problem, binding);
    let verdict = match binding {
        Binding::NONE => search_freely(ways.methods, &offer.into_knapsack(budget), scope, meter),
        _ => quotas::search(ways, problem, offer, binding, scope, meter),
    };
    let menu =
        |best: &Incumbent| order::arrange(problem, &slices.servings(problem, &best.portions));
    let menu = Some(scope.incumbent()).filter(|best| best.exists()).map(menu);
    Finding { verdict, menu, bound: scope.bound() }
}

fn search_freely(
    methods: &[Method],
    knapsack: &Knapsack,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<Verdict, Halt> {
    match Relaxation::of(knapsack, meter) {
        Ok(relaxation) => search::optimise(methods, knapsack, &relaxation, scope, meter)
            .map(|()| Verdict::EXHAUSTED)
            .inspect_err(|_| {
                scope.cap_gain(relaxation.bound(scope.budget()));
                scope.floor_cost(relaxation.least_cost(scope.incumbent().worth.gain));
            }),
        Err(minimum_budget) => Ok(Verdict::TooDear { minimum_budget }),
    }
}
