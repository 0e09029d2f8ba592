//! Sorts the dishes by cost, and at equal cost about best first.

use crate::model::range::{COST, DISHES};
use crate::model::{Dish, DishId, Problem, THOUSANDTHS};

/// One word sorts faster than a tuple. It has 40 bits for a dish's cost, 10 for the start of its
/// benefit and 14 for its position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Ranked(u64);

impl Ranked {
    pub(super) fn id(self) -> DishId {
        DishId::from_index((self.0 % (1 << 14)) as usize)
    }

    /// True of equal dishes, and of all that are sorted between them.
    pub(super) fn is_like(self, other: Self) -> bool {
        self.0 >> 14 == other.0 >> 14
    }
}

pub(super) fn cheapest_first(problem: &Problem) -> Vec<Ranked> {
    const { assert!(COST.max * THOUSANDTHS < 1 << 40 && DISHES.max < 1 << 14) };
    let all = problem.dishes.iter().fold(1, |all, dish| all | dish.benefit.half_thousandths());
    let rank = |(id, dish): (DishId, &Dish)| {
        let worse = !(dish.benefit.half_thousandths() << all.leading_zeros()) >> 54;
        Ranked(dish.cost.thousandths() << 24 | worse << 14 | id.index() as u64)
    };
    let mut dishes: Vec<Ranked> = problem.dishes().map(rank).collect();
    dishes.sort_unstable();
    dishes
}
