//! Easier forms of a problem, by which the solver finds out why it has no menu, and the refusal.

use super::Quota;
use crate::model::{Benefit, InvalidProblem, Money, Place, Problem};

/// A rule that a conflict can name, by its position among its kind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RuleId {
    Quota(usize),
}

impl Problem {
    /// It also leaves out the tags, beyond what the rules have taken from them.
    pub(crate) fn without_benefits(&self) -> Self {
        let mut problem = self.clone();
        problem.dishes.iter_mut().for_each(|dish| dish.benefit = Benefit::default());
        problem.rules.tags = Vec::new();
        problem
    }

    pub(crate) fn without_costs(mut self) -> Self {
        self.dishes.iter_mut().for_each(|dish| dish.cost = Money::default());
        self
    }

    /// In order.
    pub(crate) fn rule_ids(&self) -> Vec<RuleId> {
        (0..self.rules.quotas.len()).map(RuleId::Quota).collect()
    }

    /// With only these of its rules, which must be in order.
    pub(crate) fn under(&self, rules: &[RuleId]) -> Self {
        let mut problem = self.clone();
        for (index, quota) in problem.rules.quotas.iter_mut().enumerate() {
            if rules.binary_search(&RuleId::Quota(index)).is_err() {
                (quota.min, quota.max) = (0, u32::MAX.into());
            }
        }
        problem
    }

    /// The refusal of rules that no menu meets together. If `is_minimal`, each plays a part.
    pub(crate) fn conflict(&self, rules: &[RuleId], is_minimal: bool) -> InvalidProblem {
        let describe = |&RuleId::Quota(index): &RuleId| self.describe(&self.rules.quotas[index]);
        let list = rules.iter().map(describe).collect::<Vec<_>>().join(", ");
        let doubt = if is_minimal {
            ""
        } else {
            "; the limit came before this list was cut down, so it may hold more than is needed"
        };
        let (days, others) = (self.days, self.other_rules());
        let why =
            format!("no menu of {days} days{others} meets these quotas together: {list}{doubt}");
        InvalidProblem::new(Place::Quotas, why)
    }

    fn describe(&self, quota: &Quota) -> String {
        match (quota.name(), quota.min, quota.max) {
            (name, 0, max) => format!("{name} (at most {max})"),
            (name, min, max) if min == max => format!("{name} (exactly {min})"),
            (name, min, max) if max >= self.days.into() => format!("{name} (at least {min})"),
            (name, min, max) => format!("{name} ({min} to {max})"),
        }
    }
}
