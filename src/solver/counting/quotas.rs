//! Searches under quotas and totals, where even one menu can be hard to find, or there may be none.

use std::iter::repeat_n;

use super::knapsack::{Relaxation, Scope};
use super::search::rows::{self, Program};
use super::servings::{Binding, Class, Offer};
use crate::model::Problem;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::trial::Trial;
use crate::solver::linear::sums::Sum;
use crate::solver::numbers::OpenSpan;
use crate::solver::outcome::Verdict;

pub(crate) fn binding(problem: &Problem) -> Binding {
    let last_round = problem.rules.min_gap > 1 && {
        let rounds = problem.rounds();
        let able = problem.dishes().filter(|&(id, _)| problem.most_servings(id) == rounds.count);
        (able.count() as u32).min(problem.days / rounds.count) > rounds.last_days
    };
    let quotas = problem.quota_bits(|quota| quota.binds(problem.places()));
    Binding { quotas, last_round, totals: !problem.rules.totals.is_empty() }
}

pub(crate) fn search(
    trial: Trial,
    offer: Offer,
    binding: Binding,
    patience: u64,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<Verdict, Halt> {
    let problem = trial.problem;
    scope.cap_gain(offer.most_gain());
    // Under the gap's quota alone, a menu or the least budget is known before any limit.
    if binding == (Binding { last_round: true, ..Binding::NONE }) {
        let knapsack = offer.like_the_cheapest(last_days_left(problem), scope.budget());
        match Relaxation::of(&knapsack, meter) {
            Ok(first) => scope.offer(first.worth, knapsack.portions(&first.taken)),
            Err(minimum_budget) => return Ok(Verdict::TooDear { minimum_budget }),
        }
    }
    // Asked before the program is built, so that a large one is built only where it may be held.
    let rules = binding.quotas.count_ones() as usize
        + usize::from(binding.last_round)
        + problem.rules.totals.len();
    meter.hold(
        3 * Program::bytes_for(offer.pieces.len(), rules + 3) + 8 * rules * problem.dishes.len(),
    )?;
    let program = program(trial, offer, binding.last_round);
    rows::solve(patience, &program, scope, meter)?;
    Ok(Verdict::EXHAUSTED)
}

/// The offer under every sum, less what `min_servings` gives to each.
fn program(trial: Trial, offer: Offer, has_last_round: bool) -> Program {
    let problem = trial.problem;
    let classes = offer.classes.iter().map(|class| class.pieces.clone()).collect();
    let mut program = Program::new(offer.pieces, classes, offer.open, offer.settled);
    let mut add_rule = |weight: &dyn Fn(&Class) -> i64, span: OpenSpan| {
        let weights = offer.classes.iter().flat_map(|it| repeat_n(weight(it), it.pieces.len()));
        program.add_rule(weights.collect(), span);
    };
    // Without a calendar each has one window, which is the whole plan.
    for Sum { weights, windows, .. } in Sum::all(trial) {
        let settled =
            problem.dishes.iter().zip(&weights).map(|(dish, it)| it * i64::from(dish.min_servings));
        add_rule(&|class| weights[class.dish.index()], windows[0].span.less(settled.sum()).into());
    }
    if has_last_round {
        add_rule(
            &|class| class.is_last_round.into(),
            OpenSpan::at_most(last_days_left(problem).into()),
        );
    }
    program
}

/// How many dishes may be in every round, besides those that `min_servings` puts there.
fn last_days_left(problem: &Problem) -> i32 {
    let rounds = problem.rounds();
    let settled = problem.dishes.iter().filter(|dish| dish.min_servings == rounds.count);
    rounds.last_days as i32 - settled.count() as i32
}
