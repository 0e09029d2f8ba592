//! What one search is asked.

use crate::model::{DishId, Plan, Problem, Stretch};

/// The rules and the aims of a problem, under what has been conceded so far.
#[derive(Clone, Copy)]
pub(crate) struct Trial<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) stretch: &'a Stretch,
    /// For an edit: no menu has fewer changes than this, as is proved already.
    pub(crate) least_changes: u32,
    /// And a menu with more than this is not wanted.
    pub(crate) most_changes: Option<u32>,
}

impl<'a> Trial<'a> {
    /// Under the rules as they were stated.
    pub(crate) fn of(problem: &'a Problem) -> Self {
        Self::stretched(problem, &Stretch::NONE)
    }

    pub(crate) fn stretched(problem: &'a Problem, stretch: &'a Stretch) -> Self {
        Self { problem, stretch, least_changes: 0, most_changes: None }
    }

    /// Whether a menu with a dish for each place keeps the rules and the budget.
    pub(crate) fn is_kept_by(self, menu: &[DishId]) -> bool {
        let plan = Plan::score(self.problem, menu);
        plan.violations_at(self.problem, self.stretch).is_empty()
            && self.most_changes.is_none_or(|most| plan.changes(self.problem) <= Some(most))
    }

    /// Holds a menu against the model's review, which works on real days and knows nothing of the
    /// searches' sums.
    ///
    /// # Panics
    /// It breaks a rule or the budget. That is a bug, and must not become an answer.
    pub(crate) fn reviewed(self, menu: &[DishId]) -> Plan {
        assert_eq!(menu.len(), self.problem.places());
        let plan = Plan::score(self.problem, menu);
        if let Some(violation) = plan.violations_at(self.problem, self.stretch).listed().next() {
            panic!("the solver's menu fails its review: {}", violation.phrase());
        }
        plan
    }
}
