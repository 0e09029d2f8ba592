//! A bound without any rule on tags or days, which takes next to no time or memory.

use std::collections::BinaryHeap;

use super::families::gain;
use crate::model::{DishId, Problem};
use crate::solver::counting::knapsack::Worth;
use crate::solver::outcome::merit::Merit;

/// No menu has more of any aim.
pub(super) fn ceiling(problem: &Problem) -> Merit {
    let dishes = || problem.dishes().map(|it| it.0);
    let mut gain = best_servings(problem, dishes(), problem.places());
    if problem.rules.courses.len() > 1 {
        let by_course = problem.rules.courses.iter().map(|course| {
            let own = course.dishes.ones().map(DishId::from_index);
            best_servings(problem, own, (course.max * problem.days) as usize)
        });
        gain = gain.min(by_course.sum());
    }
    let kept = (0..problem.places()).filter(|&place| !problem.keepers().at(place).is_empty());
    Merit::new(kept.count() as i64, Worth { cost: 0, gain })
}

/// The most that these dishes earn in so many `places`.
fn best_servings(problem: &Problem, dishes: impl Iterator<Item = DishId>, places: usize) -> i64 {
    let serving = |dish, earlier: usize| (gain(problem.fade(dish), earlier), dish, earlier);
    let mut next: BinaryHeap<_> = dishes.map(|dish| serving(dish, 0)).collect();
    let mut total = 0;
    let mut left = places;
    while let Some((gain, dish, earlier)) = next.pop().filter(|it| left > 0 && it.0 > 0) {
        if earlier < problem.most_servings(dish) as usize {
            total += gain;
            left -= 1;
            next.push(serving(dish, earlier + 1));
        }
    }
    total
}
