//! The best menu so far, and the best that is not yet ruled out.

use super::form::{Ends, Forms};
use crate::model::{DishId, Percent, Problem, Tolerance};
use crate::solver::control::witness::Witness;
use crate::solver::outcome::merit::{Aim, Merit};

/// Invariant: no menu beats both `reached` and `bound`. `None` stands below every merit.
pub(crate) struct Standing<'a> {
    pub(super) problem: &'a Problem,
    pub(crate) budget: i64,
    /// No menu has more of any aim.
    pub(crate) ceiling: Merit,
    pub(crate) menu: Option<Vec<DishId>>,
    /// The merit of that menu, or else a merit that every wanted menu beats.
    pub(crate) reached: Option<Merit>,
    pub(crate) bound: Option<Merit>,
    /// A place that no menu can fill, whatever it has outside that place's blocks.
    pub(crate) void_place: Option<usize>,
    /// How near to the bound a menu is good enough.
    pub(crate) within: Option<Percent>,
    /// What that becomes, once its steps have been taken.
    pub(crate) tolerance: Option<Tolerance>,
    pub(crate) forms: Forms,
    pub(crate) witness: Witness<Merit>,
}

impl<'a> Standing<'a> {
    pub(crate) fn new(problem: &'a Problem, budget: i64, ceiling: Merit) -> Self {
        Self {
            problem,
            budget,
            ceiling,
            menu: None,
            reached: None,
            bound: Some(ceiling),
            void_place: None,
            within: None,
            tolerance: None,
            forms: Forms::default(),
            witness: Witness::NONE,
        }
    }

    /// For a search of a part of the menus, in which only a better one is wanted.
    pub(crate) fn without_menu(&self) -> Self {
        Self {
            menu: None,
            void_place: None,
            within: None,
            tolerance: None,
            forms: Forms::default(),
            witness: Witness::NONE,
            ..*self
        }
    }

    /// The menu must keep every rule but the budget.
    ///
    /// # Panics
    /// It beats the bound. That is a bug, and must not become an answer.
    pub(crate) fn offer(&mut self, menu: &[DishId]) {
        let merit = Merit::of(self.problem, menu);
        if -merit[Aim::Savings] <= self.budget && Some(merit) > self.reached {
            assert!(Some(merit) <= self.bound, "a menu beats a proved bound");
            self.reached = Some(merit);
            self.menu = Some(menu.to_vec());
        }
    }

    /// Notes that no menu beats both `bound` and the one in hand.
    pub(crate) fn lower_bound_to(&mut self, bound: Option<Merit>) {
        self.bound = self.bound.min(bound.max(self.reached));
        self.witness.survives("a bound", |&known| Some(known) <= self.bound);
    }

    /// Notes that there is no menu at all.
    pub(crate) fn rule_out_all(&mut self) {
        assert!(self.menu.is_none(), "a menu beats a proved bound");
        self.lower_bound_to(None);
    }

    /// Applies the tolerance if the solve has taken its `steps`. Returns the steps until it does.
    pub(crate) fn apply_tolerance(&mut self, steps: u64) -> u64 {
        if let Some(due) = self.tolerance.take_if(|it| it.after_steps <= steps) {
            self.within = Some(due.percent);
        }
        self.tolerance.map_or(u64::MAX, |it| it.after_steps - steps)
    }

    pub(super) fn ends(&self) -> Ends {
        Ends { reached: self.reached, bound: self.bound }
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.bound <= self.reached
    }

    /// Whether it is proved, or has a menu that is near enough.
    pub(crate) fn is_done(&self) -> bool {
        let ends = self.reached.zip(self.bound).filter(|_| self.menu.is_some());
        let is_near = |((own, bound), within): ((Merit, Merit), Percent)| {
            own.as_shown(self.problem).is_near(bound.as_shown(self.problem), within)
        };
        self.is_proved() || ends.zip(self.within).is_some_and(is_near)
    }
}
