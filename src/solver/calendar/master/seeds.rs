//! Multiples that are known to give useful cuts. They spare most linear programs over the days, and
//! bound the plans that are too long for those.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::cut::Cut;
use crate::model::{Problem, Rounds};
use crate::solver::calendar::families::Families;
use crate::solver::meter::{Halt, Meter};
use crate::solver::sums::Window;

/// Hall's condition is stated for the locked days, and for each union of the days of so many other
/// demands, those with the most days first. Tuned.
const HALL_DEMANDS: usize = 4;
/// Rounds are looked at for so many of the dishes' gaps, the shortest first.
const ROUND_GAPS: usize = 4;

pub(super) fn seeds(
    problem: &Problem,
    families: &Families,
    meter: &mut Meter,
) -> Result<Vec<Cut>, Halt> {
    let (days, mut seeds, mut bytes) = (families.days, Vec::new(), 0);
    let mut add = |sum: usize, windows: Vec<&Window>, times: i64| {
        meter.spend(days + families.sums[sum].weights.len() * (1 + days / 64))?;
        let multiples = windows.into_iter().map(|window| (sum, window, times));
        bytes += seeds.push_mut(Cut::of(families, multiples, meter)?).bytes();
        meter.hold(bytes)
    };
    // Each sum over the whole plan.
    for (index, sum) in families.sums.iter().enumerate().skip(1) {
        if sum.windows.iter().any(|window| window.span.least > 0) {
            add(index, sum.windows.iter().collect(), 1)?;
        }
        let mut open = FixedBitSet::with_capacity(days);
        sum.weights.iter().for_each(|term| open.union_with(&families.sorts[term.sort].days));
        add(index, sum.cover(|day| open[day]), -1)?;
    }

    // Some servings must fit these days, and the others the rest.
    let mut hall = |chosen: &dyn Fn(usize) -> bool, signs: &[i64]| {
        let windows = || families.sums[0].windows.iter().filter(|it| chosen(it.days.start));
        signs.iter().try_for_each(|&times| add(0, windows().collect(), times))
    };
    let mut by_demand: BTreeMap<&FixedBitSet, FixedBitSet> = BTreeMap::new();
    let mut locked = FixedBitSet::with_capacity(days);
    for rule in &problem.rules.day_rules {
        let is_lock = rule.dishes.count_ones(..) == 1;
        let days = if is_lock { &mut locked } else { by_demand.entry(&rule.dishes).or_default() };
        days.union_with(&rule.days);
    }
    if !locked.is_clear() {
        hall(&|day| locked[day], &[1, -1])?;
    }
    let mut demands: Vec<FixedBitSet> = by_demand.into_values().collect();
    demands.sort_by_key(|days| Reverse(days.count_ones(..)));
    demands.truncate(HALL_DEMANDS);
    for union in 1..1 << demands.len() {
        hall(
            &|day| demands.iter().enumerate().any(|(bit, it)| union >> bit & 1 == 1 && it[day]),
            &[1, -1],
        )?;
    }

    // A dish that is in every round of the gap has one of each round's first days. They are
    // scarcest at the ends of the plan, and where the most are locked. Each demand, such as a
    // course, has only its own share of them.
    let gaps: BTreeSet<u32> = problem.dishes().map(|(dish, _)| problem.gap(dish)).collect();
    for gap in gaps.into_iter().filter(|&gap| gap > 1).take(ROUND_GAPS) {
        let (gap, length) = (gap as usize, Rounds::of(problem.days, gap).last_days as usize);
        let crowded = (0..days).step_by(gap).max_by_key(|&it| locked.count_ones(it..it + length));
        for first in [0, days - length].into_iter().chain(crowded.filter(|_| !locked.is_clear())) {
            let is_scarce = |day| (first..first + length).contains(&day) && !locked[day];
            hall(&is_scarce, &[-1])?;
            demands.iter().try_for_each(|days| hall(&|day| is_scarce(day) && days[day], &[-1]))?;
        }
    }
    Ok(seeds)
}
