//! Easier forms of a problem, by which the solver finds out why it has no menu, and the refusal.

use crate::model::rules::SOFT_ADVICE;
use crate::model::{
    Aims, Count, Course, Days, Dish, History, InvalidProblem, Location, Pair, Phrase, Problem,
    Quota, Rules,
};

/// A rule that a conflict can name: a field of all dishes together, or one entry of a list.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::model) enum RuleId {
    /// That it has its `min_servings`.
    Course(usize),
    SharedGap,
    OwnGaps,
    History,
    MinServings,
    MaxServings,
    Cycle,
    Quota(usize),
    Pair(usize),
    Day(usize),
    Total(usize),
}

/// Why it is not known whether some rules leave a menu.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Undecided {
    /// It may be asked again in the next pass.
    ForNow,
    /// Nothing more is to be asked.
    ForGood,
}

impl RuleId {
    pub(in crate::model) const ON_DISHES: [Self; 5] =
        [Self::SharedGap, Self::OwnGaps, Self::History, Self::MinServings, Self::MaxServings];
}

impl Problem {
    /// In order.
    fn rule_ids(&self) -> Vec<RuleId> {
        let is_stated = [
            self.rules.usual_gap() > 1,
            self.rules.own_gaps.iter().any(|&gap| gap > Some(1)),
            !self.history.is_empty() || self.rules.quotas.iter().any(|it| !it.earlier.is_empty()),
            self.dishes.iter().any(|dish| dish.min_servings > 0),
            self.dishes.iter().any(|dish| (dish.max_servings as usize) < self.places()),
        ];
        let on_dishes = RuleId::ON_DISHES.into_iter().zip(is_stated).filter(|it| it.1);
        let quotas = (0..self.rules.quotas.len()).map(RuleId::Quota);
        let days = (0..self.rules.day_rules.len()).map(RuleId::Day);
        (0..self.rules.courses.len())
            .filter(|&index| self.rules.courses[index].min > 0)
            .map(RuleId::Course)
            .chain(on_dishes.map(|(rule, _)| rule))
            .chain(self.rules.cycle.map(|_| RuleId::Cycle))
            .chain(quotas)
            .chain((0..self.rules.pairs.len()).map(RuleId::Pair))
            .chain(days)
            .chain((0..self.rules.totals.len()).map(RuleId::Total))
            .collect()
    }

    /// With only these of its rules, which must be in order, and with no aims but
    /// those of its dishes.
    pub(in crate::model) fn under(&self, kept: &[RuleId]) -> Self {
        let is_kept = |rule| kept.binary_search(&rule).is_ok();
        let own = &self.rules;
        let [shared_gap, own_gaps, history, min, max] = RuleId::ON_DISHES.map(is_kept);
        let dish = |dish: &Dish| Dish {
            min_servings: if min { dish.min_servings } else { 0 },
            max_servings: if max { dish.max_servings } else { u32::MAX },
            ..*dish
        };
        // A quota keeps its position, by which the dishes know it.
        let quota = |(index, quota): (usize, &Quota)| match is_kept(RuleId::Quota(index)) {
            true if history => quota.clone(),
            true => Quota { earlier: Vec::new(), ..quota.clone() },
            false => Quota::IDLE,
        };
        let course = |(index, course): (usize, &Course)| Course {
            min: if is_kept(RuleId::Course(index)) { course.min } else { 0 },
            ..course.clone()
        };
        let day_rules = own.day_rules.iter().zip(0..).filter(|it| is_kept(RuleId::Day(it.1)));
        let totals = own.totals.iter().zip(0..).filter(|it| is_kept(RuleId::Total(it.1)));
        let pairs = own.pairs.iter().zip(0..).filter(|it| is_kept(RuleId::Pair(it.1)));
        let rules = Rules {
            shared_gap: if shared_gap { own.shared_gap } else { Some(1) },
            own_gaps: own
                .own_gaps
                .iter()
                .map(|gap| gap.map(|it| if own_gaps { it } else { 1 }))
                .collect(),
            courses: own.courses.iter().enumerate().map(course).collect(),
            quotas: own.quotas.iter().enumerate().map(quota).collect(),
            counts_for: own.counts_for.clone(),
            day_rules: day_rules.map(|(rule, _)| rule.clone()).collect(),
            totals: totals.map(|(total, _)| total.clone()).collect(),
            pairs: pairs.map(|(pair, _)| pair.clone()).collect(),
            cycle: own.cycle.filter(|_| is_kept(RuleId::Cycle)),
            ..Rules::NONE
        };
        let history = if history { self.history.clone() } else { History::default() };
        Self {
            dishes: self.dishes.iter().map(dish).collect(),
            history,
            rules,
            aims: Aims::NONE,
            ..*self
        }
        .completed()
    }

    /// A deletion filter: the `doubtful` rules are left out of `rules`, from the last on, and stay out
    /// if the rest still conflict. So what is left is a conflict still. Returns those for which
    /// `is_possible` had no answer.
    pub(in crate::model) fn cut_down(
        &self,
        rules: &mut Vec<RuleId>,
        mut doubtful: Vec<RuleId>,
        mut is_possible: impl FnMut(&Self) -> Result<bool, Undecided>,
    ) -> Vec<RuleId> {
        let mut undecided = Vec::new();
        // How many it tries to drop at once.
        let mut stride = 1;
        while !doubtful.is_empty() {
            let first = doubtful.len().saturating_sub(stride);
            let dropped = &doubtful[first..];
            let rest = rules.iter().copied().filter(|rule| dropped.binary_search(rule).is_err());
            let rest: Vec<RuleId> = rest.collect();
            match is_possible(&self.under(&rest)) {
                Ok(false) => {
                    *rules = rest;
                    doubtful.truncate(first);
                    stride *= 2;
                }
                Err(Undecided::ForGood) => break,
                _ if dropped.len() > 1 => stride = dropped.len() / 2,
                Ok(true) => doubtful.truncate(first),
                Err(Undecided::ForNow) => undecided.extend(doubtful.pop()),
            }
        }
        doubtful.extend(undecided.into_iter().rev());
        doubtful
    }

    /// The refusal of a problem that has no menu. Each rule that it names plays a part, unless
    /// `has_menu` gives up. That is told how often the rules have been gone through before. If the
    /// blocks of `void_day` alone leave no menu, the refusal speaks of those. The soft totals are wider
    /// by `stretch` percent.
    pub(crate) fn conflict(
        mut self,
        stretch: u8,
        void_day: Option<usize>,
        mut has_menu: impl FnMut(&Self, u32) -> Result<bool, Undecided>,
    ) -> InvalidProblem {
        let has_blocks = self.rules.totals.iter().any(|total| total.per_days.is_some());
        let is_void = |&day: &usize| matches!(has_menu(&self.clone().only_on(day), 0), Ok(false));
        let focus = void_day.filter(|_| has_blocks).filter(is_void);
        if let Some(day) = focus {
            self = self.only_on(day);
        }
        let mut rules = self.rule_ids();
        let mut doubtful = rules.clone();
        let mut pass = 0;
        let mut has_given_up = false;
        while !doubtful.is_empty() && !has_given_up {
            doubtful = self.cut_down(&mut rules, doubtful, |eased| {
                has_menu(eased, pass).inspect_err(|&it| has_given_up = it == Undecided::ForGood)
            });
            pass += 1;
        }
        let place = match rules.last() {
            Some(RuleId::Total(_)) => Location::Totals,
            Some(RuleId::Day(_)) => Location::DayRules,
            Some(RuleId::Pair(_)) => Location::Pairs,
            Some(RuleId::Quota(_)) => Location::Quotas,
            Some(RuleId::Cycle) => Location::Cycle,
            Some(RuleId::SharedGap) if self.rules.shared_gap.is_some() => Location::MinGap,
            Some(RuleId::SharedGap | RuleId::Course(_)) => Location::Courses,
            _ => Location::Dishes,
        };
        let doubt = if doubtful.is_empty() {
            ""
        } else {
            "; not every rule could be tried in time, so this list may hold more than is needed"
        };
        let block = |rule: &RuleId| match *rule {
            RuleId::Total(index) if self.rules.totals[index].per_days.is_some() => {
                self.rules.totals[index]
                    .blocks
                    .iter()
                    .find(|it| focus.is_some_and(|day| it.days.contains(day)))
            }
            _ => None,
        };
        let days = rules
            .iter()
            .filter_map(block)
            .map(|it| it.days.start..it.days.end)
            .reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        let why = match days {
            Some(days) => {
                format!("no menu can fill {} under these rules together: ", Days(days.into()))
            }
            None => format!("no menu of {} meets these rules together: ", Count(self.days, "day")),
        };
        let is_hard = |rule: &RuleId| matches!(*rule, RuleId::Total(it) if !self.rules.totals[it].is_soft && self.rules.totals[it].ratio.is_none());
        let advice = if rules.iter().any(is_hard) { SOFT_ADVICE } else { "" };
        InvalidProblem::new(
            place,
            Phrase::from(why).then(&self.list(&rules, stretch)).text(doubt).text(advice),
        )
    }

    pub(in crate::model) fn list(&self, rules: &[RuleId], stretch: u8) -> Phrase {
        let describe = |rule: &RuleId| match *rule {
            RuleId::Course(index) => {
                let Course { name, min, max, .. } = &self.rules.courses[index];
                format!("course {name} ({}{min} a day)", if min < max { "at least " } else { "" })
                    .into()
            }
            RuleId::SharedGap => match self.rules.shared_gap {
                Some(gap) => format!("min_gap {gap}").into(),
                None => {
                    format!("min_gap {} (the default with courses)", self.rules.usual_gap()).into()
                }
            },
            RuleId::OwnGaps => "the dishes' min_gap".into(),
            RuleId::History => "history".into(),
            RuleId::Cycle => "cycle".into(),
            RuleId::Pair(index) => {
                let Pair { name, partner_names, .. } = &self.rules.pairs[index];
                format!("pair {name} (with {partner_names})").into()
            }
            RuleId::MinServings => "the dishes' min_servings".into(),
            RuleId::MaxServings => "the dishes' max_servings".into(),
            RuleId::Quota(index) => self.describe(&self.rules.quotas[index]).into(),
            RuleId::Total(index) => self.rules.totals[index].in_words(stretch).into(),
            RuleId::Day(index) => self.rules.day_rules[index].name.clone(),
        };
        let cited = |rule: &RuleId| Phrase::citing(describe(rule), self.location(*rule));
        Phrase::default().list(rules.iter().map(cited), ", ")
    }

    fn location(&self, rule: RuleId) -> Location {
        match rule {
            RuleId::Course(index) => Location::Entry("courses", index),
            RuleId::SharedGap if self.rules.shared_gap.is_some() => Location::MinGap,
            RuleId::SharedGap => Location::Courses,
            RuleId::OwnGaps | RuleId::MinServings | RuleId::MaxServings => Location::Dishes,
            RuleId::History => Location::History,
            RuleId::Cycle => Location::Cycle,
            RuleId::Pair(index) => Location::Entry("pairs", index),
            RuleId::Quota(index) => Location::Entry("quotas", index),
            RuleId::Day(index) => Location::Entry("day_rules", index),
            RuleId::Total(index) => Location::Entry("totals", index),
        }
    }

    fn describe(&self, quota: &Quota) -> String {
        let numbers = quota.has_numbers().then(|| match (quota.min, quota.max) {
            (0, max) => format!("at most {max}"),
            (min, max) if min == max => format!("exactly {min}"),
            (min, max) if max >= self.places() as i64 => format!("at least {min}"),
            (min, max) => format!("{min} to {max}"),
        });
        let period = quota.period();
        let gap = quota.min_gap.map(|gap| format!("min_gap {gap}"));
        let parts: Vec<String> = numbers.map(|it| it + &period).into_iter().chain(gap).collect();
        format!(
            "{} ({})",
            quota.name,
            if parts.is_empty() { "any number".into() } else { parts.join(", ") }
        )
    }
}
