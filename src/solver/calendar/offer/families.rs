//! The dishes that a best menu may need.

use std::cmp::Reverse;

use super::kinds::{Kind, Kinds};
use crate::model::{DishId, Problem, Run};
use crate::solver::servings::{Cheaper, worth};

/// Which day of its run a serving is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Label {
    First,
    Second,
    Later,
}

impl Label {
    pub(crate) const ALL: [Self; 3] = [Self::First, Self::Second, Self::Later];

    /// Whether day 1 is such a day for the dish.
    pub(crate) fn on_first_day(problem: &Problem, dish: DishId) -> Self {
        Self::ALL[Run::after(Run::before(problem), dish).days.min(3) - 1]
    }

    pub(crate) fn halves(self) -> i32 {
        2 - self as i32
    }
}

/// Equal dishes, with the labels that a best menu may need of them.
pub(crate) struct Family<'a> {
    pub(crate) kind: &'a Kind,
    pub(crate) dishes: Vec<DishId>,
    /// How many, from the first on.
    pub(crate) labels: usize,
}

impl Family<'_> {
    /// Equal dishes can take turns, and so need no runs.
    pub(crate) fn has_runs(&self, problem: &Problem) -> bool {
        problem.rules.min_gap == 1 && self.dishes.len() == 1
    }
}

/// Leaves out what is dominated: servings that others of their kind, none dearer and none worse,
/// can always replace. Kind by kind.
pub(crate) fn families<'a>(problem: &Problem, kinds: &'a Kinds) -> Vec<Vec<Family<'a>>> {
    let (days, gap) = (problem.days as i32, problem.rules.min_gap.max(2) as i32);
    // A dish cannot stand in if it is used up, or is cooked on one of the days within the gap.
    let share = (days + gap - 1) / gap;
    let enough = days + share * (days - 1).min(2 * gap - 2);
    let key = |&id: &DishId| {
        let dish = problem.dish(id);
        (dish.cost, Reverse(dish.benefit), dish.min_servings, dish.max_servings.min(problem.days))
    };
    let last_cooked = problem.last_cooked();
    let of_kind = |kind: &'a Kind| {
        let (mut dishes, mut cheaper) = (kind.dishes.clone(), Cheaper::new(enough));
        dishes.sort_by_key(|dish| (key(dish), last_cooked.get(dish.index())));
        let needed = |equals: &[DishId]| {
            let dish = problem.dish(equals[0]);
            let is_needed = |it: &&Label| {
                dish.min_servings > 0 || worth(dish, 1, it.halves()).gain > cheaper.bar
            };
            let labels = Label::ALL.iter().take_while(is_needed).count();
            let servings = dish.max_servings.min(share as u32) as i32 * equals.len() as i32;
            (labels > 0).then(|| {
                cheaper.add(worth(dish, 1, 2).gain, servings);
                Family { kind, dishes: equals.to_vec(), labels }
            })
        };
        dishes.chunk_by(|a, b| key(a) == key(b)).filter_map(needed).collect()
    };
    kinds.list.iter().map(of_kind).collect()
}
