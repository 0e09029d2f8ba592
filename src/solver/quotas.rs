//! Searches under quotas, where even one menu can be hard to find, or there may be none.

use super::knapsack::{Relaxation, Scope, Span};
use super::meter::{Halt, Meter};
use super::outcome::Verdict;
use super::search::rows::{self, Branching, Program};
use super::servings::{LAST_ROUND, Offer};
use crate::model::Problem;

/// The bits of the quotas that some choice of servings would break, the gap's included.
pub(super) fn binding(problem: &Problem) -> u64 {
    let mut bits = u64::from(problem.quota_bits(|quota| quota.binds(problem.days)));
    if problem.rules.min_gap > 1 {
        let rounds = problem.rounds();
        let able = problem.dishes().filter(|&(id, _)| problem.most_servings(id) == rounds.count);
        if (able.count() as u32).min(problem.days / rounds.count) > rounds.last_days {
            bits |= LAST_ROUND;
        }
    }
    bits
}

pub(super) fn search(
    branchings: &[Branching],
    problem: &Problem,
    offer: Offer,
    binding: u64,
    scope: &mut Scope,
    meter: &mut Meter,
) -> Result<Verdict, Halt> {
    scope.cap_gain(offer.most_gain());
    // Under the gap's quota alone, a menu or the least budget is known before any limit.
    if binding == LAST_ROUND {
        let most = |bits| if bits == LAST_ROUND { last_days_left(problem) } else { offer.open };
        let knapsack = offer.like_the_cheapest(most, scope.budget());
        match Relaxation::of(&knapsack, meter) {
            Ok(first) => scope.offer(first.worth, knapsack.portions(&first.taken)),
            Err(minimum_budget) => return Ok(Verdict::TooDear { minimum_budget }),
        }
    }
    // Asked before the program is built, so that a large one is built only where it may be held.
    meter.hold(3 * Program::bytes_for(offer.pieces.len(), binding.count_ones() as usize + 3))?;
    let program = program(problem, offer, binding);
    rows::solve(branchings, &program, scope, meter)?;
    Ok(Verdict::Exhausted)
}

/// The offer under the quotas that have these bits, less what `min_servings` gives to each.
fn program(problem: &Problem, offer: Offer, bits: u64) -> Program {
    let classes = offer.classes.iter().map(|(pieces, _)| pieces.clone()).collect();
    let mut program = Program::new(offer.pieces, classes, offer.open, offer.settled);
    let mut add_rule = |bit: u64, least: i64, most: i64| {
        let weights = offer
            .classes
            .iter()
            .flat_map(|(pieces, own)| pieces.clone().map(move |_| i64::from(own & bit != 0)));
        program.add_rule(weights.collect(), Span { least, most });
    };
    for (bit, quota) in problem.rules.quotas.iter().enumerate().filter(|it| bits & 1 << it.0 != 0) {
        let counted = problem.dishes().filter(|&(id, _)| problem.counts_for(id) & 1 << bit != 0);
        let settled: i64 = counted.map(|(_, dish)| i64::from(dish.min_servings)).sum();
        add_rule(1 << bit, quota.min - settled, quota.max - settled);
    }
    if bits & LAST_ROUND != 0 {
        add_rule(LAST_ROUND, 0, last_days_left(problem).into());
    }
    program
}

/// How many dishes may be in every round, besides those that `min_servings` puts there.
fn last_days_left(problem: &Problem) -> i32 {
    let rounds = problem.rounds();
    let settled = problem.dishes.iter().filter(|dish| dish.min_servings == rounds.count);
    rounds.last_days as i32 - settled.count() as i32
}
