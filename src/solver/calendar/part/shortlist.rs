//! Cuts a long list down to its most promising dishes.

use std::cmp::Reverse;

use crate::model::DishId;
use crate::solver::calendar::rules::Calendar;

/// A list is long if it has this many times the dishes of a shortlist. Tuned.
const LONG: usize = 3;

/// Leaves each place that has a long list about `length` dishes, besides those that are demanded or
/// in `menu`. Promise is gain, and then a low cost. Where money `is_scarce`, it is the product of a
/// dish's ranks in both.
pub(super) fn shorten(part: &mut Calendar, length: usize, is_scarce: bool, menu: &[DishId]) {
    let problem = part.problem;
    let domains = &part.domains;
    let long = LONG.saturating_mul(length);
    let is_long = |place: usize| domains.iter().filter(|domain| domain[place]).nth(long).is_some();
    if !(0..part.places()).any(is_long) {
        return;
    }
    let mut dishes: Vec<DishId> = problem.dishes().map(|it| it.0).collect();
    dishes.sort_by_cached_key(|&dish| {
        (Reverse(problem.fade(dish).earns(0)), problem.dish(dish).cost)
    });
    if is_scarce {
        let mut ranked: Vec<(usize, DishId)> = (1..).zip(dishes).collect();
        ranked.sort_by_key(|it| problem.dish(it.1).cost);
        ranked.iter_mut().zip(1..).for_each(|(it, rank)| it.0 *= rank);
        ranked.sort_unstable();
        dishes = ranked.into_iter().map(|it| it.1).collect();
    }
    let mut is_listed: Vec<bool> =
        problem.dishes.iter().map(|dish| dish.min_servings > 0).collect();
    let keepers = (0..part.places()).flat_map(|place| problem.keepers().at(place));
    keepers.chain(menu).chain(&problem.filler()).for_each(|dish| is_listed[dish.index()] = true);
    let listed_at = |place: usize| {
        let allowed = dishes.iter().filter(move |dish| domains[dish.index()][place]);
        allowed.take(if is_long(place) { length } else { long })
    };
    (0..part.places()).flat_map(listed_at).for_each(|dish| is_listed[dish.index()] = true);
    part.domains.iter_mut().zip(is_listed).filter(|it| !it.1).for_each(|it| it.0.clear());
}
