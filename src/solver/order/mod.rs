//! Puts servings in order: every dish earns the most that its number of servings can, repeats
//! stand as far apart as possible, and within that few neighbouring days share a tag.

mod clash;
mod exchange;
mod gap;
mod pace;
mod search;
mod stock;
mod ties;
mod timetable;

use std::iter::repeat_n;
use std::ops::Range;

pub(super) use self::clash::Neighbours;
pub(super) use self::exchange::{Change, REACH, chain};
use self::gap::{widest_gap, with_gap};
pub(super) use self::search::exponential;
use self::stock::{Stock, stocks};
pub(super) use self::ties::break_ties;
pub(super) use self::timetable::{BREACH, Constraints, Penalty, Timetable};
use crate::model::{DishId, Gap, Problem, Streak};

/// What a search for fewer clashes may take. Tuned to find the best order of a week, which has few,
/// and to add little to the time of a month or a year.
pub(super) fn parting_steps(places: usize) -> usize {
    60_000 / places.max(7) + 110 * places
}

/// By dish: the days that it may have. All have one gap.
struct Windows(Vec<Range<u32>>, Gap);

impl Constraints for Windows {
    fn allows(&self, dish: DishId, day: usize) -> bool {
        self.0[dish.index()].contains(&(day as u32))
    }

    fn gap(&self, _: DishId) -> Gap {
        self.1
    }
}

/// By dish. The filler has none.
pub(super) fn servings(problem: &Problem, menu: &[DishId]) -> Vec<u32> {
    let mut servings = vec![0; problem.dishes.len()];
    problem.raised(menu).for_each(|it| servings[it.dish.index()] += 1);
    servings
}

/// No order of the menu's servings has a wider gap than this. It is at most the days.
pub(super) fn widest(problem: &Problem, menu: &[DishId]) -> u32 {
    let gap = widest_gap(
        &stocks(problem, &servings(problem, menu)),
        problem.days,
        problem.rules.width() as u32,
    );
    (gap as u32).min(problem.days)
}

/// Whether a dish has more servings than the other days can part.
fn is_crowded(problem: &Problem, dish: DishId, servings: u32) -> bool {
    2 * servings
        > problem.days + u32::from(Streak::before(problem).is_none_or(|streak| streak.dish != dish))
}

/// If the menu has one dish a day, and one that is crowded: its servings in streaks of nearly equal length,
/// whatever the calendar says.
pub(super) fn in_even_streaks(problem: &Problem, menu: &[DishId]) -> Option<Vec<DishId>> {
    let servings = servings(problem, menu);
    let is_full = problem.rules.width() == 1 && servings.iter().sum::<u32>() == problem.days;
    let has_streaks =
        problem.dishes().any(|(dish, _)| is_crowded(problem, dish, servings[dish.index()]));
    (is_full && has_streaks).then(|| arrange(problem, &servings))
}

/// `servings` is by dish index, and adds up to the problem's days.
pub(super) fn arrange(problem: &Problem, servings: &[u32]) -> Vec<DishId> {
    let mut stocks = stocks(problem, servings);
    let under_way = Streak::before(problem).map(|streak| streak.dish);
    let crowded = |stock: &Stock| is_crowded(problem, stock.dish.0, stock.servings);
    let Some(staple) = stocks.iter().position(crowded).map(|index| stocks.remove(index)) else {
        return spread(problem, stocks);
    };

    // Streaks of nearly equal length earn the most. One that is under way has had a day already, and
    // is the last to be lengthened.
    let others = spread(problem, stocks);
    let dish = staple.dish.0;
    let begun = usize::from(under_way == Some(dish));
    let length = staple.servings as usize + begun;
    let streaks = others.len() + 1;
    let streak = |index: usize| (index + 1) * length / streaks - index * length / streaks;
    let mut menu = Vec::with_capacity(problem.days as usize);
    menu.extend(repeat_n(dish, streak(0) - begun));
    for (index, other) in others.into_iter().enumerate() {
        menu.push(other);
        menu.extend(repeat_n(dish, streak(index + 1)));
    }
    menu
}

/// An order whose smallest distance between two days of one dish, history included, is greatest.
fn spread(problem: &Problem, stocks: Vec<Stock>) -> Vec<DishId> {
    let days = stocks.iter().map(|stock| stock.servings).sum();
    let gap = widest_gap(&stocks, days, 1);
    if stocks.iter().all(|stock| problem.tags(stock.dish.0).is_empty()) {
        return with_gap(stocks, days, gap);
    }
    let neighbours = Neighbours::of(problem, stocks.iter().map(|stock| stock.dish.0));
    let slots = pace::slots(problem, &stocks, days);
    let mut windows = vec![0..0; problem.dishes.len()];
    let is_single = |it: &Stock| it.servings == 1 && problem.tags(it.dish.0).len() <= 1;
    let (menu, gap) = if problem.history.is_empty() && stocks.iter().all(is_single) {
        // Only then can every tag keep its pace, and so it must.
        let keep_pace = |slot: pace::Slot| {
            let dish = stocks[slot.stock].dish.0;
            windows[dish.index()] =
                if problem.tags(dish).is_empty() { 0..days } else { slot.window };
            dish
        };
        (slots.into_iter().map(keep_pace).collect(), 1)
    } else {
        for Stock { dish, last_cooked, .. } in &stocks {
            windows[dish.0.index()] = (last_cooked.0 + gap).max(0) as u32..days;
        }
        let repeats = stocks.len() < days as usize;
        (pace::follow(&slots, &stocks, gap, &neighbours), if repeats { gap as u32 } else { 1 })
    };
    let mut timetable =
        Timetable::new(&menu, Windows(windows, Gap::new(gap, 1)), Some(&neighbours));
    timetable.search(Penalty::default(), parting_steps(menu.len())).0
}
