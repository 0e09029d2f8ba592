//! A menu with its score, and the repeat rule that gives it.

mod review;

pub(crate) use self::review::{Shortfall, Violation};
use super::{Benefit, DishId, Money, Problem};

/// The dish cooked last, and on how many days in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    pub(crate) dish: DishId,
    pub(crate) days: usize,
}

impl Run {
    /// The run that is under way when day 1 begins.
    pub(crate) fn before(problem: &Problem) -> Option<Self> {
        let dish = (*problem.history.last()?)?;
        let days = problem.history.iter().rev().take_while(|&&day| day == Some(dish)).count();
        Some(Self { dish, days })
    }

    pub(crate) fn after(previous: Option<Self>, dish: DishId) -> Self {
        let before = previous.filter(|run| run.dish == dish).map_or(0, |run| run.days);
        Self { dish, days: before + 1 }
    }

    /// The repeat rule: all of the benefit on a run's first day, half on its second, then none.
    pub(crate) fn earns(self, full: Benefit) -> Benefit {
        match self.days {
            1 => full,
            2 => Benefit::from_half_thousandths(full.half_thousandths() / 2),
            _ => Benefit::default(),
        }
    }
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
}

impl Plan {
    pub(crate) fn score(problem: &Problem, menu: &[DishId]) -> Self {
        let mut previous = Run::before(problem);
        let score_day = |&id: &DishId| {
            let (dish, run) = (problem.dish(id), Run::after(previous, id));
            previous = Some(run);
            Day { dish: id, cost: dish.cost, benefit: run.earns(dish.benefit) }
        };
        let days: Vec<Day> = menu.iter().map(score_day).collect();
        let halves = days.iter().map(|day| day.benefit.half_thousandths()).sum();
        let cost = Money::from_thousandths(days.iter().map(|day| day.cost.thousandths()).sum());
        Self { days, benefit: Benefit::from_half_thousandths(halves), cost }
    }
}
