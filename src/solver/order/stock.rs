//! The servings that are to be put in order.

use std::cmp::Reverse;

use crate::model::{DishId, Problem};

/// A dish with servings left. The greatest is cooked first: most servings, then longest ago.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stock {
    pub(super) servings: u32,
    /// Day 1 is 0, and history is below zero.
    pub(super) last_cooked: Reverse<i32>,
    pub(super) precedence: Reverse<u32>,
    pub(super) dish: Reverse<DishId>,
}

/// Further back than any gap reaches.
pub(super) const NEVER: i32 = i32::MIN / 2;

/// The dishes to cook, the longest ago first.
pub(super) fn stocks(problem: &Problem, servings: &[u32]) -> Vec<Stock> {
    let stock = |(dish, _): (DishId, _)| Stock {
        servings: servings[dish.index()],
        last_cooked: Reverse(problem.history.last_cooked(dish).max(NEVER)),
        precedence: Reverse(problem.precedence(dish)),
        dish: Reverse(dish),
    };
    let mut stocks = Vec::with_capacity(servings.len().min(problem.days as usize));
    stocks.extend(problem.dishes().filter(|it| servings[it.0.index()] > 0).map(stock));
    stocks.sort_by_key(|stock| (stock.last_cooked.0, stock.precedence.0));
    stocks
}
