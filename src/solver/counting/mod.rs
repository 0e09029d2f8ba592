//! Without a calendar, only the number of each dish's servings matters.
//!
//! [`servings`] makes a [`knapsack`] of the problem, and [`mod@search`] finds its best choice, under
//! [`quotas`] if there are any.

pub(super) mod knapsack;
pub(super) mod quotas;
pub(super) mod search;
pub(super) mod servings;

use self::knapsack::{Incumbent, Knapsack, Relaxation, Scope};
use self::servings::Binding;
use super::control::meter::{Halt, Meter};
use super::control::trial::Trial;
use super::control::turns::Round;
use super::control::witness;
use super::order;
use super::outcome::merit::Merit;
use super::outcome::{Finding, Verdict};
use crate::model::{Plan, Tolerance};
use crate::solver::numbers::Worth;

/// Where a menu near its bound is enough: the steps before the first look at that.
const FIRST_LOOK: u64 = 1_000_000;

/// The turn is over if there is still no menu after about `patience` steps.
pub(super) fn search(trial: Trial, patience: u64, meter: &mut Meter) -> Finding {
    let Some(Tolerance { percent: within, .. }) = trial.problem.aims.tolerance else {
        return attempt(trial, patience, meter);
    };
    // The methods tell their bound only when they stop, so each attempt is longer than the last.
    let start = meter.steps();
    let mut earlier = None;
    for round in (0..).map(Round) {
        let finding =
            meter.within(round.steps(FIRST_LOOK), |meter| attempt(trial, patience, meter));
        let finding = finding.or(earlier.as_deref(), trial.problem);
        let ends = finding.reached(trial.problem).zip(finding.bound);
        let is_patient = ends.is_some() || meter.steps() - start < patience;
        match finding.verdict {
            Err(Halt::TurnOver) if ends.is_some_and(|(own, bound)| own.is_near(bound, within)) => {
                return Finding { verdict: Ok(Verdict::NearEnough), ..finding };
            }
            Err(Halt::TurnOver) if is_patient && meter.steps_left() > 0 => earlier = finding.menu,
            _ => return finding,
        }
    }
    unreachable!("the rounds have no end")
}

fn attempt(trial: Trial, patience: u64, meter: &mut Meter) -> Finding {
    let problem = trial.problem;
    let budget = Worth::budget(problem);
    let witness = witness::of(trial).restated(|it| Some(Worth::of(&Plan::score(problem, it))));
    let mut best = Incumbent::NONE;
    let scope = &mut Scope::whole(&mut best, budget, witness);
    let binding = quotas::binding(problem);
    let (offer, slices) = servings::cut(problem, binding);
    let verdict = match binding {
        Binding::NONE => search_freely(&offer.into_knapsack(budget), scope, meter),
        _ => quotas::search(trial, offer, binding, patience, scope, meter),
    };
    let best = Some(scope.incumbent()).filter(|best| best.exists());
    // A method returns only once it has been through all its menus.
    let bound = if verdict.is_ok() { best.map(|best| best.worth) } else { Some(scope.bound()) };
    let menu = best.map(|best| {
        let menu = order::arrange(problem, &slices.servings(problem, &best.portions));
        // Without rules across dishes, the equal ones share their servings evenly already.
        let has_ties = binding != Binding::NONE || problem.aims.seed.is_some();
        match has_ties.then(|| order::break_ties(trial, &menu)).flatten() {
            Some(drawn) => order::arrange(problem, &order::servings(problem, &drawn)),
            None => menu,
        }
    });
    Finding { verdict, menu, bound: bound.map(Merit::from) }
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
