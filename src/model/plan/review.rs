//! Holds a menu that someone else made against the rules and against the best one.

use std::fmt;
use std::mem::replace;

use super::{Day, Plan};
use crate::model::{DishId, Money, Problem, Quota};

/// A rule that a menu breaks. It displays with the numbers, and without its dish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation<'a> {
    OverBudget {
        cost: Money,
        budget: Money,
    },
    TooFewServings {
        dish: DishId,
        servings: u32,
        min: u32,
    },
    TooManyServings {
        dish: DishId,
        servings: u32,
        max: u32,
    },
    /// For the first such day of the dish, counted from 1.
    RepeatTooSoon {
        dish: DishId,
        day: u32,
        gap: u32,
        min_gap: u32,
    },
    BelowQuota {
        quota: &'a Quota,
        servings: u32,
    },
    AboveQuota {
        quota: &'a Quota,
        servings: u32,
    },
}

/// How a menu that keeps the rules falls short of the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortfall {
    LessBenefit,
    HigherCost,
}

impl Plan {
    pub(crate) fn violations<'a>(&self, problem: &'a Problem) -> Vec<Violation<'a>> {
        let mut violations = Vec::new();
        if self.cost > problem.budget {
            violations.push(Violation::OverBudget { cost: self.cost, budget: problem.budget });
        }
        let mut servings = vec![0; problem.dishes.len()];
        self.days.iter().for_each(|day| servings[day.dish.index()] += 1);
        for ((dish, rules), servings) in problem.dishes().zip(servings) {
            let (min, max) = (rules.min_servings, rules.max_servings);
            if servings < min {
                violations.push(Violation::TooFewServings { dish, servings, min });
            } else if servings > max {
                violations.push(Violation::TooManyServings { dish, servings, max });
            }
        }
        violations.extend(self.early_repeats(problem));
        for (bit, quota) in problem.rules.quotas.iter().enumerate() {
            let counted =
                self.days.iter().filter(|day| problem.counts_for(day.dish) & 1 << bit != 0);
            let servings = counted.count() as u32;
            if quota.min > servings.into() {
                violations.push(Violation::BelowQuota { quota, servings });
            } else if quota.max < servings.into() {
                violations.push(Violation::AboveQuota { quota, servings });
            }
        }
        violations
    }

    fn early_repeats<'a>(&self, problem: &Problem) -> impl Iterator<Item = Violation<'a>> {
        let (min_gap, mut last_cooked) = (problem.rules.min_gap, problem.last_cooked());
        last_cooked.resize(problem.dishes.len(), i32::MIN);
        let mut is_reported = vec![false; problem.dishes.len()];
        self.days.iter().zip(0_i32..).filter_map(move |(&Day { dish, .. }, day)| {
            let gap = day.abs_diff(replace(&mut last_cooked[dish.index()], day));
            let is_news = gap < min_gap && !replace(&mut is_reported[dish.index()], true);
            is_news.then_some(Violation::RepeatTooSoon { dish, day: day as u32 + 1, gap, min_gap })
        })
    }

    pub(crate) fn shortfall(&self, best: &Self) -> Option<Shortfall> {
        if self.benefit < best.benefit {
            Some(Shortfall::LessBenefit)
        } else {
            (self.cost > best.cost).then_some(Shortfall::HigherCost)
        }
    }
}

impl Violation<'_> {
    pub(crate) fn dish(&self) -> Option<DishId> {
        match *self {
            Self::TooFewServings { dish, .. }
            | Self::TooManyServings { dish, .. }
            | Self::RepeatTooSoon { dish, .. } => Some(dish),
            Self::OverBudget { .. } | Self::BelowQuota { .. } | Self::AboveQuota { .. } => None,
        }
    }
}

impl fmt::Display for Violation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverBudget { cost, budget } => {
                write!(f, "over budget: the menu costs {cost}, and the budget is {budget}")
            }
            Self::RepeatTooSoon { day, gap, min_gap, .. } => {
                write!(f, "cooked on day {day} at a gap of {gap}, but min_gap is {min_gap}")
            }
            Self::BelowQuota { quota, servings } => {
                let (name, min) = (quota.name(), quota.min);
                write!(f, "quota {name}: {servings} of the days have it, but min_servings is {min}")
            }
            Self::AboveQuota { quota, servings } => {
                let (name, max) = (quota.name(), quota.max);
                write!(f, "quota {name}: {servings} of the days have it, but max_servings is {max}")
            }
            Self::TooFewServings { servings, min, .. } => {
                write!(f, "cooked on {servings} of the days, but min_servings is {min}")
            }
            Self::TooManyServings { servings, max, .. } => {
                write!(f, "cooked on {servings} of the days, but max_servings is {max}")
            }
        }
    }
}
