//! The best menu so far, and the best that is not yet ruled out.

use std::rc::Rc;

use super::priority::{Ends, Priorities};
use crate::model::{DishId, Percent, Problem, Tolerance};
use crate::solver::control::witness::Witness;
use crate::solver::outcome::merit::{Aim, Merit};

/// Some ways to fill any of these `days`, each of which keeps a day's own rules.
pub(crate) struct DayTrays {
    pub(crate) days: Vec<usize>,
    /// Tray after tray, with a dish for each place of a day.
    pub(crate) dishes: Vec<DishId>,
}

/// Invariant: no menu beats both `cutoff` and `bound`. `None` stands below every merit.
pub(crate) struct Standing<'a> {
    pub(super) problem: &'a Problem,
    pub(crate) budget: i64,
    /// No menu has more of any aim.
    pub(crate) ceiling: Merit,
    pub(crate) menu: Option<Vec<DishId>>,
    /// Only a menu that beats this is wanted. Once there is a menu, it is the merit of that.
    pub(crate) cutoff: Option<Merit>,
    pub(crate) bound: Option<Merit>,
    /// A place that no menu can fill, whatever it has outside that place's blocks.
    pub(crate) void_place: Option<usize>,
    /// How near to the bound a menu is good enough.
    pub(crate) within: Option<Percent>,
    /// What that becomes, once its steps have been taken.
    pub(crate) tolerance: Option<Tolerance>,
    pub(crate) priorities: Priorities,
    /// The trays of which good menus are likeliest to be made.
    pub(crate) trays: Rc<[DayTrays]>,
    /// A menu that would be better, but breaks a few rules.
    pub(crate) draft: Option<Vec<DishId>>,
    pub(crate) witness: Witness<Merit>,
}

impl<'a> Standing<'a> {
    pub(crate) fn new(problem: &'a Problem, budget: i64, ceiling: Merit) -> Self {
        Self {
            problem,
            budget,
            ceiling,
            menu: None,
            cutoff: None,
            bound: Some(ceiling),
            void_place: None,
            within: None,
            tolerance: None,
            priorities: Priorities::default(),
            trays: Rc::default(),
            draft: None,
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
            priorities: Priorities::default(),
            trays: Rc::default(),
            draft: None,
            witness: Witness::NONE,
            ..*self
        }
    }

    /// From now on, a menu is wanted only if it keeps at least `kept` places.
    pub(crate) fn demand_kept(&mut self, kept: i64) {
        self.demand_more_than(self.ceiling.with(Aim::Kept, kept - 1, self.ceiling));
    }

    /// The same for a menu that beats `merit`. There must be no menu yet.
    pub(crate) fn demand_more_than(&mut self, merit: Merit) {
        assert!(self.menu.is_none(), "the cutoff of a menu is its merit");
        self.cutoff = self.cutoff.max(Some(merit));
    }

    /// The menu must keep every rule but the budget.
    ///
    /// # Panics
    /// It beats the bound. That is a bug, and must not become an answer.
    pub(crate) fn offer(&mut self, menu: &[DishId]) {
        let merit = Merit::of(self.problem, menu);
        if -merit[Aim::Savings] <= self.budget && Some(merit) > self.cutoff {
            assert!(Some(merit) <= self.bound, "a menu beats a proved bound");
            self.cutoff = Some(merit);
            self.menu = Some(menu.to_vec());
        }
    }

    /// Notes that no menu beats both `bound` and the one in hand.
    pub(crate) fn lower_bound_to(&mut self, bound: Option<Merit>) {
        self.bound = self.bound.min(bound.max(self.cutoff));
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
        Ends { cutoff: self.cutoff, bound: self.bound }
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.bound <= self.cutoff
    }

    /// Whether it is proved, or has a menu that is near enough.
    pub(crate) fn is_done(&self) -> bool {
        let ends = self.cutoff.zip(self.bound);
        let is_near = |((own, bound), within): ((Merit, Merit), Percent)| {
            own.as_shown(self.problem).is_near(bound.as_shown(self.problem), within)
        };
        self.is_proved() || self.menu.is_some() && ends.zip(self.within).is_some_and(is_near)
    }
}
