//! Equal dishes share their servings as evenly as their limits allow.
//!
//! That loses no benefit, since their curves are concave, and it breaks no rule: the quotas cannot
//! tell them apart, and no other sharing puts fewer of them in every round of the gap.

use crate::model::{DishId, Problem};

/// In `dishes`, equal ones stand side by side. `servings` is by dish index.
pub(super) fn among_equals(problem: &Problem, dishes: &[DishId], servings: &mut [u32]) {
    let kind =
        |&id: &DishId| (problem.dish(id).cost, problem.dish(id).benefit, problem.counts_for(id));
    let mut last_cooked = None;
    for equals in dishes.chunk_by(|a, b| kind(a) == kind(b)).filter(|equals| equals.len() > 1) {
        let total: u32 = equals.iter().map(|id| servings[id.index()]).sum();
        if total == 0 {
            continue;
        }
        let at_level = |id: DishId, level: u32| {
            level.clamp(problem.dish(id).min_servings, problem.most_servings(id))
        };
        let sum = |level: u32| equals.iter().map(|&id| at_level(id, level)).sum::<u32>();
        let (mut level, mut too_high) = (0, total + 1);
        while too_high - level > 1 {
            let middle = level.midpoint(too_high);
            *(if sum(middle) <= total { &mut level } else { &mut too_high }) = middle;
        }

        // What is left goes to those cooked longest ago, and so last to a run that is under way.
        let (mut left, mut equals) = (total - sum(level), equals.to_vec());
        let last_cooked = last_cooked.get_or_insert_with(|| problem.last_cooked());
        equals.sort_by_key(|id| last_cooked.get(id.index()).copied());
        for id in equals {
            let extra = (at_level(id, level + 1) - at_level(id, level)).min(left);
            (servings[id.index()], left) = (at_level(id, level) + extra, left - extra);
        }
    }
}
