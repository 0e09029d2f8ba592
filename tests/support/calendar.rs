//! Random cases with calendar rules.

use fastrand::Rng;

use super::case::{Case, Demand, Quota, Total};
use super::generate;
use super::kitchen::{self, Liking};

/// Few enough menus to try them all, with every rule. Most rules are kept by one menu, so that not
/// all of them conflict.
pub(crate) fn tiny(rng: &mut Rng) -> Case {
    let mut case = generate::tiny(rng);
    let (days, count) = (case.days, case.items.len() as u32);
    case.gap = rng.bool().then(|| rng.u32(1..=count.min(3)));
    case.items.iter_mut().for_each(|item| item.tags = rng.u32(..8));
    if rng.bool() {
        case.items.iter_mut().for_each(|item| (item.min, item.max) = (0, None));
    }
    if rng.u8(..3) == 0 {
        case.items.iter_mut().for_each(|item| item.gap = rng.bool().then(|| rng.u32(1..=4)));
    }
    if rng.u8(..4) == 0 {
        case.items[0] = case.items[rng.usize(..count as usize)];
        case.items[0].min = 0;
        case.items[0].max = None;
    }
    let used = case.items.iter().fold(0, |tags, item| tags | item.tags);
    for _ in 0..rng.u32(1..=4) {
        let (tag, period) = (rng.u32(..3), rng.u32(1..=4));
        let (tags, is_used) = ((rng.u32(..8) | 1 << tag) & used, used >> tag & 1 == 1);
        let mut on = |demand, rng: &mut Rng| {
            case.day_rules.push(((0..rng.u32(1..=3)).map(|_| rng.u32(1..=days)).collect(), demand));
        };
        let quota = match rng.u8(..7) {
            0 if is_used => Quota::apart(tag, rng.u32(2..=4)),
            1 if is_used => Quota::new(tag, rng.u32(..=period), period).per(period),
            2 if is_used => Quota::new(tag, 0, rng.u32(..=period)).per(period),
            3 if is_used => Quota::new(tag, rng.u32(..=days / 2), rng.u32(days / 2..=days)),
            kind => {
                let demands = [
                    Demand::Dish(rng.u32(1..=count)),
                    Demand::With(tags),
                    Demand::Without(1 << tag),
                ];
                on(demands[if is_used { usize::from(kind % 3) } else { 0 }], rng);
                continue;
            }
        };
        // One quota for a tag, so that a message which names the tag names the quota.
        case.quotas.retain(|other| other.tag != tag);
        case.quotas.push(quota);
    }
    case
}

/// Days, dishes, the days of a week, and the gap.
pub(crate) type Size = (u32, usize, u32, u32);

pub(crate) const WEEK: Size = (7, 40, 7, 7);
pub(crate) const MONTH: Size = (28, 100, 7, 10);
pub(crate) const TERM: Size = (60, 80, 5, 12);
pub(crate) const YEAR: Size = (190, 150, 5, 20);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rules {
    Locks,
    Weekdays,
    /// Quotas for each week.
    Weekly,
    /// Gaps by tag.
    Apart,
    /// Those four together.
    All,
    /// Weekdays, and no gap between repeats.
    Repeats,
    /// Two slots a day, for two kinds of dish each.
    Meals,
}

pub(crate) fn families() -> impl Iterator<Item = (Rules, Liking)> {
    use Rules::*;
    let rules = [Locks, Weekdays, Weekly, Apart, All, Repeats, Meals].into_iter();
    rules.flat_map(|rules| [Liking::Stars, Liking::Protein].map(|liking| (rules, liking)))
}

/// On the dishes of [`kitchen::canteen`], whose four kinds are here fish, red meat, poultry and
/// vegetarian.
pub(crate) fn canteen(
    rules: Rules,
    liking: Liking,
    (days, dishes, week, gap): Size,
    rng: &mut Rng,
) -> Case {
    let slots = if rules == Rules::Meals { 2 } else { 1 };
    let mut case = kitchen::canteen(kitchen::Rules::Gap, liking, (slots * days, dishes), rng);
    case.gap = (rules != Rules::Repeats).then_some(slots * gap);
    let every = |step: u32, first: u32| (first..=slots * days).step_by(step as usize).collect();
    let has = |wanted| rules == wanted || rules == Rules::All;
    if has(Rules::Locks) {
        let vegetarian = (12..).step_by(4);
        let locks = (2..=days).step_by(2 * week as usize).zip(vegetarian).take(6);
        case.day_rules.extend(locks.map(|(day, dish)| (vec![day], Demand::Dish(dish))));
    }
    if has(Rules::Weekdays) || rules == Rules::Repeats {
        case.day_rules.extend([
            (every(week, 1), Demand::Without(0b110)),
            (every(week, 5), Demand::With(0b1)),
        ]);
    }
    if has(Rules::Weekly) {
        let quotas =
            [Quota::new(0, 1, 2), Quota::new(1, 1, 2), Quota::new(4, 0, 1), Quota::new(6, 2, week)];
        case.quotas.extend(quotas.map(|quota| quota.per(week)));
    }
    if has(Rules::Apart) {
        case.quotas.extend([Quota::apart(1, 2), Quota::apart(2, 2), Quota::apart(5, 3)]);
    }
    if rules == Rules::Meals {
        case.day_rules
            .extend([(every(2, 1), Demand::With(0b111)), (every(2, 2), Demand::With(0b1100))]);
    }
    case
}

/// The most days, dishes and day rules that a calendar may have, under 32 quotas.
pub(crate) fn largest(rng: &mut Rng) -> Case {
    let size = generate::Size { days: 1_100, ..generate::LARGEST };
    let mut case = generate::large(generate::Shape::Weak, size, false, rng);
    case.items.iter_mut().for_each(|item| item.tags = rng.u32(..) & rng.u32(..) & rng.u32(..));
    let quota =
        |tag| if tag % 2 == 0 { Quota::new(tag, 1, 12).per(50) } else { Quota::apart(tag, 2) };
    (case.gap, case.quotas) = (Some(30), (0..32).map(quota).collect());
    let rule = |day| (vec![day, rng.u32(1..=1_100)], Demand::Without(1 << rng.u32(..32)));
    case.day_rules = (1..=1_100).map(rule).collect();
    case
}

/// A term under weekly quotas, with a total for each week.
pub(crate) fn weekly_totals(rng: &mut Rng) -> Case {
    let mut case = canteen(Rules::Weekly, Liking::Protein, TERM, rng);
    case.items.iter_mut().for_each(|item| item.amounts[0] = rng.u64(400..1_000));
    case.totals.push(Total { amount: Some(0), min: 3_100, max: 3_800, per_days: Some(5) });
    case
}
