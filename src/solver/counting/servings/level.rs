//! Equal dishes share their servings as evenly as their limits allow.
//!
//! That loses no benefit, since their curves are concave, and it breaks no rule: no quota or total
//! can tell them apart, and no other sharing puts fewer of them in every round of the gap.

use super::rank::Ranked;
use crate::model::{DishId, Problem};

/// In `dishes`, like ones stand together. `servings` is by dish index.
pub(super) fn among_equals(problem: &Problem, mut dishes: &mut [Ranked], servings: &mut [u32]) {
    let key = |dish: &Ranked| (problem.dish(dish.id()).benefit, problem.weighs_like(dish.id()));
    while let Some(cooked) = dishes.iter().position(|dish| servings[dish.id().index()] > 0) {
        let is_alike = |other: &&Ranked| other.is_like(dishes[cooked]);
        let start = cooked - dishes[..cooked].iter().rev().take_while(is_alike).count();
        let length = dishes[start..].iter().take_while(is_alike).count();
        let alike;
        (alike, dishes) = dishes[start..].split_at_mut(length);
        alike.sort_unstable_by_key(|it| {
            (key(it), problem.history.last_cooked(it.id()), problem.precedence(it.id()), it.id())
        });
        for equals in alike.chunk_by(|a, b| key(a) == key(b)).filter(|equals| equals.len() > 1) {
            level(problem, equals.iter().map(|dish| dish.id()), servings);
        }
    }
}

/// Fills them all to one level. What is left goes to those cooked longest ago, which stand first,
/// and so last to a streak that is under way.
fn level(
    problem: &Problem,
    equals: impl ExactSizeIterator<Item = DishId> + Clone,
    servings: &mut [u32],
) {
    let total: u32 = equals.clone().map(|id| servings[id.index()]).sum();
    if total == 0 {
        return;
    }
    let at = |id: DishId, level: u32| {
        level.clamp(problem.dish(id).min_servings, problem.most_servings(id))
    };
    let sum = |level: u32| equals.clone().map(|id| at(id, level)).sum::<u32>();
    // Unless a limit is in the way, the level is the mean.
    let even = total / equals.len() as u32;
    let mut level = if sum(even) <= total { even } else { 0 };
    let mut too_high = if sum(even + 1) > total { even + 1 } else { total + 1 };
    while too_high - level > 1 {
        let middle = level.midpoint(too_high);
        *(if sum(middle) <= total { &mut level } else { &mut too_high }) = middle;
    }
    let mut left = total - sum(level);
    for id in equals {
        let extra = (at(id, level + 1) - at(id, level)).min(left);
        servings[id.index()] = at(id, level) + extra;
        left -= extra;
    }
}
