//! Random households and kitchens: short lists under tight rules. Money is in cents.

use fastrand::Rng;

use super::case::{Case, Demand, Item, Quota, Total};

/// The first tag of each kind. A dish has one of four proteins, and may have one of three starches.
const PROTEIN: u32 = 0;
const STARCH: u32 = 4;
const CUISINE: u32 = 7;
const COURSE: u32 = 13;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Household {
    /// A month with no protein or starch on two days running.
    Rotation,
    /// A month in which each of six cuisines rests for two days.
    Cuisines,
    /// Four weeks of three meals a day.
    Meals,
    /// A year with one locked day, where the dishes of every round need it.
    Birthday,
    /// Five weeks of weekly, fortnightly and monthly dishes.
    OwnGaps,
    /// Two weeks of three meals, in which breakfast may repeat.
    MealGaps,
    /// A term with four totals on the whole plan.
    PlanTotals,
    /// Twenty days of three courses, with three totals for each day.
    ThreeCourses,
    /// The same with 250 dishes in five courses, and eight totals.
    FiveCourses,
    /// Four weeks of dinners, with two totals for each week.
    WeeklyTotals,
    /// Ten days of twelve dishes that may repeat, with two totals for each two days.
    Pairs,
}

impl Household {
    pub(crate) const PROVED: [Self; 7] = [
        Self::Rotation,
        Self::Cuisines,
        Self::Meals,
        Self::Birthday,
        Self::OwnGaps,
        Self::MealGaps,
        Self::PlanTotals,
    ];

    /// With totals by block, each with its count of slots.
    pub(crate) const KITCHENS: [(Self, u32); 6] = [
        (Self::Pairs, 10),
        (Self::WeeklyTotals, 28),
        (Self::ThreeCourses, 15),
        (Self::FiveCourses, 25),
        (Self::ThreeCourses, 60),
        (Self::FiveCourses, 100),
    ];

    /// A year with a locked day, whose dish is one that a best menu has as often as the gap allows.
    pub(crate) fn favourite_locked(rng: &mut Rng) -> Case {
        let mut case = Self::Birthday.case(rng);
        let mut dishes = Vec::from_iter(1..=case.items.len() as u32);
        dishes.sort_by_key(|&dish| std::cmp::Reverse(case.items[dish as usize - 1].benefit));
        case.day_rules =
            vec![(vec![rng.u32(1..=case.days)], Demand::Dish(dishes[rng.usize(..15)]))];
        case
    }

    pub(crate) fn case(self, rng: &mut Rng) -> Case {
        let apart = |tags: std::ops::Range<u32>, gap| tags.map(move |tag| Quota::apart(tag, gap));
        match self {
            Self::Rotation => {
                let mut case = dinners(28 + rng.u32(..3), rng.u32(12..=30), rng.u32(4..=7), rng);
                case.quotas.extend(apart(PROTEIN..CUISINE, 2));
                with_habits(case, rng)
            }
            Self::Cuisines => {
                let mut case = dinners(28 + rng.u32(..3), rng.u32(15..=40), rng.u32(5..=10), rng);
                for (item, index) in case.items.iter_mut().zip(0..) {
                    item.tags |= 1 << (CUISINE + if index < 6 { index } else { rng.u32(..6) });
                }
                case.quotas.extend(apart(CUISINE..COURSE, 3));
                with_habits(case, rng)
            }
            Self::Meals => {
                let mut case = courses(28, &[(6, 30), (11, 70), (17, 100)], rng);
                case.gap = Some(3 * rng.u32(2..=4));
                case.quotas = vec![Quota::new(PROTEIN, 2, 21).per(21)];
                case.quotas.extend(rng.bool().then(|| Quota::new(PROTEIN + 1, 0, 1).per(3)));
                case.quotas.extend(rng.bool().then(|| Quota::apart(STARCH, 3)));
                case
            }
            Self::OwnGaps => {
                let mut case = dinners(35, rng.u32(22..=40), 14, rng);
                case.items.iter_mut().for_each(|item| item.gap = rng.choice([7, 7, 14, 30]));
                with_habits(case, rng)
            }
            Self::MealGaps => {
                let case = Self::Meals.case(rng);
                let gap = |item: &Item| [1, 12, 21][(item.tags >> COURSE).ilog2() as usize];
                let items =
                    case.items.iter().map(|it| Item { gap: Some(gap(it)), ..*it }).collect();
                Case { items, gap: None, ..case }.first_days(42)
            }
            Self::PlanTotals => with_totals(dinners(65, 100, 14, rng), 4, None, rng),
            Self::ThreeCourses => {
                let case = courses(20, &[(16, 30), (40, 100), (12, 20)], rng);
                with_totals(Case { gap: Some(12), ..case }, 3, Some(3), rng)
            }
            Self::FiveCourses => {
                let case = courses(20, &[(50, 30), (50, 100), (50, 30), (50, 20), (50, 20)], rng);
                with_totals(Case { gap: Some(40), ..case }, 8, Some(5), rng)
            }
            Self::WeeklyTotals => {
                with_totals(dinners(28, rng.u32(30..=50), 7, rng), 2, Some(7), rng)
            }
            Self::Pairs => with_totals(dinners(10, 12, rng.u32(1..=3), rng), 2, Some(2), rng),
            Self::Birthday => {
                let gap = rng.u32(14..=30);
                let mut case = dinners(365, rng.u32(40..=150), gap, rng);
                case.day_rules.push((vec![1 + gap * rng.u32(1..10)], Demand::Dish(1)));
                case
            }
        }
    }
}

/// It costs `percent` of a dinner. The first few have every tag between them.
fn dish(index: u32, percent: u64, rng: &mut Rng) -> Item {
    let protein = if index < 4 { index } else { rng.u32(..4) };
    let starch = if index < 4 { index } else { rng.u32(..4) };
    let cost = [700, 620, 450, 300][protein as usize] * rng.u64(60..150) * percent / 10_000;
    let tags = 1 << (PROTEIN + protein) | u32::from(starch < 3) << (STARCH + starch);
    Item { tags, ..Item::new(cost, rng.u64(2..=5) + rng.u64(2..=5)) }
}

/// The budget is near what the average dish would cost.
fn dinners(days: u32, count: u32, gap: u32, rng: &mut Rng) -> Case {
    let items: Vec<Item> = (0..count).map(|index| dish(index, 100, rng)).collect();
    let budget = u64::from(days) * mean_cost(&items) * rng.u64(85..110) / 100;
    Case { days, budget, items, gap: Some(gap), ..Case::default() }
}

fn mean_cost(items: &[Item]) -> u64 {
    items.iter().map(|item| item.cost).sum::<u64>() / items.len() as u64
}

/// Some of: fish on Fridays, red meat at most twice a week, and two vegetarian days a week.
fn with_habits(mut case: Case, rng: &mut Rng) -> Case {
    let fridays = ((5..=case.days).step_by(7).collect(), Demand::With(1 << PROTEIN));
    case.day_rules.extend((rng.u8(..4) == 0).then_some(fridays));
    for quota in [Quota::new(PROTEIN + 1, 0, 2), Quota::new(PROTEIN + 3, 2, 7)] {
        case.quotas.extend((rng.u8(..4) == 0).then_some(quota.per(7)));
    }
    case
}

/// The amounts are larger in dearer and better liked dishes. Every third is held near its average,
/// and the others are held below or above it.
fn with_totals(mut case: Case, count: usize, per_days: Option<u32>, rng: &mut Rng) -> Case {
    for item in &mut case.items {
        item.amounts
            .fill_with(|| (item.cost + 200) * (item.benefit + 8) * rng.u64(70..130) / 1_500);
    }
    let days = per_days.unwrap_or(case.days) as usize;
    let mean = |amount: usize, day: usize| {
        let is_open = |&dish: &u32| !case.is_forbidden(&vec![dish; day + 1], day);
        let open = (1..=case.items.len() as u32).filter(is_open);
        let amounts: Vec<u64> =
            open.map(|it| case.items[it as usize - 1].amounts[amount]).collect();
        amounts.iter().sum::<u64>() / amounts.len() as u64
    };
    let total = |amount: usize| {
        let usual: u64 = (0..days).map(|day| mean(amount, day)).sum();
        let [min, max] = [[90, 110], [0, 102], [92, 200]][amount % 3].map(|it| usual * it / 100);
        Total { amount: Some(amount), min, max, per_days }
    };
    Case { totals: (0..count).map(total).collect(), ..case }
}

/// A slot a day for each course, given as its count of dishes and its percent of a dinner's cost.
fn courses(days: u32, courses: &[(u32, u64)], rng: &mut Rng) -> Case {
    let slots = courses.len() as u32;
    let mut case = Case { days: days * slots, ..Case::default() };
    for (&(count, percent), course) in courses.iter().zip(0..) {
        let first = case.items.len();
        for index in 0..count {
            let item = dish(index, percent, rng);
            // A light course has neither protein nor starch.
            let tags = if percent < 50 { 0 } else { item.tags } | 1 << (COURSE + course);
            case.items.push(Item { tags, ..item });
        }
        case.budget += u64::from(days) * mean_cost(&case.items[first..]);
        let own = (1 + course..=case.days).step_by(slots as usize).collect();
        case.day_rules.push((own, Demand::With(1 << (COURSE + course))));
    }
    Case { budget: case.budget * rng.u64(85..110) / 100, ..case }
}

impl Case {
    /// With their share of the budget.
    pub(crate) fn first_days(mut self, days: u32) -> Self {
        self.day_rules.iter_mut().for_each(|(own, _)| own.retain(|&day| day <= days));
        Self { days, budget: self.budget * u64::from(days) / u64::from(self.days), ..self }
    }
}
