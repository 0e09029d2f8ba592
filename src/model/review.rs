//! Holds a menu that someone else made against the rules and against the best one.

use std::fmt;

use super::{DishId, Money, Plan, Problem};

/// A rule that a menu breaks. It displays with the numbers, and without its dish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation {
    OverBudget { cost: Money, budget: Money },
    TooFewServings { dish: DishId, servings: u32, min: u32 },
    TooManyServings { dish: DishId, servings: u32, max: u32 },
}

/// How a menu that keeps the rules falls short of the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortfall {
    LessBenefit,
    HigherCost,
}

impl Plan {
    pub(crate) fn violations(&self, problem: &Problem) -> Vec<Violation> {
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
        violations
    }

    pub(crate) fn shortfall(&self, best: &Self) -> Option<Shortfall> {
        if self.benefit < best.benefit {
            Some(Shortfall::LessBenefit)
        } else {
            (self.cost > best.cost).then_some(Shortfall::HigherCost)
        }
    }
}

impl Violation {
    pub(crate) fn dish(&self) -> Option<DishId> {
        match *self {
            Self::TooFewServings { dish, .. } | Self::TooManyServings { dish, .. } => Some(dish),
            Self::OverBudget { .. } => None,
        }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OverBudget { cost, budget } => {
                write!(f, "over budget: the menu costs {cost}, and the budget is {budget}")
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
