//! Random cases shaped like real dish lists. Money is in cents.

use fastrand::Rng;

use super::case::{Case, Item, Quota};
use super::generate::{self, Shape};

/// Days and dishes.
pub(crate) type Size = (u32, usize);

pub(crate) const CYCLE: Size = (20, 120);
pub(crate) const MONTH: Size = (30, 100);
pub(crate) const YEAR: Size = (365, 150);

/// Ways in which prices almost share a step.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Prices {
    /// They end in .00, .49, .50 or .99.
    Shop,
    /// They end in .99, or one in twelve in .49, and then have 7% added.
    Taxed,
    /// They end in .99, and then have 8.875% added, which leaves no whole step.
    OddlyTaxed,
    /// They end in .99, and one in four is 15% off.
    Discounted,
    /// Halves of one base price.
    Portions,
    /// Whole units, but for one in twenty.
    Round,
}

impl Prices {
    pub(crate) const ALL: [Self; 6] = {
        use Prices::*;
        [Shop, Taxed, OddlyTaxed, Discounted, Portions, Round]
    };

    pub(crate) fn any(self, rng: &mut Rng) -> u64 {
        let whole = 100 * rng.u64(4..=22);
        let times = |per_100_000: u64| ((whole - 1) * per_100_000 + 50_000) / 100_000;
        match self {
            Self::Shop => whole - [0, 1, 50, 51][rng.usize(..4)],
            Self::Taxed => times(107_000) - if rng.u8(..12) == 0 { 54 } else { 0 },
            Self::OddlyTaxed => times(108_875),
            Self::Discounted => times(if rng.u8(..4) == 0 { 85_000 } else { 100_000 }),
            Self::Portions => 429 * rng.u64(2..=9) / 2,
            Self::Round => whole + if rng.u8(..20) == 0 { rng.u64(1..100) } else { 0 },
        }
    }
}

/// How benefit follows price.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Follows {
    Equal,
    /// 2.6 times the price, rounded.
    Markup,
}

/// Every kind of price list, without and with serving limits.
pub(crate) fn price_families() -> impl Iterator<Item = (Prices, Follows, bool)> {
    let kinds =
        Prices::ALL.into_iter().flat_map(|it| [(it, Follows::Equal), (it, Follows::Markup)]);
    kinds.flat_map(|(prices, follows)| [false, true].map(|capped| (prices, follows, capped)))
}

pub(crate) fn price_name(prices: Prices, follows: Follows, capped: bool) -> String {
    format!("{prices:?} {follows:?}{}", if capped { " capped" } else { "" })
}

/// If `capped`, no dish may have more than three times its even share of the days.
pub(crate) fn price_list(
    prices: Prices,
    follows: Follows,
    (days, dishes): Size,
    capped: bool,
    rng: &mut Rng,
) -> Case {
    let item = |_| {
        let price = prices.any(rng);
        let benefit = if let Follows::Equal = follows { price } else { (26 * price + 5) / 10 };
        Item { max: capped.then(|| 3 * days.div_ceil(dishes as u32)), ..Item::new(price, benefit) }
    };
    let items: Vec<Item> = (0..dishes).map(item).collect();
    let even = u64::from(days) * items.iter().map(|item| item.cost).sum::<u64>() / dishes as u64;
    Case { days, budget: rng.u64(even * 3 / 4..even * 5 / 4), items, ..Case::default() }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Correlation {
    Uncorrelated,
    Weak,
    Strong,
}

impl Correlation {
    pub(crate) const ALL: [Self; 3] = [Self::Uncorrelated, Self::Weak, Self::Strong];
}

/// Pisinger's spanner class of 0-1 knapsacks: 2,000 items that are each a multiple, up to 10, of
/// one of two. A free dish fills the other days. The budget is `percent` of the cost of all items.
pub(crate) fn spanner(correlation: Correlation, percent: u64, rng: &mut Rng) -> Case {
    let spanners = [(); 2].map(|()| {
        let cost = rng.u64(1..=10_000);
        let benefit = match correlation {
            Correlation::Uncorrelated => rng.u64(1..=10_000),
            Correlation::Weak => (cost + rng.u64(..=2_000)).saturating_sub(1_000).max(1),
            Correlation::Strong => cost + 1_000,
        };
        [cost, benefit].map(|it| it.div_ceil(5))
    });
    let item = |_| {
        let ([cost, benefit], times) = (spanners[rng.usize(..2)], rng.u64(1..=10));
        Item { max: Some(1), ..Item::new(times * cost, times * benefit) }
    };
    let items: Vec<Item> = (0..2_000).map(item).chain([Item::new(0, 0)]).collect();
    let budget = items.iter().map(|item| item.cost).sum::<u64>() * percent / 100;
    Case { days: 2_000, budget, items, ..Case::default() }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rules {
    Gap,
    Quotas,
    Both,
}

/// What a canteen maximises.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Liking {
    /// From 1 to 5.
    Stars,
    Protein,
    Price,
}

pub(crate) fn canteen_families() -> impl Iterator<Item = (Rules, Liking)> {
    let likings = [Liking::Stars, Liking::Protein, Liking::Price];
    [Rules::Gap, Rules::Quotas, Rules::Both]
        .into_iter()
        .flat_map(move |it| likings.map(|liking| (it, liking)))
}

/// Each dish is of one of four kinds, and may have three traits that cut across them. The gap is
/// two weeks, and there is a quota on every tag.
pub(crate) fn canteen(rules: Rules, liking: Liking, (days, dishes): Size, rng: &mut Rng) -> Case {
    const USUAL_COSTS: [u64; 4] = [1_000, 850, 550, 350];
    const DAYS_IN_TWENTY: [(u32, u32); 7] =
        [(4, 20), (3, 5), (0, 7), (5, 9), (0, 4), (0, 3), (5, 20)];
    let item = |index: usize| {
        let traits = (4..7).fold(0, |traits, tag| traits | u32::from(rng.u8(..4) == 0) << tag);
        let cost = USUAL_COSTS[index % 4] * rng.u64(500..1_500) / 1_000;
        let benefit = match liking {
            Liking::Stars => (1 + cost / 500 + rng.u64(..=1) + u64::from(traits >> 4 & 1)).min(5),
            Liking::Protein => 80 + cost / 4 + rng.u64(..100),
            Liking::Price => cost,
        };
        Item { tags: 1 << (index % 4) | traits, ..Item::new(cost, benefit) }
    };
    let items = (0..dishes).map(item).collect();
    let mut case =
        Case { days, budget: u64::from(days) * rng.u64(600..750), items, ..Case::default() };
    if rules != Rules::Quotas {
        (case.gap, case.history) = (Some(14), (1..=7).collect());
    }
    if rules != Rules::Gap {
        let quota = |((min, max), tag): ((u32, u32), u32)| {
            Quota::new(tag, min * days / 20, (max * days).div_ceil(20))
        };
        case.quotas = DAYS_IN_TWENTY.into_iter().zip(0..).map(quota).collect();
    }
    case
}

/// The most days and dishes that a problem may have, under 32 quotas that all bind.
pub(crate) fn most_quotas(rng: &mut Rng) -> Case {
    let mut case = generate::large(Shape::NearLinear, generate::LARGEST, true, rng);
    case.items.iter_mut().for_each(|item| item.tags = rng.u32(..) & rng.u32(..));
    let ends = [(0, 2_300), (2_700, 10_000)].into_iter().cycle();
    case.quotas = (0..32).zip(ends).map(|(tag, (min, max))| Quota::new(tag, min, max)).collect();
    case
}

/// Ways in which the numbers of one list can differ greatly in size.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scale {
    /// One dish has this multiple of the usual benefit.
    Favourite(u64),
    /// One dish has this multiple of the usual cost, and the budget has room for a few servings of it.
    Placeholder(u64),
    /// A large constant is added to every cost, or to every benefit.
    AllDear,
    AllLiked,
}

impl Scale {
    pub(crate) const ALL: [Self; 8] = {
        use Scale::*;
        let [a, b, c] = [100, 10_000, 1_000_000];
        [
            Favourite(a),
            Favourite(b),
            Favourite(c),
            Placeholder(a),
            Placeholder(b),
            Placeholder(c),
            AllDear,
            AllLiked,
        ]
    };

    /// For a case whose numbers are below 10,000, and count as thousandths.
    pub(crate) fn apply(self, mut case: Case, rng: &mut Rng) -> Case {
        let (count, days) = (case.items.len(), u64::from(case.days));
        let odd = &mut case.items[rng.usize(..count)];
        match self {
            Self::Favourite(times) => odd.benefit = (odd.benefit + 1) * times - 1,
            Self::Placeholder(times) => {
                odd.cost = (odd.cost + 1) * times - 1;
                (odd.benefit, case.budget) =
                    (2 * odd.benefit, case.budget + rng.u64(..3) * odd.cost);
            }
            Self::AllDear => {
                case.items.iter_mut().for_each(|item| item.cost += 99_999_000_000);
                case.budget += days * 99_999_000_000;
            }
            Self::AllLiked => case.items.iter_mut().for_each(|item| item.benefit += 9_999_000_000),
        }
        case
    }
}

/// Few dishes, each with half of the tags, under quotas within a serving or two of some menu.
/// Benefit follows cost. With `slip`, the quotas are each moved by up to that, and mostly
/// conflict.
pub(crate) fn tight_quotas((days, dishes): Size, tags: u32, slip: u32, rng: &mut Rng) -> Case {
    let item = |index: usize| {
        let cost = rng.u64(100..900);
        Item { tags: rng.u32(..) | 1 << (index % 32), ..Item::new(cost, cost + 100) }
    };
    let mut case = Case { days, items: (0..dishes).map(item).collect(), ..Case::default() };
    let menu: Vec<u32> = (0..days).map(|_| rng.u32(1..=dishes as u32)).collect();
    case.budget = case.score(&menu).cost;
    for tag in 0..tags {
        let near = (case.tagged(&menu, tag) + rng.u32(..=2 * slip)).saturating_sub(slip).min(days);
        let ends = [(near, near), (near.saturating_sub(1), near + 1), (near, days), (0, near)];
        let (min, max) = ends[rng.usize(..ends.len())];
        case.quotas.push(Quota::new(tag, min, max));
    }
    case
}
