//! Easier forms of a problem, by which the solver finds out why it has no menu, and the refusal.

use super::Quota;
use crate::model::{Benefit, InvalidProblem, Money, Place, Problem};

/// A rule that a conflict can name, by its position among its kind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RuleId {
    Quota(usize),
    Day(usize),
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
        let quotas = (0..self.rules.quotas.len()).map(RuleId::Quota);
        quotas.chain((0..self.rules.day_rules.len()).map(RuleId::Day)).collect()
    }

    /// With only these of its rules, which must be in order.
    pub(crate) fn under(&self, rules: &[RuleId]) -> Self {
        let mut problem = self.clone();
        let is_kept = |rule| rules.binary_search(&rule).is_ok();
        // A quota keeps its position, by which the dishes know it.
        for (index, quota) in problem.rules.quotas.iter_mut().enumerate() {
            if !is_kept(RuleId::Quota(index)) {
                *quota = Quota::on(String::new());
            }
        }
        let mut positions = (0..).map(RuleId::Day);
        problem.rules.day_rules.retain(|_| positions.next().is_some_and(is_kept));
        problem
    }

    /// The refusal of rules that no menu meets together. If `is_minimal`, each plays a part.
    pub(crate) fn conflict(&self, rules: &[RuleId], is_minimal: bool) -> InvalidProblem {
        let (place, kind) = match rules.last() {
            Some(RuleId::Day(_)) => (Place::DayRules, "rules"),
            _ => (Place::Quotas, "quotas"),
        };
        let doubt = if is_minimal {
            ""
        } else {
            "; the limit came before this list was cut down, so it may hold more than is needed"
        };
        let (days, others, list) = (self.days, self.other_rules(), self.list(rules));
        let why =
            format!("no menu of {days} days{others} meets these {kind} together: {list}{doubt}");
        InvalidProblem::new(place, why)
    }

    /// The refusal of rules that leave no dish for a day, counted from 0.
    pub(super) fn void_day(&self, day: usize, rules: &[RuleId]) -> InvalidProblem {
        let place =
            if let [RuleId::Day(only)] = *rules { Place::DayRule(only) } else { Place::DayRules };
        let (day, others, list) = (day + 1, self.other_rules(), self.list(rules));
        InvalidProblem::new(
            place,
            format!("no dish may fill day {day} of a menu{others} under {list}"),
        )
    }

    fn list(&self, rules: &[RuleId]) -> String {
        let describe = |rule: &RuleId| match *rule {
            RuleId::Quota(index) => self.describe(&self.rules.quotas[index]),
            RuleId::Day(index) => self.rules.day_rules[index].name.clone(),
        };
        rules.iter().map(describe).collect::<Vec<_>>().join(", ")
    }

    fn describe(&self, quota: &Quota) -> String {
        let numbers = quota.has_numbers().then(|| match (quota.min, quota.max) {
            (0, max) => format!("at most {max}"),
            (min, max) if min == max => format!("exactly {min}"),
            (min, max) if max >= self.days.into() => format!("at least {min}"),
            (min, max) => format!("{min} to {max}"),
        });
        let period = quota.per_days.map(|days| format!(" per {days} days")).unwrap_or_default();
        let gap = quota.min_gap.map(|gap| format!("min_gap {gap}"));
        let parts: Vec<String> = numbers.map(|it| it + &period).into_iter().chain(gap).collect();
        format!(
            "{} ({})",
            quota.name(),
            if parts.is_empty() { "any number".into() } else { parts.join(", ") }
        )
    }
}
