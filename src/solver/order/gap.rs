//! Keeps the days of one dish as far apart as possible.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::stock::{NEVER, Stock};
use crate::model::DishId;

/// Each dish's servings must fit after its rest, and those with the most must fit the last of the
/// [`Rounds`](crate::model::Rounds), whose days have `width` places.
pub(super) fn widest_gap(stocks: &[Stock], days: u32, width: u32) -> i32 {
    let most = stocks.iter().map(|stock| stock.servings).max().unwrap_or(0);
    let tied = stocks.iter().filter(|stock| stock.servings == most).count() as u32;
    let by_rounds =
        if most > 1 { ((days - tied.div_ceil(width)) / (most - 1)) as i32 } else { -NEVER };
    let after_rest =
        |stock: &Stock| (days as i32 - 1 - stock.last_cooked.0) / stock.servings as i32;
    stocks.iter().map(after_rest).fold(by_rounds, i32::min)
}

/// Each day cooks the dish with the most servings left among those not cooked within `gap` days.
/// If any order keeps that gap, this one does.
pub(super) fn with_gap(stocks: Vec<Stock>, days: u32, gap: i32) -> Vec<DishId> {
    let mut ready = BinaryHeap::with_capacity(stocks.len());
    let mut waiting = VecDeque::from(stocks);
    let mut menu = Vec::with_capacity(days as usize);
    for day in 0..days as i32 {
        while let Some(stock) = waiting.pop_front_if(|stock| stock.last_cooked.0 + gap <= day) {
            ready.push(stock);
        }
        let stock @ Stock { servings, dish, .. } = ready.pop().expect("the gap fits");
        menu.push(dish.0);
        if servings > 1 {
            waiting.push_back(Stock { servings: servings - 1, last_cooked: Reverse(day), ..stock });
        }
    }
    menu
}
