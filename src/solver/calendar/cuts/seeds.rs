//! Prices that are known to give useful cuts. They spare most linear programs over the days, and
//! bound the plans that are too long for those.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::counts::{self, Count, Servings};
use super::prices::Prices;
use crate::model::Problem;
use crate::solver::calendar::offer::Kinds;

/// Hall's condition is stated for the locked days, and for each union of the days of so many other
/// demands, those with the most days first. Tuned.
const HALL_DEMANDS: usize = 4;

pub(crate) fn seeds(problem: &Problem, kinds: &Kinds) -> Vec<Prices> {
    let days = problem.days as usize;
    let all = |counts: &[Count], times| Prices::of(days, counts.iter().map(|count| (count, times)));
    let mut seeds = Vec::new();
    for (index, quota) in problem.rules.quotas.iter().enumerate() {
        let blocks: Vec<Count> = counts::blocks(problem, index).collect();
        seeds.extend((quota.min > 0).then(|| all(&blocks, 1)));
        seeds.extend((quota.max < days as i64).then(|| all(&blocks, -1)));
        if quota.gap() > 1 {
            // The fewest windows that cover the days which may have the tag.
            let tagged = || kinds.list.iter().filter(|kind| kind.quotas >> index & 1 == 1);
            let (mut cover, mut covered) = (Vec::new(), 0);
            for day in 0..days {
                if day >= covered && tagged().any(|kind| kind.days[day]) {
                    covered = days.min(day + quota.gap());
                    cover.push(Count::of(Servings::Tagged(index), day..covered, 0, 1));
                }
            }
            seeds.push(all(&cover, -1));
        }
    }

    // Some servings must fit these days, and the others the rest.
    let mut hall = |chosen: &dyn Fn(usize) -> bool| {
        let chosen: Vec<Count> = (0..days).filter(|&day| chosen(day)).map(Count::day).collect();
        seeds.extend([1, -1].map(|times| all(&chosen, times)));
    };
    let mut by_demand: BTreeMap<&FixedBitSet, FixedBitSet> = BTreeMap::new();
    for rule in &problem.rules.day_rules {
        by_demand.entry(&rule.dishes).or_default().union_with(&rule.days);
    }
    let (locks, mut lists): (Vec<_>, Vec<_>) =
        by_demand.iter().partition(|it| it.0.count_ones(..) == 1);
    if !locks.is_empty() {
        hall(&|day| locks.iter().any(|lock| lock.1[day]));
    }
    lists.sort_by_key(|(_, days)| Reverse(days.count_ones(..)));
    lists.truncate(HALL_DEMANDS);
    for union in 1..1 << lists.len() {
        hall(&|day| lists.iter().enumerate().any(|(bit, it)| union >> bit & 1 == 1 && it.1[day]));
    }
    // A dish that is in every round of the gap begins early, and ends late.
    let last_days = problem.rounds().last_days as usize;
    if problem.rules.min_gap > 1 {
        hall(&|day| day < last_days);
        hall(&|day| day >= days - last_days);
    }
    seeds
}
