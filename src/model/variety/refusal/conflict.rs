//! Easier forms of a problem, by which the solver finds out why it has no menu, and the refusal.

use crate::model::range::MIN_GAP;
use crate::model::{
    Benefit, Count, Days, Dish, InvalidProblem, Money, Phrase, Place, Problem, Quota, Rules,
};

/// A rule that a conflict can name: a field of all dishes together, or one entry of a list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RuleId {
    MinGap,
    History,
    MinServings,
    MaxServings,
    Quota(usize),
    Day(usize),
    Total(usize),
}

impl RuleId {
    pub(super) const ON_DISHES: [Self; 4] =
        [Self::MinGap, Self::History, Self::MinServings, Self::MaxServings];
}

impl Problem {
    pub(crate) fn without_benefits(&self) -> Self {
        let mut problem = self.under(&self.rule_ids());
        problem.dishes.iter_mut().for_each(|dish| dish.benefit = Benefit::default());
        problem
    }

    pub(crate) fn without_costs(mut self) -> Self {
        self.dishes.iter_mut().for_each(|dish| dish.cost = Money::default());
        self
    }

    /// In order.
    fn rule_ids(&self) -> Vec<RuleId> {
        let is_stated = [
            self.has_gap(),
            !self.history.is_empty(),
            self.dishes.iter().any(|dish| dish.min_servings > 0),
            self.dishes.iter().any(|dish| dish.max_servings < self.days),
        ];
        let on_dishes = RuleId::ON_DISHES.into_iter().zip(is_stated).filter(|it| it.1);
        let quotas = (0..self.rules.quotas.len()).map(RuleId::Quota);
        let days = (0..self.rules.day_rules.len()).map(RuleId::Day);
        on_dishes
            .map(|(rule, _)| rule)
            .chain(quotas)
            .chain(days)
            .chain((0..self.rules.totals.len()).map(RuleId::Total))
            .collect()
    }

    /// With only these of its rules, which must be in order, and without what no rule reads.
    pub(super) fn under(&self, kept: &[RuleId]) -> Self {
        let (is_kept, own) = (|rule| kept.binary_search(&rule).is_ok(), &self.rules);
        let [gap, history, min, max] = RuleId::ON_DISHES.map(is_kept);
        let dish = |dish: &Dish| Dish {
            min_servings: if min { dish.min_servings } else { 0 },
            max_servings: if max { dish.max_servings } else { u32::MAX },
            ..*dish
        };
        // A quota keeps its position, by which the dishes know it.
        let quota = |(index, quota): (usize, &Quota)| match is_kept(RuleId::Quota(index)) {
            true => quota.clone(),
            false => Quota::on(String::new()),
        };
        let day_rules = own.day_rules.iter().zip(0..).filter(|it| is_kept(RuleId::Day(it.1)));
        let totals = own.totals.iter().zip(0..).filter(|it| is_kept(RuleId::Total(it.1)));
        let rules = Rules {
            min_gap: if gap { own.min_gap } else { 1 },
            gaps: if gap { own.gaps.clone() } else { Vec::new() },
            quotas: own.quotas.iter().enumerate().map(quota).collect(),
            counts_for: own.counts_for.clone(),
            day_rules: day_rules.map(|(rule, _)| rule.clone()).collect(),
            totals: totals.map(|(total, _)| total.clone()).collect(),
            ..Rules::NONE
        };
        let recent = if history { MIN_GAP.max as usize } else { 0 };
        let history = self.history[self.history.len().saturating_sub(recent)..].to_vec();
        Self { dishes: self.dishes.iter().map(dish).collect(), history, rules, ..*self }.completed()
    }

    /// A deletion filter: rules are left out, from the last on, and stay out if the rest still
    /// conflict. So if `is_possible` fails, what is left is a conflict still.
    pub(super) fn cut_down<E>(
        &self,
        rules: &mut Vec<RuleId>,
        mut is_possible: impl FnMut(&Self) -> Result<bool, E>,
    ) -> Result<(), E> {
        // The rules from `needed` on each play a part. Of the others, it tries to drop `stride` at
        // once.
        let (mut needed, mut stride) = (rules.len(), 1);
        while needed > 0 {
            let dropped = needed.saturating_sub(stride)..needed;
            let rest = [&rules[..dropped.start], &rules[dropped.end..]].concat();
            match is_possible(&self.under(&rest))? {
                false => (*rules, needed, stride) = (rest, dropped.start, 2 * stride),
                true if dropped.len() == 1 => needed -= 1,
                true => stride = dropped.len() / 2,
            }
        }
        Ok(())
    }

    /// The refusal of a problem that has no menu. Each rule that it names plays a part, unless
    /// `has_menu` fails. If the blocks of `void_day` alone leave no menu, it speaks of those.
    pub(crate) fn conflict<E>(
        mut self,
        void_day: Option<usize>,
        mut has_menu: impl FnMut(&Self) -> Result<bool, E>,
    ) -> InvalidProblem {
        let mut focused = self.clone();
        focused.rules.totals.iter_mut().for_each(|total| total.focus = void_day);
        let has_blocks = self.rules.totals.iter().any(|total| total.per_days.is_some());
        let focus = void_day.filter(|_| has_blocks && matches!(has_menu(&focused), Ok(false)));
        if focus.is_some() {
            self = focused;
        }
        let mut rules = self.rule_ids();
        let is_minimal = self.cut_down(&mut rules, has_menu).is_ok();
        let place = match rules.last() {
            Some(RuleId::Total(_)) => Place::Totals,
            Some(RuleId::Day(_)) => Place::DayRules,
            Some(RuleId::Quota(_)) => Place::Quotas,
            _ => Place::Dishes,
        };
        let doubt = if is_minimal {
            ""
        } else {
            "; the limit came before this list was cut down, so it may hold more than is needed"
        };
        let block = |rule: &RuleId| match *rule {
            RuleId::Total(index) if self.rules.totals[index].per_days.is_some() => {
                self.rules.totals[index]
                    .blocks(self.days)
                    .find(|it| focus.is_some_and(|day| it.days.contains(&day)))
            }
            _ => None,
        };
        let days = rules
            .iter()
            .filter_map(block)
            .map(|it| it.days)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let why = match days {
            Some(days) => format!("no menu can fill {} under these rules together: ", Days(days)),
            None => format!("no menu of {} meets these rules together: ", Count(self.days, "day")),
        };
        InvalidProblem::new(place, Phrase::from(why).then(&self.list(&rules)).text(doubt))
    }

    pub(super) fn list(&self, rules: &[RuleId]) -> Phrase {
        let describe = |rule: &RuleId| match *rule {
            RuleId::MinGap if self.gaps_differ() => "the dishes' min_gap".into(),
            RuleId::MinGap => format!("min_gap {}", self.rules.min_gap).into(),
            RuleId::History => "history".into(),
            RuleId::MinServings => "the dishes' min_servings".into(),
            RuleId::MaxServings => "the dishes' max_servings".into(),
            RuleId::Quota(index) => self.describe(&self.rules.quotas[index]).into(),
            RuleId::Total(index) => self.rules.totals[index].to_string().into(),
            RuleId::Day(index) => self.rules.day_rules[index].name.clone(),
        };
        Phrase::default().list(rules.iter().map(describe), ", ")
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
            quota.tag,
            if parts.is_empty() { "any number".into() } else { parts.join(", ") }
        )
    }
}
