//! A problem in plain numbers, with its own statement of the rules.

use std::fmt::Write;

use menu_planner::{Benefit, Dish, Money, Problem};
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub(crate) cost: u64,
    pub(crate) benefit: u64,
    pub(crate) min: u32,
    pub(crate) max: Option<u32>,
}

impl Item {
    pub(crate) fn new(cost: u64, benefit: u64) -> Self {
        Self { cost, benefit, min: 0, max: None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) days: u32,
    pub(crate) budget: u64,
    pub(crate) items: Vec<Item>,
    pub(crate) history: Vec<u32>,
}

/// The totals of a menu, with the benefit counted in halves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Score {
    pub(crate) halves: u64,
    pub(crate) cost: u64,
}

impl Score {
    /// Greater is better.
    pub(crate) fn rank(&self) -> (u64, std::cmp::Reverse<u64>) {
        (self.halves, std::cmp::Reverse(self.cost))
    }
}

impl Case {
    pub(crate) fn score(&self, menu: &[u32]) -> Score {
        let mut earlier = self.history.iter().rev().copied();
        let (mut yesterday, mut day_before) = (earlier.next(), earlier.next());
        let mut score = Score { halves: 0, cost: 0 };
        for &dish in menu {
            let item = self.items[dish as usize - 1];
            score.cost += item.cost;
            if yesterday != Some(dish) {
                score.halves += 2 * item.benefit;
            } else if day_before != Some(dish) {
                score.halves += item.benefit;
            }
            (yesterday, day_before) = (Some(dish), yesterday);
        }
        score
    }

    pub(crate) fn servings(&self, menu: &[u32]) -> Vec<u32> {
        let mut servings = vec![0; self.items.len()];
        menu.iter().for_each(|&dish| servings[dish as usize - 1] += 1);
        servings
    }

    /// Whether the menu has the right length and servings. The budget is not looked at.
    pub(crate) fn keeps_rules(&self, menu: &[u32]) -> bool {
        let kept =
            |(item, count): (&Item, u32)| (item.min..=item.max.unwrap_or(count)).contains(&count);
        menu.len() == self.days as usize && self.items.iter().zip(self.servings(menu)).all(kept)
    }

    /// With every number taken as so many thousandths.
    pub(crate) fn in_thousandths(&self) -> Problem {
        let dish = |item: &Item| {
            Dish::new(Money::from_thousandths(item.cost), Benefit::from_thousandths(item.benefit))
                .min_servings(item.min)
                .max_servings(item.max.unwrap_or(u32::MAX))
        };
        let dishes = self.items.iter().map(dish).collect();
        Problem::new(self.days, Money::from_thousandths(self.budget), dishes)
            .and_then(|problem| problem.with_history(&self.history))
            .expect("a valid case")
    }

    pub(crate) fn json(&self) -> Value {
        let dish = |item: &Item| {
            let mut dish = json!({"cost": item.cost, "benefit": item.benefit});
            if item.min > 0 || item.max.is_some() {
                (dish["min_servings"], dish["max_servings"]) = (json!(item.min), json!(item.max));
            }
            dish
        };
        let dishes: Vec<Value> = self.items.iter().map(dish).collect();
        json!({"days": self.days, "budget": self.budget, "dishes": dishes, "history": self.history})
    }

    pub(crate) fn judge_text(&self) -> String {
        let mut text = format!("{} {} {}\n", self.days, self.items.len(), self.budget);
        for item in &self.items {
            writeln!(text, "{} {}", item.cost, item.benefit).expect("a string takes any text");
        }
        text
    }
}
