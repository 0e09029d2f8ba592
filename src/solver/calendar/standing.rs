//! The best menu so far, and the best that is not yet ruled out.

use crate::model::{DishId, Plan, Problem};
use crate::solver::knapsack::{Incumbent, Worth};
use crate::solver::witness::Witness;

pub(crate) struct Standing<'a> {
    problem: &'a Problem,
    pub(crate) budget: i64,
    pub(crate) menu: Option<Vec<DishId>>,
    /// Of the menu. Any menu beats it while there is none.
    pub(crate) worth: Worth,
    /// No menu within the budget beats both this and `worth`.
    pub(crate) bound: Worth,
    /// A day that no menu can fill, whatever it has outside that day's blocks.
    pub(crate) void_day: Option<usize>,
    /// A menu that is as good as this ends the search.
    pub(crate) enough: Option<Worth>,
    pub(crate) witness: Witness<Worth>,
}

impl<'a> Standing<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        budget: i64,
        most_gain: i64,
        witness: Witness<Worth>,
    ) -> Self {
        let bound = Worth { cost: 0, gain: most_gain };
        Self {
            problem,
            budget,
            menu: None,
            worth: Incumbent::NONE.worth,
            bound,
            void_day: None,
            enough: None,
            witness,
        }
    }

    /// The menu must keep every rule but the budget.
    ///
    /// # Panics
    /// It beats the bound. That is a bug, and must not become an answer.
    pub(crate) fn offer(&mut self, menu: &[DishId]) {
        let worth = Worth::of(&Plan::score(self.problem, menu));
        if worth.cost <= self.budget && worth.beats(self.worth) {
            assert!(!worth.beats(self.bound), "a menu beats a proved bound");
            self.worth = worth;
            self.menu = Some(menu.to_vec());
        }
    }

    pub(crate) fn lower_bound_to(&mut self, bound: Worth) {
        if self.bound.beats(bound) {
            self.bound = bound;
        }
        self.witness.survives("a bound", |known| !known.beats(self.bound.or_better(self.worth)));
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.enough.is_some_and(|it| !it.beats(self.worth))
            || self.bound.gain < 0
            || !self.bound.beats(self.worth)
    }
}
