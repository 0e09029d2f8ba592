//! Random cases.

use fastrand::Rng;

use super::case::{Case, Item, Quota, Total};

/// How benefit follows cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Uncorrelated,
    Weak,
    Linear,
    NearLinear,
    Concave,
    Convex,
    Ratings,
}

impl Shape {
    pub(crate) const ALL: [Self; 7] = {
        use Shape::*;
        [Uncorrelated, Weak, Linear, NearLinear, Concave, Convex, Ratings]
    };

    pub(crate) fn any(rng: &mut Rng) -> Self {
        Self::ALL[rng.usize(..Self::ALL.len())]
    }

    fn item(self, cost: u64, dearest: u64, rng: &mut Rng) -> Item {
        let benefit = match self {
            Self::Uncorrelated => rng.u64(1..=10_000),
            Self::Weak => cost + rng.u64(..=dearest / 5),
            Self::Linear => cost + dearest / 10,
            Self::NearLinear => cost + dearest / 10 + rng.u64(..=2 + dearest / 250),
            Self::Concave => (100_000_000 * cost / dearest).isqrt(),
            Self::Convex => 1 + 9_999 * cost * cost / (dearest * dearest),
            Self::Ratings => (10 * cost / dearest + rng.u64(..=3)).clamp(2, 11) - 1,
        };
        Item::new(cost, benefit)
    }
}

/// Few enough menus to try them all. Values are often equal or zero, and every rule occurs.
pub(crate) fn tiny(rng: &mut Rng) -> Case {
    let (days, count) = (rng.u32(1..=7), rng.u32(1..=4));
    let (dearest, best) = (1 << rng.u32(..5), 1 << rng.u32(..5));
    let items = (0..count).map(|_| Item::new(rng.u64(..=dearest), rng.u64(..=best))).collect();
    with_rules(Case { days, budget: 0, items, ..Case::default() }, rng)
}

/// Too many menus to try, and enough dishes for a deep search, with every rule.
pub(crate) fn medium(rng: &mut Rng) -> Case {
    let (shape, dearest) = (Shape::any(rng), rng.u64(5..=60));
    let items =
        (0..rng.u32(2..=24)).map(|_| shape.item(rng.u64(..=dearest), dearest, rng)).collect();
    with_rules(Case { days: rng.u32(2..=16), budget: 0, items, ..Case::default() }, rng)
}

/// Costs near the multiples of a step that need not be whole, and benefits near a line in the cost.
pub(crate) fn stepped(rng: &mut Rng) -> Case {
    let (tenths, offset, slope) = (rng.u64(20..=130), rng.u64(..10), rng.u64(5..=30));
    let item = |_| {
        let odd = if rng.u8(..6) == 0 { rng.u64(..4) } else { 0 };
        let cost = rng.u64(..8) * tenths / 10 + offset + odd;
        Item::new(cost, cost * slope / 10 + offset)
    };
    let items = (0..2 + tenths % 14).map(item).collect();
    with_rules(Case { days: rng.u32(2..=12), budget: 0, items, ..Case::default() }, rng)
}

/// Adds rules that some menu keeps, and a budget from a little too small to ample.
fn with_rules(mut case: Case, rng: &mut Rng) -> Case {
    let count = case.items.len() as u32;
    let menu: Vec<u32> = (0..case.days).map(|_| rng.u32(1..=count)).collect();
    let (servings, minimums, maximums) = (case.servings(&menu), rng.bool(), rng.bool());
    for (item, servings) in case.items.iter_mut().zip(servings) {
        item.min = if minimums && rng.bool() { rng.u32(..=servings) } else { 0 };
        item.max = (maximums && rng.u8(..4) > 0).then(|| servings + rng.u32(..3));
    }
    if rng.bool() {
        case.history = (0..rng.u32(1..=4)).map(|_| rng.u32(0..=count)).collect();
    }
    let cost = case.score(&menu).cost;
    case.budget = rng.u64(cost / 3..=cost + cost / 3);
    case
}

/// Adds a gap, tags that overlap, and quotas near those of some menu. They may not all be possible.
pub(crate) fn varied(mut case: Case, rng: &mut Rng) -> Case {
    let count = case.items.len() as u32;
    case.gap = rng.bool().then(|| rng.u32(1..=count + 1));
    case.items.iter_mut().for_each(|item| item.tags = rng.u32(..16));
    for tag in (0..4).filter(|tag| case.items.iter().any(|item| item.tags & 1 << tag != 0)) {
        let menu: Vec<u32> = (0..case.days).map(|_| rng.u32(1..=count)).collect();
        let servings = case.tagged(&menu, tag);
        let ends = [(servings, servings), (servings, u32::MAX), (0, servings)];
        case.quotas.extend(ends.get(rng.usize(..5)).map(|&(min, max)| Quota::new(tag, min, max)));
    }
    case
}

/// Adds two amounts, and totals near those of some days. They may not all be possible. An amount
/// has one total at most, so that a message which names the amount names the total.
pub(crate) fn totalled(mut case: Case, is_by_block: bool, rng: &mut Rng) -> Case {
    case.items.iter_mut().for_each(|item| item.amounts[..2].fill_with(|| 2 * rng.u64(..5)));
    for amount in [Some(0), Some(1), None].into_iter().take(rng.usize(1..=3)) {
        let per_days = (is_by_block && rng.u8(..4) > 0).then(|| rng.u32(1..=4));
        let any = |_| case.items[rng.usize(..case.items.len())].weight(amount);
        let near: u64 = (0..per_days.unwrap_or(case.days)).map(any).sum();
        let (min, max) =
            [(near, near), (near / 2, near + 3), (near, 1_000), (0, near)][rng.usize(..4)];
        case.totals.push(Total { amount, min, max: max.max(min), per_days });
    }
    case
}

/// Within the judge's limits. One cheap dish often has to fill most of the days.
pub(crate) fn judge_sized(rng: &mut Rng) -> Case {
    let (days, dishes, budget) = (rng.u32(1..=21), rng.usize(1..=50), rng.u64(..=100));
    judge(days, dishes, budget, rng)
}

/// The judge's largest size.
pub(crate) fn judge_largest(rng: &mut Rng) -> Case {
    judge(21, 50, 100, rng)
}

fn judge(days: u32, dishes: usize, budget: u64, rng: &mut Rng) -> Case {
    let (shape, dearest) = (Shape::any(rng), 50 >> rng.u32(..4));
    let affordable = (budget / u64::from(days)).clamp(1, dearest);
    let item = |index| {
        shape.item(rng.u64(1..=if index == 0 { affordable } else { dearest }), dearest, rng)
    };
    Case { days, budget, items: (0..dishes).map(item).collect(), ..Case::default() }
}

/// The size of a large case. Costs run from a twentieth of `dearest` up to it.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) days: u32,
    pub(crate) dishes: usize,
    pub(crate) dearest: u64,
}

pub(crate) const MONTH: Size = Size { days: 30, dishes: 200, dearest: 2_000 };
pub(crate) const YEAR: Size = Size { days: 365, dishes: 500, dearest: 2_000 };
pub(crate) const LARGEST: Size = Size { days: 10_000, dishes: 10_000, dearest: 100_000 };

/// Every shape, without and with serving limits.
pub(crate) fn families() -> impl Iterator<Item = (Shape, bool)> {
    [false, true].into_iter().flat_map(|capped| Shape::ALL.map(|shape| (shape, capped)))
}

pub(crate) fn family_name(shape: Shape, capped: bool) -> String {
    format!("{shape:?}{}", if capped { " capped" } else { "" })
}

/// A budget that binds. If `capped`, each dish has a `max_servings` of 1 to 4.
pub(crate) fn large(shape: Shape, size: Size, capped: bool, rng: &mut Rng) -> Case {
    let Size { days, dishes, dearest } = size;
    let item = |_| {
        let item = shape.item(rng.u64(dearest / 20..=dearest), dearest, rng);
        Item { max: capped.then(|| rng.u32(1..=4)), ..item }
    };
    let items: Vec<Item> = (0..dishes).map(item).collect();
    let mut offers: Vec<_> =
        items.iter().map(|item| (item.cost, item.max.unwrap_or(days))).collect();
    offers.sort_unstable();
    let servings = offers.into_iter().flat_map(|(cost, most)| (0..most).map(move |_| cost));
    let least: u64 = servings.take(days as usize).sum();
    let per_mille = if shape == Shape::Uncorrelated { rng.u64(2..50) } else { rng.u64(50..500) };
    let budget = least + u64::from(days) * dearest * per_mille / 1000;
    Case { days, budget, items, ..Case::default() }
}

/// Subset sum with no exact hit to end it. Benefit equals cost, and the budget lies between two
/// multiples of a step that the costs almost share, but that is not whole and too fine to be found.
pub(crate) fn intractable(rng: &mut Rng) -> Case {
    let multiple = |steps: u64| steps * 211_371 / 1000;
    let item = |_| {
        let cost = multiple(rng.u64(5_000..45_000));
        Item { max: Some(1), ..Item::new(cost, cost) }
    };
    let (items, budget) = ((0..120).map(item).collect(), multiple(1_500_000) + 100);
    Case { days: 60, budget, items, ..Case::default() }
}
