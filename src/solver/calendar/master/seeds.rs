//! Multiples that are known to give useful cuts. They spare most linear programs over the days, and
//! bound the plans that are too long for those.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::cut::Cut;
use crate::model::{Gap, Rounds};
use crate::solver::calendar::families::{Families, Term};
use crate::solver::calendar::rules::Calendar;
use crate::solver::meter::{Halt, Meter};
use crate::solver::sums::{Sum, Window};

/// Hall's condition is stated for the locked days, and for each union of the days of so many other
/// demands, those with the most days first. Tuned.
const HALL_DEMANDS: usize = 4;
/// Rounds are looked at for so many of the dishes' gaps, the shortest first.
const ROUND_GAPS: usize = 4;

pub(super) fn seeds(
    Calendar { problem, locks: locked, .. }: &Calendar,
    families: &Families,
    meter: &mut Meter,
) -> Result<Vec<Cut>, Halt> {
    let (days, mut seeds, mut bytes) = (families.days, Vec::new(), 0);
    let mut add = |sum: &Sum<Vec<Term>>, windows: Vec<&Window>, times: i64| {
        meter.spend(days + sum.weights.len() * (1 + days / 64))?;
        let multiples = windows.into_iter().map(|window| (sum, window, times));
        bytes += seeds.push_mut(Cut::of(families, multiples, meter)?).bytes();
        meter.hold(bytes)
    };
    // Each sum over the whole plan.
    for sum in &families.sums {
        if sum.windows.iter().any(|window| window.span.least > 0) {
            add(sum, sum.windows.iter().collect(), 1)?;
        }
        let mut open = FixedBitSet::with_capacity(days);
        sum.weights.iter().for_each(|term| open.union_with(&families.sorts[term.sort].days));
        add(sum, sum.cover(|day| open[day]), -1)?;
    }

    // Some servings must fit these days, and the others the rest.
    let mut hall = |chosen: &dyn Fn(usize) -> bool, signs: &[i64]| {
        let windows = || families.one_a_day.windows.iter().filter(|it| chosen(it.days.start));
        signs.iter().try_for_each(|&times| add(&families.one_a_day, windows().collect(), times))
    };
    let mut by_demand: BTreeMap<&FixedBitSet, FixedBitSet> = BTreeMap::new();
    let (width, course) = (problem.rules.width(), |day| problem.course_at(day).0);
    for rule in &problem.rules.day_rules {
        let own = rule.days.ones().flat_map(|day| day * width..(day + 1) * width);
        let own: FixedBitSet = own.filter(|&day| rule.holds(day / width, course(day))).collect();
        if !own.is_subset(locked) {
            by_demand.entry(&rule.dishes).or_default().union_with(&own);
        }
    }
    for day in (0..days).filter(|_| problem.has_courses()) {
        by_demand
            .entry(&problem.rules.courses[course(day)].dishes)
            .or_default()
            .grow_and_insert(day);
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
    let gaps: BTreeSet<Gap> = problem.dishes().map(|(dish, _)| problem.gap(dish)).collect();
    for gap in gaps.into_iter().filter(|gap| gap.binds()).take(ROUND_GAPS) {
        let (gap, length) =
            (gap.length(), Rounds::of(problem.days, gap.days()).last_days as usize * width);
        let crowded = (0..days).step_by(gap).max_by_key(|&it| locked.count_ones(it..it + length));
        for first in [0, days - length].into_iter().chain(crowded.filter(|_| !locked.is_clear())) {
            let is_scarce = |day| (first..first + length).contains(&day) && !locked[day];
            hall(&is_scarce, &[-1])?;
            demands.iter().try_for_each(|days| hall(&|day| is_scarce(day) && days[day], &[-1]))?;
        }
    }
    Ok(seeds)
}
