//! Puts servings in order: every dish earns the most that its number of servings can, and repeats
//! stand as far apart as possible.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::iter::repeat_n;

use crate::model::{DishId, Problem, Run};

/// A dish with servings left. The greatest is cooked first: most servings, then longest ago.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stock {
    servings: u32,
    /// Day 1 is 0, and history is below zero.
    last_cooked: Reverse<i32>,
    dish: Reverse<DishId>,
}

/// Further back than any gap reaches.
const NEVER: i32 = i32::MIN / 2;

/// `servings` is by dish index, and adds up to the problem's days.
pub(super) fn arrange(problem: &Problem, servings: &[u32]) -> Vec<DishId> {
    let mut stocks = stocks(problem, servings);
    let under_way = Run::before(problem).map(|run| run.dish);
    // Such a dish has more servings than the other days can part.
    let crowded = |stock: &Stock| {
        2 * stock.servings > problem.days + u32::from(under_way != Some(stock.dish.0))
    };
    let Some(staple) = stocks.iter().position(crowded).map(|index| stocks.remove(index)) else {
        return spread(&stocks);
    };

    // Runs of nearly equal length earn the most. One that is under way has had a day already, and
    // is the last to be lengthened.
    let (others, dish) = (spread(&stocks), staple.dish.0);
    let begun = usize::from(under_way == Some(dish));
    let (length, runs) = (staple.servings as usize + begun, others.len() + 1);
    let run = |index: usize| (index + 1) * length / runs - index * length / runs;
    let mut menu = Vec::with_capacity(problem.days as usize);
    menu.extend(repeat_n(dish, run(0) - begun));
    for (index, other) in others.into_iter().enumerate() {
        menu.push(other);
        menu.extend(repeat_n(dish, run(index + 1)));
    }
    menu
}

/// The dishes to cook, the longest ago first.
fn stocks(problem: &Problem, servings: &[u32]) -> Vec<Stock> {
    let cooked = problem.dishes().zip(servings).filter(|&(_, &servings)| servings > 0);
    let last_cooked = Reverse(NEVER);
    let mut stocks: Vec<Stock> = cooked
        .map(|((dish, _), &servings)| Stock { servings, last_cooked, dish: Reverse(dish) })
        .collect();
    for (day, dish) in (NEVER..0).rev().zip(problem.history.iter().rev()) {
        if let Ok(index) = stocks.binary_search_by_key(dish, |stock| Some(stock.dish.0)) {
            stocks[index].last_cooked.0 = stocks[index].last_cooked.0.max(day);
        }
    }
    stocks.sort_by_key(|stock| stock.last_cooked.0);
    stocks
}

/// The order whose smallest distance between two days of one dish, history included, is greatest.
fn spread(stocks: &[Stock]) -> Vec<DishId> {
    let days: u32 = stocks.iter().map(|stock| stock.servings).sum();
    let most = stocks.iter().map(|stock| stock.servings).max().unwrap_or(0);
    let tied = stocks.iter().filter(|stock| stock.servings == most).count() as u32;
    let widest = match most {
        0 | 1 => days as i32 - stocks.last().map_or(NEVER, |latest| latest.last_cooked.0),
        _ => ((days - tied) / (most - 1)) as i32,
    };
    let widest = widest.min(-NEVER);
    // With no history the widest gap always fits. A gap of 1 forbids nothing.
    with_gap(stocks, days, widest).unwrap_or_else(|| {
        let (mut fits, mut fails) = (1, widest);
        while fails - fits > 1 {
            let gap = i32::midpoint(fits, fails);
            *(if with_gap(stocks, days, gap).is_some() { &mut fits } else { &mut fails }) = gap;
        }
        with_gap(stocks, days, fits).expect("this gap fits")
    })
}

/// Each day cooks the dish with the most servings left among those not cooked within `gap` days.
/// If any order keeps that gap, this one does.
fn with_gap(stocks: &[Stock], days: u32, gap: i32) -> Option<Vec<DishId>> {
    let mut resting: VecDeque<Stock> = stocks.iter().copied().collect();
    let mut ready = BinaryHeap::with_capacity(stocks.len());
    let mut menu = Vec::with_capacity(days as usize);
    for day in 0..days as i32 {
        while let Some(stock) = resting.pop_front_if(|stock| stock.last_cooked.0 + gap <= day) {
            ready.push(stock);
        }
        let Stock { servings, dish, .. } = ready.pop()?;
        menu.push(dish.0);
        if servings > 1 {
            resting.push_back(Stock { servings: servings - 1, last_cooked: Reverse(day), dish });
        }
    }
    Some(menu)
}
