//! A menu that is best by the aims as they were stated, and probably not what was meant.

use std::collections::BTreeMap;

use super::{Day, Plan};
use crate::model::problem::Problem;
use crate::model::refusal::Location;
use crate::model::stated::Warning;
use crate::model::values::{Benefit, Count, DishId, Phrase};

/// A dish is spent if this many of its servings earn nothing.
const SPENT: u32 = 3;

impl Plan {
    /// Names the dish with the most servings that its fade leaves nothing.
    pub(crate) fn fade_spent(&self, problem: &Problem) -> Option<Warning> {
        let mut idle: BTreeMap<DishId, u32> = BTreeMap::new();
        for &Day { dish, benefit, .. } in &self.days {
            if benefit == Benefit::default() && problem.dish(dish).benefit > benefit {
                *idle.entry(dish).or_default() += 1;
            }
        }
        idle.retain(|_, servings| *servings >= SPENT);
        let (&dish, servings) = idle.iter().rev().max_by_key(|it| it.1)?;
        let others = match idle.len() - 1 {
            0 => String::new(),
            count => format!(", as do {SPENT} or more of {}", Count(count as u32, "other dish")),
        };
        let reason = Phrase::about(dish).text(format_args!(
            "{servings} of its servings earn nothing because of its fade{others}, so only their cost counts; lower fade_percent, or leave it out"
        ));
        Some(Warning { code: "fade_spent", place: Location::Entry("dishes", dish.index()), reason })
    }
}
