//! Equal dishes share their servings as evenly as their limits allow.
//!
//! That loses no benefit, since their curves are concave, and it breaks no rule: the quotas cannot
//! tell them apart, and no other sharing puts fewer of them in every round of the gap.

use crate::model::{DishId, Problem};

/// In `dishes`, only ones of the same cost stand between equal ones. `servings` is by dish index.
pub(super) fn among_equals(problem: &Problem, mut dishes: &mut [DishId], servings: &mut [u32]) {
    let kind = |&id: &DishId| (problem.dish(id).benefit, problem.counts_for(id));
    let last_cooked = problem.last_cooked();
    while let Some(cooked) = dishes.iter().position(|id| servings[id.index()] > 0) {
        let cost = problem.dish(dishes[cooked]).cost;
        let costs_the_same = |&&id: &&DishId| problem.dish(id).cost == cost;
        let start = cooked - dishes[..cooked].iter().rev().take_while(costs_the_same).count();
        let length = dishes[start..].iter().take_while(costs_the_same).count();
        let alike;
        (alike, dishes) = dishes[start..].split_at_mut(length);
        alike.sort_unstable_by_key(|id| (kind(id), last_cooked.get(id.index()), *id));
        for equals in alike.chunk_by(|a, b| kind(a) == kind(b)).filter(|equals| equals.len() > 1) {
            level(problem, equals, servings);
        }
    }
}

/// Fills them all to one level. What is left goes to those cooked longest ago, which stand first,
/// and so last to a run that is under way.
fn level(problem: &Problem, equals: &[DishId], servings: &mut [u32]) {
    let total: u32 = equals.iter().map(|id| servings[id.index()]).sum();
    if total == 0 {
        return;
    }
    let at = |id: DishId, level: u32| {
        level.clamp(problem.dish(id).min_servings, problem.most_servings(id))
    };
    let sum = |level: u32| equals.iter().map(|&id| at(id, level)).sum::<u32>();
    let (mut level, mut too_high) = (0, total + 1);
    while too_high - level > 1 {
        let middle = level.midpoint(too_high);
        *(if sum(middle) <= total { &mut level } else { &mut too_high }) = middle;
    }
    let mut left = total - sum(level);
    for &id in equals {
        let extra = (at(id, level + 1) - at(id, level)).min(left);
        (servings[id.index()], left) = (at(id, level) + extra, left - extra);
    }
}
