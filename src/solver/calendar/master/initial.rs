//! Multiples that are known to give useful cuts. They spare most linear programs over the places, and
//! bound the plans that are too long for those.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;

use super::cut::Cut;
use crate::model::{Gap, Rounds};
use crate::solver::calendar::families::{Families, Term};
use crate::solver::calendar::rules::Calendar;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::linear::sums::{Sum, Window};

/// Hall's condition is stated for the locked places, and for each union of the largest other
/// demands. This is how many of those count. Tuned.
const HALL_DEMANDS: usize = 4;
/// How many of the dishes' gaps have their rounds looked at, the shortest first.
const ROUND_GAPS: usize = 4;

pub(super) fn cuts(
    Calendar { problem, locks: locked, .. }: &Calendar,
    families: &Families,
    meter: &mut Meter,
) -> Result<Vec<Cut>, Halt> {
    let places = families.places;
    let mut cuts = Vec::new();
    let mut bytes = 0;
    let mut add = |sum: &Sum<Vec<Term>>, windows: Vec<&Window>, times: i64| {
        meter.spend(places + sum.weights.len() * (1 + places / 64))?;
        let multiples = windows.into_iter().map(|window| (sum, window, times));
        bytes += cuts.push_mut(Cut::of(families, multiples, meter)?).bytes();
        meter.hold(bytes)
    };
    // Each sum over the whole plan.
    for sum in &families.sums {
        if sum.windows.iter().any(|window| window.span.least > 0) {
            add(sum, sum.windows.iter().collect(), 1)?;
        }
        // Around a cycle, all windows together bound the sum more tightly than a cover does.
        if sum.has_seam() {
            add(sum, sum.windows.iter().collect(), -1)?;
        }
        let mut open = FixedBitSet::with_capacity(places);
        sum.weights.iter().for_each(|term| open.union_with(&families.groups[term.group].places));
        add(sum, sum.cover(|place| open[place]), -1)?;
    }

    // Some servings must fit these places, and the others the rest.
    let mut hall = |chosen: &dyn Fn(usize) -> bool, signs: &[i64]| {
        let windows = || families.one_each.windows.iter().filter(|it| chosen(it.places.start));
        signs.iter().try_for_each(|&times| add(&families.one_each, windows().collect(), times))
    };
    let mut by_demand: BTreeMap<&FixedBitSet, FixedBitSet> = BTreeMap::new();
    let width = problem.rules.width();
    let course = |place| problem.course_at(place).0;
    for rule in &problem.rules.day_rules {
        let own = rule.days.ones().flat_map(|day| day * width..(day + 1) * width);
        let own: FixedBitSet =
            own.filter(|&place| rule.holds(place / width, course(place))).collect();
        if !own.is_subset(locked) {
            by_demand.entry(&rule.dishes).or_default().union_with(&own);
        }
    }
    if problem.has_courses() {
        for place in 0..places {
            by_demand
                .entry(&problem.rules.courses[course(place)].dishes)
                .or_default()
                .grow_and_insert(place);
        }
    }
    if !locked.is_clear() {
        hall(&|place| locked[place], &[1, -1])?;
    }
    let mut demands: Vec<FixedBitSet> = by_demand.into_values().collect();
    demands.sort_by_key(|places| Reverse(places.count_ones(..)));
    demands.truncate(HALL_DEMANDS);
    for union in 1..1 << demands.len() {
        hall(
            &|place| demands.iter().enumerate().any(|(bit, it)| union >> bit & 1 == 1 && it[place]),
            &[1, -1],
        )?;
    }

    // A dish that is in every round of the gap has one of each round's first places. They are
    // scarcest at the ends of the plan, and where the most are locked. Each demand, such as a
    // course, has only its own part of them.
    let gaps: BTreeSet<Gap> = problem.dishes().map(|(dish, _)| problem.gap(dish)).collect();
    for gap in gaps.into_iter().filter(|gap| gap.binds()).take(ROUND_GAPS) {
        let length = Rounds::of(problem.days, gap.days()).last_days as usize * width;
        let crowded =
            (0..places).step_by(gap.length()).max_by_key(|&it| locked.count_ones(it..it + length));
        let crowded = if locked.is_clear() { None } else { crowded };
        for first in [0, places - length].into_iter().chain(crowded) {
            let is_scarce = |place| (first..first + length).contains(&place) && !locked[place];
            hall(&is_scarce, &[-1])?;
            demands
                .iter()
                .try_for_each(|places| hall(&|place| is_scarce(place) && places[place], &[-1]))?;
        }
    }
    Ok(cuts)
}
