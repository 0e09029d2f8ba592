//! Puts servings in order: every dish earns the most that its number of servings can, and repeats
//! stand as far apart as possible.

mod tags;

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
        return spread(problem, &stocks);
    };

    // Runs of nearly equal length earn the most. One that is under way has had a day already, and
    // is the last to be lengthened.
    let (others, dish) = (spread(problem, &stocks), staple.dish.0);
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
    let last_cooked = problem.last_cooked();
    let stock = |(dish, _): (DishId, _)| Stock {
        servings: servings[dish.index()],
        last_cooked: Reverse(last_cooked.get(dish.index()).map_or(NEVER, |&day| day.max(NEVER))),
        dish: Reverse(dish),
    };
    let mut stocks: Vec<Stock> =
        problem.dishes().filter(|it| servings[it.0.index()] > 0).map(stock).collect();
    stocks.sort_by_key(|stock| stock.last_cooked.0);
    stocks
}

/// An order whose smallest distance between two days of one dish, history included, is greatest.
fn spread(problem: &Problem, stocks: &[Stock]) -> Vec<DishId> {
    let (days, tags) = (stocks.iter().map(|stock| stock.servings).sum(), &problem.rules.tags);
    let gap = widest_gap(stocks, days);
    if tags.is_empty() { with_gap(stocks, days, gap) } else { tags::pace(stocks, tags, days, gap) }
}

/// Each dish's servings must fit after its rest, and those with the most must fit the last of the
/// [`Rounds`](crate::model::Rounds).
fn widest_gap(stocks: &[Stock], days: u32) -> i32 {
    let most = stocks.iter().map(|stock| stock.servings).max().unwrap_or(0);
    let tied = stocks.iter().filter(|stock| stock.servings == most).count() as u32;
    let by_rounds = if most > 1 { ((days - tied) / (most - 1)) as i32 } else { -NEVER };
    let after_rest =
        |stock: &Stock| (days as i32 - 1 - stock.last_cooked.0) / stock.servings as i32;
    stocks.iter().map(after_rest).fold(by_rounds, i32::min)
}

/// Each day cooks the dish with the most servings left among those not cooked within `gap` days.
/// If any order keeps that gap, this one does.
fn with_gap(stocks: &[Stock], days: u32, gap: i32) -> Vec<DishId> {
    let mut resting: VecDeque<Stock> = stocks.iter().copied().collect();
    let mut ready = BinaryHeap::with_capacity(stocks.len());
    let mut menu = Vec::with_capacity(days as usize);
    for day in 0..days as i32 {
        while let Some(stock) = resting.pop_front_if(|stock| stock.last_cooked.0 + gap <= day) {
            ready.push(stock);
        }
        let Stock { servings, dish, .. } = ready.pop().expect("the gap fits");
        menu.push(dish.0);
        if servings > 1 {
            resting.push_back(Stock { servings: servings - 1, last_cooked: Reverse(day), dish });
        }
    }
    menu
}
