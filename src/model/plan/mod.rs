//! A menu with its score, and the repeat rule that gives it.

mod review;
mod violation;
mod violations;
mod warnings;

pub(crate) use self::violation::Violation;
use crate::model::problem::Problem;
use crate::model::values::{Benefit, DishId, Money};

/// The dish cooked last, and on how many days in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Streak {
    pub(crate) dish: DishId,
    pub(crate) days: usize,
}

impl Streak {
    /// The streak that is under way when day 1 begins.
    pub(crate) fn before(problem: &Problem) -> Option<Self> {
        if problem.has_streaks() { problem.history.streak } else { None }
    }

    pub(crate) fn after(previous: Option<Self>, dish: DishId) -> Self {
        let before = previous.filter(|streak| streak.dish == dish).map_or(0, |streak| streak.days);
        Self { dish, days: before + 1 }
    }

    /// The repeat rule: all of the benefit on a streak's first day, half on its second, then none. This
    /// is what a streak of `days` earns in all, in halves of the benefit.
    #[inline]
    fn halves(days: usize) -> u64 {
        [0, 2, 3][days.min(2)]
    }

    /// What its last day earns of the `full` benefit.
    pub(crate) fn earns(self, full: Benefit) -> Benefit {
        let halves = Self::halves(self.days) - Self::halves(self.days - 1);
        Benefit::from_half_thousandths(full.half_thousandths() / 2 * halves)
    }

    /// What the repeat rule takes if `dish` joins the streaks on both sides of a place of `menu`.
    #[inline]
    pub(crate) fn loss(problem: &Problem, menu: &[DishId], place: usize, dish: DishId) -> Benefit {
        if !problem.has_streaks() {
            return Benefit::default();
        }
        let is_same = |other: &&DishId| **other == dish;
        let earlier = menu[..place].iter().rev().take(2).take_while(is_same).count();
        let under_way =
            problem.history.streak.filter(|streak| streak.dish == dish && earlier == place);
        let earlier = earlier + under_way.map_or(0, |streak| streak.days);
        let later = menu[place + 1..].iter().take(2).take_while(is_same).count();
        let apart = Self::halves(earlier) + Self::halves(1) + Self::halves(later);
        let lost = apart - Self::halves(earlier + 1 + later);
        Benefit::from_half_thousandths(problem.dish(dish).benefit.half_thousandths() / 2 * lost)
    }
}

/// A dish on a day and in a course, both counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Serving<D = DishId> {
    pub(crate) day: u32,
    pub(crate) course: u8,
    pub(crate) dish: D,
}

/// One day of a [`Plan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Day {
    /// What is cooked.
    pub dish: DishId,
    /// What it costs, which is always the dish's full cost.
    pub cost: Money,
    /// What this day earns, after the repeat rule.
    pub benefit: Benefit,
    /// Both count from 0. With courses, a plan has one entry for each serving.
    pub(crate) day: u32,
    pub(crate) course: u8,
}

/// A menu, scored day by day.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// The days in order.
    pub days: Vec<Day>,
    /// The sum of the days' benefits.
    pub benefit: Benefit,
    /// The sum of the days' costs.
    pub cost: Money,
    /// The percent by which the soft totals are stretched, in an answer to a problem with any.
    pub(crate) stretch: Option<u8>,
}

impl Plan {
    /// `menu` has a dish for each place.
    pub(crate) fn score(problem: &Problem, menu: &[DishId]) -> Self {
        Self::of(problem, problem.raised(menu))
    }

    pub(crate) fn servings(&self) -> impl Iterator<Item = Serving> {
        self.days.iter().map(|&Day { day, course, dish, .. }| Serving { day, course, dish })
    }

    /// `servings` is in the order of the days and courses. It may break any rule.
    pub(crate) fn of(problem: &Problem, servings: impl IntoIterator<Item = Serving>) -> Self {
        let mut previous = Streak::before(problem);
        let mut earlier = vec![0; if problem.has_fade() { problem.dishes.len() } else { 0 }];
        let score = |Serving { day, course, dish: id }| {
            let dish = problem.dish(id);
            let streak = Streak::after(previous, id);
            previous = problem.has_streaks().then_some(streak);
            let benefit = match earlier.get_mut(id.index()) {
                Some(count) => problem.fade(id).earns(std::mem::replace(count, *count + 1)),
                None => streak.earns(dish.benefit),
            };
            Day { dish: id, cost: dish.cost, benefit, day, course }
        };
        let mut days = Vec::with_capacity(problem.places());
        days.extend(servings.into_iter().map(score));
        let empty = (problem.places() - problem.closed_places()).saturating_sub(days.len());
        let benefits = days.iter().map(|day| day.benefit).chain([problem.benefit_of_empty(empty)]);
        let halves = benefits.map(Benefit::half_thousandths).sum();
        let cost = Money::from_thousandths(days.iter().map(|day| day.cost.thousandths()).sum());
        Self { days, benefit: Benefit::from_half_thousandths(halves), cost, stretch: None }
    }
}
