//! The previous menu with as few days changed as it takes to have the servings of another.

use std::collections::{BTreeMap, BTreeSet};

use crate::model::DishId;
use crate::solver::calendar::rules::Calendar;

/// It may break rules. With `pools_equals`, any of `dishes` may stand in for one of the same cost
/// and benefit.
pub(crate) fn patched(
    calendar: &Calendar,
    served: &[DishId],
    dishes: &BTreeSet<DishId>,
    pools_equals: bool,
) -> Vec<DishId> {
    let (problem, days) = (calendar.problem, served.len());
    let pool = |id: DishId| {
        (problem.dish(id).cost, problem.dish(id).benefit, (!pools_equals).then_some(id))
    };
    let mut left = BTreeMap::new();
    served.iter().for_each(|&dish| *left.entry(pool(dish)).or_insert(0) += 1);

    let mut menu: Vec<Option<DishId>> = vec![None; days];
    let fits = |menu: &[Option<DishId>], dish: DishId, day: usize| {
        let gap = problem.gap(dish) as usize;
        let around = &menu[(day + 1).saturating_sub(gap)..days.min(day + gap)];
        (calendar.domains[dish.index()][day], !around.contains(&Some(dish)))
    };
    for (day, dish) in calendar.wish.iter().enumerate().filter_map(|(day, &it)| Some((day, it?))) {
        if let Some(left @ 1..) = left.get_mut(&pool(dish))
            && fits(&menu, dish, day) == (true, true)
        {
            (menu[day], *left) = (Some(dish), *left - 1);
        }
    }
    for day in 0..days {
        if menu[day].is_none() {
            let unused = dishes
                .iter()
                .filter_map(|&it| Some((it, *left.get(&pool(it)).filter(|&&left| left > 0)?)));
            let best = unused.max_by_key(|&(dish, left)| (fits(&menu, dish, day), left));
            let (dish, _) = best.expect("the servings fill the days");
            menu[day] = Some(dish);
            left.entry(pool(dish)).and_modify(|left| *left -= 1);
        }
    }
    menu.into_iter().flatten().collect()
}
