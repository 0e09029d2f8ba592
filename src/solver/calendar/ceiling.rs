//! A bound without any rule on tags or days, which takes next to no time or memory.

use std::collections::BinaryHeap;

use super::families::gain;
use crate::model::{Course, DishId, Problem};
use crate::solver::numbers::Worth;
use crate::solver::outcome::merit::Merit;

/// No menu has more of any aim.
pub(super) fn ceiling(problem: &Problem) -> Merit {
    let courses = &problem.rules.courses;
    let demanded = |course: &Course| {
        course.min as usize * (problem.days as usize - course.skipped.count_ones(..))
    };
    let dishes = problem.dishes().map(|it| it.0);
    let mut gain =
        best_servings(problem, dishes, problem.places(), courses.iter().map(demanded).sum());
    if courses.len() > 1 {
        let by_course = courses.iter().map(|course| {
            let own = course.dishes.ones().map(DishId::from_index).chain(problem.filler());
            best_servings(problem, own, (course.max * problem.days) as usize, demanded(course))
        });
        gain = gain.min(by_course.sum());
    }
    let kept = (0..problem.places()).filter(|&place| !problem.keepers().at(place).is_empty());
    Merit::new(kept.count() as i64, Worth { cost: 0, gain })
}

/// The most that `dishes` earn in `places`, of which the filler leaves at least `demanded` to others.
fn best_servings(
    problem: &Problem,
    dishes: impl Iterator<Item = DishId>,
    places: usize,
    demanded: usize,
) -> i64 {
    let most = |dish| match problem.filler() == Some(dish) {
        true => places - demanded,
        false => problem.most_servings(dish) as usize,
    };
    let serving = |dish, earlier: usize| (gain(problem.fade(dish), earlier), dish, earlier);
    let mut next: BinaryHeap<_> = dishes.map(|dish| serving(dish, 0)).collect();
    let mut total = 0;
    let mut left = places;
    while let Some((gain, dish, earlier)) = next.pop().filter(|it| left > 0 && it.0 > 0) {
        if earlier < most(dish) {
            total += gain;
            left -= 1;
            next.push(serving(dish, earlier + 1));
        }
    }
    total
}
