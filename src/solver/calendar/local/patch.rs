//! The previous menu, as far as it can stay.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::DishId;
use crate::solver::calendar::rules::Calendar;
use crate::solver::meter::{Halt, Meter};

/// Whether the place allows the dish, and whether the menu lets it keep its gap there.
fn fits(calendar: &Calendar, menu: &[Option<DishId>], dish: DishId, place: usize) -> (bool, bool) {
    let around = &menu[calendar.problem.gap(dish).around(place, menu.len())];
    (calendar.domains[dish.index()][place], !around.contains(&Some(dish)))
}

/// The servings that their places and gaps allow, as long as `take` agrees.
pub(crate) fn surviving(
    calendar: &Calendar,
    mut take: impl FnMut(DishId) -> bool,
) -> Vec<Option<DishId>> {
    let mut menu = vec![None; calendar.places()];
    for (place, dish) in
        calendar.previous.iter().enumerate().filter_map(|(place, &it)| Some((place, it?)))
    {
        let mut places = calendar.problem.course_at(place).1;
        let place = places
            .find(|&it| menu[it].is_none() && fits(calendar, &menu, dish, it) == (true, true));
        if let Some(place) = place.filter(|_| take(dish)) {
            menu[place] = Some(dish);
        }
    }
    menu
}

/// With as few places changed as it takes to have the servings of another menu. It may break rules.
/// With `pools_equals`, any of `dishes` may stand in for one of the same cost and benefit.
pub(crate) fn patched(
    calendar: &Calendar,
    served: &[DishId],
    dishes: &BTreeSet<DishId>,
    pools_equals: bool,
    meter: &mut Meter,
) -> Result<Vec<DishId>, Halt> {
    let problem = calendar.problem;
    let pool = |id: DishId| {
        (problem.dish(id).cost, problem.dish(id).benefit, (!pools_equals).then_some(id))
    };
    let mut left = BTreeMap::new();
    served.iter().for_each(|&dish| *left.entry(pool(dish)).or_insert(0) += 1);
    let mut menu = surviving(calendar, |dish| {
        left.get_mut(&pool(dish)).filter(|it| **it > 0).map(|it| *it -= 1).is_some()
    });
    let mut unused: Vec<DishId> = dishes.iter().copied().collect();
    for place in 0..menu.len() {
        if menu[place].is_none() {
            unused.retain(|&dish| left.get(&pool(dish)).is_some_and(|&left| left > 0));
            meter.spend(
                unused.iter().map(|&it| 4 + problem.gap(it).length().min(menu.len()) / 8).sum(),
            )?;
            let best = unused
                .iter()
                .max_by_key(|&&dish| (fits(calendar, &menu, dish, place), left[&pool(dish)]));
            let dish = *best.expect("the servings fill the places");
            menu[place] = Some(dish);
            left.entry(pool(dish)).and_modify(|left| *left -= 1);
        }
    }
    Ok(menu.into_iter().flatten().collect())
}
