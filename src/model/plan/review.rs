//! Holds a menu that someone else made against the rules and against the best one.

use std::collections::BTreeMap;
use std::fmt;
use std::mem::replace;

use super::{Day, Plan};
use crate::model::{Amount, Block, DayRule, DishId, Money, Phrase, Problem, Quota, Total};

/// A rule that a menu breaks.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Violation<'a> {
    OverBudget {
        cost: Money,
        budget: Money,
    },
    TooFewServings {
        dish: DishId,
        servings: u32,
        min: u32,
    },
    TooManyServings {
        dish: DishId,
        servings: u32,
        max: u32,
    },
    /// For the first such day of the dish, counted from 1.
    RepeatTooSoon {
        dish: DishId,
        day: u32,
        gap: u32,
        min_gap: u32,
    },
    NotAllowedOnDay {
        dish: DishId,
        day: u32,
        rule: &'a DayRule,
    },
    /// For the first such day of the quota.
    TagTooSoon {
        quota: &'a Quota,
        day: u32,
        gap: u32,
    },
    BelowQuota(Miss<&'a Quota>),
    AboveQuota(Miss<&'a Quota>),
    BelowTotal(Miss<&'a Total>),
    AboveTotal(Miss<&'a Total>),
}

/// The count or the sum in one block of a rule, and the bound that it misses.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Miss<R> {
    rule: R,
    /// The first and the last, counted from 1.
    days: [usize; 2],
    sum: i64,
    limit: i64,
}

/// How a menu that keeps the rules falls short of the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortfall {
    LessBenefit,
    HigherCost,
}

impl Plan {
    pub(crate) fn violations<'a>(&self, problem: &'a Problem) -> Vec<Violation<'a>> {
        let mut violations = Vec::new();
        if self.cost > problem.budget {
            violations.push(Violation::OverBudget { cost: self.cost, budget: problem.budget });
        }
        let mut servings = vec![0; problem.dishes.len()];
        self.days.iter().for_each(|day| servings[day.dish.index()] += 1);
        for ((dish, rules), servings) in problem.dishes().zip(servings) {
            let (min, max) = (rules.min_servings, rules.max_servings);
            if servings < min {
                violations.push(Violation::TooFewServings { dish, servings, min });
            } else if servings > max {
                violations.push(Violation::TooManyServings { dish, servings, max });
            }
        }
        if problem.has_gap() {
            violations.extend(self.early_repeats(problem));
        }
        // For each day, the first rule that it breaks.
        let mut forbidden = BTreeMap::new();
        for rule in &problem.rules.day_rules {
            for (day, dish) in rule.days.ones().map(|day| (day as u32 + 1, self.days[day].dish)) {
                if !rule.dishes[dish.index()] {
                    forbidden.entry(day).or_insert(Violation::NotAllowedOnDay { dish, day, rule });
                }
            }
        }
        violations.extend(forbidden.into_values());
        for index in 0..problem.rules.quotas.len() {
            self.review_quota(problem, index, &mut violations);
        }
        for rule in &problem.rules.totals {
            for Block { days, min, max } in rule.blocks(problem.days) {
                let sum =
                    self.days[days.clone()].iter().map(|it| rule.weights[it.dish.index()]).sum();
                let miss = |limit| Miss { rule, days: [days.start + 1, days.end], sum, limit };
                violations.extend((sum < min).then(|| Violation::BelowTotal(miss(min))));
                violations.extend((sum > max).then(|| Violation::AboveTotal(miss(max))));
            }
        }
        violations
    }

    fn review_quota<'a>(&self, problem: &'a Problem, index: usize, found: &mut Vec<Violation<'a>>) {
        let quota = &problem.rules.quotas[index];
        let has_tag = |&day: &usize| problem.counts_for(self.days[day].dish) >> index & 1 == 1;
        for Block { days, min, max } in quota.blocks(problem.days) {
            let servings = days.clone().filter(has_tag).count() as i64;
            let miss = |limit| Miss {
                rule: quota,
                days: [days.start + 1, days.end],
                sum: servings,
                limit,
            };
            found.extend((servings < min).then(|| Violation::BelowQuota(miss(min))));
            found.extend((servings > max).then(|| Violation::AboveQuota(miss(max))));
        }
        let mut last = problem.last_tagged(index);
        found.extend((0..self.days.len()).filter(has_tag).find_map(|day| {
            let gap = last.replace(day as i32)?.abs_diff(day as i32);
            (gap < quota.gap() as u32).then_some(Violation::TagTooSoon {
                quota,
                day: day as u32 + 1,
                gap,
            })
        }));
    }

    fn early_repeats<'a>(&self, problem: &Problem) -> impl Iterator<Item = Violation<'a>> {
        let mut last_cooked = problem.last_cooked();
        last_cooked.resize(problem.dishes.len(), i32::MIN);
        let mut is_reported = vec![false; problem.dishes.len()];
        self.days.iter().zip(0_i32..).filter_map(move |(&Day { dish, .. }, day)| {
            let gap = day.abs_diff(replace(&mut last_cooked[dish.index()], day));
            let min_gap = problem.gap(dish);
            let is_news = gap < min_gap && !replace(&mut is_reported[dish.index()], true);
            is_news.then_some(Violation::RepeatTooSoon { dish, day: day as u32 + 1, gap, min_gap })
        })
    }

    pub(crate) fn shortfall(&self, best: &Self) -> Option<Shortfall> {
        if self.benefit < best.benefit {
            Some(Shortfall::LessBenefit)
        } else {
            (self.cost > best.cost).then_some(Shortfall::HigherCost)
        }
    }
}

impl Violation<'_> {
    /// With the numbers.
    pub(crate) fn phrase(&self) -> Phrase {
        match self {
            Self::OverBudget { cost, budget } => {
                format!("over budget: the menu costs {cost}, and the budget is {budget}").into()
            }
            Self::TooFewServings { dish, servings, min } => Phrase::about(*dish)
                .text(format_args!("cooked on {servings} of the days, but min_servings is {min}")),
            Self::TooManyServings { dish, servings, max } => Phrase::about(*dish)
                .text(format_args!("cooked on {servings} of the days, but max_servings is {max}")),
            Self::RepeatTooSoon { dish, day, gap, min_gap } => Phrase::about(*dish).text(
                format_args!("cooked on day {day} at a gap of {gap}, but min_gap is {min_gap}"),
            ),
            Self::NotAllowedOnDay { dish, day, rule } => Phrase::about(*dish)
                .text(format_args!("cooked on day {day}, but not allowed by "))
                .then(&rule.name),
            Self::TagTooSoon { quota, day, gap } => {
                let (name, least) = (&quota.tag, quota.gap());
                format!("quota {name}: day {day} has it at a gap of {gap}, but min_gap is {least}")
                    .into()
            }
            Self::BelowQuota(miss) if miss.limit < miss.rule.min => {
                format!("{miss}, but this short block needs {}", miss.limit).into()
            }
            Self::BelowQuota(miss) => format!("{miss}, but min_servings is {}", miss.limit).into(),
            Self::AboveQuota(miss) => format!("{miss}, but max_servings is {}", miss.limit).into(),
            Self::BelowTotal(miss) => miss.phrase("need at least"),
            Self::AboveTotal(miss) => miss.phrase("may have at most"),
        }
    }
}

impl fmt::Display for Miss<&Quota> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule: quota, days: [first, last], sum: servings, .. } = self;
        match quota.per_days {
            Some(_) => {
                write!(f, "quota {}: {servings} of days {first} to {last} have it", quota.tag)
            }
            None => write!(f, "quota {}: {servings} of the days have it", quota.tag),
        }
    }
}

impl Miss<&Total> {
    fn phrase(&self, verb: &str) -> Phrase {
        let ([first, last], [sum, limit]) = (self.days, [self.sum, self.limit].map(Amount::signed));
        format!("total {}: days {first} to {last} have {sum}, but {verb} {limit}", self.rule.amount)
            .into()
    }
}
