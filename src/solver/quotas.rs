//! Solves under quotas, where even one menu can be hard to find, or there may be none.

use super::knapsack::{Incumbent, Relaxation};
use super::meter::{Halt, Meter, Turn};
use super::search::rows::{self, Branching, Program, Span};
use super::servings::{LAST_ROUND, Offer};
use crate::model::Problem;

/// The first turn, in steps for each piece.
const FIRST_TURN: u64 = 4_000;

/// How a search under quotas ended, if in time.
pub(super) enum Verdict {
    /// The incumbent is proved best.
    Optimal,
    Infeasible {
        minimum_budget: i64,
    },
    /// The bits of quotas that no menu meets together, though it could without any one of them.
    Conflict(u32),
}

/// The bits of the quotas that some choice of servings would break, the gap's included.
pub(super) fn binding(problem: &Problem) -> u64 {
    let quotas = problem.rules.quotas.iter().enumerate();
    let binding = quotas.filter(|(_, quota)| quota.min > 0 || quota.max < problem.days.into());
    let mut bits = binding.fold(0, |bits, (bit, _)| bits | 1 << bit);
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
    mut offer: Offer,
    binding: u64,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<Verdict, Halt> {
    best.cap_gain(offer.most_gain());
    // Under the gap's quota alone, a menu or the least budget is known before any limit.
    if binding == LAST_ROUND {
        let most = |bits| if bits == LAST_ROUND { last_days_left(problem) } else { offer.open };
        let knapsack = offer.like_the_cheapest(most, best.budget());
        match Relaxation::of(&knapsack, meter) {
            Ok(first) => best.offer(first.worth, knapsack.portions(&first.taken)),
            Err(minimum_budget) => return Ok(Verdict::Infeasible { minimum_budget }),
        }
    }
    // Asked before any program is built, so that a large one is built only where it may be held.
    meter.hold(offer.pieces.len() * (binding.count_ones() as usize + 10) * 3 * size_of::<i64>())?;
    let program = |offer: &Offer, bits| program(problem, offer, bits);
    if optimise(branchings, &program(&offer, binding), best, meter)? {
        return Ok(Verdict::Optimal);
    }
    // Where nothing gains, the best menu is the cheapest.
    offer.settled.gain = 0;
    offer.pieces.iter_mut().for_each(|piece| piece.each.gain = 0);
    let mut cheapest = Incumbent::new(Span::ANY.most);
    if optimise(branchings, &program(&offer, binding), &mut cheapest, meter)? {
        return Ok(Verdict::Infeasible { minimum_budget: cheapest.worth.cost });
    }
    let mut conflict = binding;
    for bit in (0..u32::BITS).rev().map(|bit| 1 << bit).filter(|bit| binding & bit != 0) {
        let mut any = Incumbent::new(Span::ANY.most);
        rows::find_any(&program(&offer, conflict & !bit), &mut any, meter)?;
        if !any.exists() {
            conflict &= !bit;
        }
    }
    Ok(Verdict::Conflict(conflict as u32))
}

/// The offer under the quotas that have these bits, less what `min_servings` gives to each.
fn program(problem: &Problem, offer: &Offer, bits: u64) -> Program {
    let classes = offer.classes.iter().map(|(pieces, _)| pieces.clone()).collect();
    let mut program = Program::new(offer.pieces.clone(), classes, offer.open, offer.settled);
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

/// Makes `best` the best menu within its budget, and returns whether there is one. The ways of
/// branching take turns.
fn optimise(
    branchings: &[Branching],
    program: &Program,
    best: &mut Incumbent,
    meter: &mut Meter,
) -> Result<bool, Halt> {
    rows::find_any(program, best, meter)?;
    let mut steps = FIRST_TURN * (program.len() as u64 + 16);
    while best.exists() {
        let mut has_memory = false;
        for &branching in branchings {
            match meter.turn(steps, |meter| rows::improve(program, branching, best, meter))? {
                Turn::Finished => return Ok(true),
                Turn::Over => has_memory = true,
                Turn::OutOfMemory => {}
            }
        }
        if !has_memory {
            return Err(Halt::OutOfMemory);
        }
        steps = steps.saturating_mul(4);
    }
    Ok(false)
}
