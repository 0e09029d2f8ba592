//! What a dish earns in the best order, by its number of servings.

use crate::model::{DishId, Problem, Streak};

/// The half-benefits that a streak earns, however long: 2 on its first day and 1 on its second.
const NEW_RUN: i32 = 3;

#[derive(Clone, Copy)]
pub(super) struct Curve {
    days: i32,
    /// What the streak from day 1 on can earn at most: 3 if it is new, 1 or 0 if it is under way.
    first_streak: i32,
}

impl Curve {
    /// The least of three lines: every serving opens a streak; every day of another dish is followed
    /// by a streak; every streak is two days or longer.
    pub(super) fn halves(self, servings: i32) -> i32 {
        let full_streaks = NEW_RUN * (self.days - servings) + self.first_streak;
        (2 * servings).min(self.plateau()).min(full_streaks)
    }

    fn plateau(self) -> i32 {
        self.days + i32::from(self.first_streak == NEW_RUN)
    }

    /// The curve is straight from `servings` up to this larger number.
    pub(super) fn next_bend(self, servings: i32) -> i32 {
        let rise_ends = self.plateau() / 2;
        let fall_begins = (NEW_RUN * self.days + self.first_streak - self.plateau()) / NEW_RUN;
        match servings {
            _ if servings < rise_ends => rise_ends,
            _ if servings == rise_ends || servings == fall_begins => servings + 1,
            _ if servings < fall_begins => fall_begins,
            _ => self.days,
        }
    }
}

/// All dishes have the same curve, but for the one that ends the history.
pub(super) struct Curves {
    days: i32,
    under_way: Option<Streak>,
}

impl Curves {
    pub(super) fn of(problem: &Problem) -> Self {
        Self { days: problem.days as i32, under_way: Streak::before(problem) }
    }

    pub(super) fn get(&self, dish: DishId) -> Curve {
        let streak = self.under_way.filter(|streak| streak.dish == dish);
        Curve {
            days: self.days,
            first_streak: streak.map_or(NEW_RUN, |streak| i32::from(streak.days == 1)),
        }
    }
}
