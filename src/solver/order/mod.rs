//! Puts servings in order: every dish earns the most that its number of servings can, repeats
//! stand as far apart as possible, and within that so do days that share a tag.

mod gap;
mod pace;
mod stock;
mod swaps;

use std::iter::repeat_n;

use self::gap::{widest_gap, with_gap};
use self::stock::{Stock, stocks};
use crate::model::{DishId, Problem, Run};

/// `servings` is by dish index, and adds up to the problem's days.
pub(super) fn arrange(problem: &Problem, servings: &[u32]) -> Vec<DishId> {
    let mut stocks = stocks(problem, servings);
    let under_way = Run::before(problem).map(|run| run.dish);
    // Such a dish has more servings than the other days can part.
    let crowded = |stock: &Stock| {
        2 * stock.servings > problem.days + u32::from(under_way != Some(stock.dish.0))
    };
    let Some(staple) = stocks.iter().position(crowded).map(|index| stocks.remove(index)) else {
        return spread(problem, stocks);
    };

    // Runs of nearly equal length earn the most. One that is under way has had a day already, and
    // is the last to be lengthened.
    let (others, dish) = (spread(problem, stocks), staple.dish.0);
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

/// An order whose smallest distance between two days of one dish, history included, is greatest.
fn spread(problem: &Problem, stocks: Vec<Stock>) -> Vec<DishId> {
    let (days, tags) = (stocks.iter().map(|stock| stock.servings).sum(), &problem.rules.tags);
    let gap = widest_gap(&stocks, days);
    if tags.is_empty() {
        return with_gap(stocks, days, gap);
    }
    let mut menu = pace::pace(&stocks, tags, days, gap);
    // Otherwise every tag has kept its pace, which a swap could only spoil.
    let is_hindered = |it: &Stock| it.servings > 1 || tags[it.dish.0.index()].len() > 1;
    if !problem.history.is_empty() || stocks.iter().any(is_hindered) {
        swaps::part(&mut menu, &stocks, tags, gap);
    }
    menu.into_iter().map(|stock| stocks[stock].dish.0).collect()
}
