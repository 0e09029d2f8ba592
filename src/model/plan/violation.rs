//! A rule that a menu breaks, and the words for that.

use crate::model::problem::Problem;
use crate::model::refusal::{Location, entry};
use crate::model::rules::{Block, Course, DayRule, Pair, Quota, Rules, Share, Total};
use crate::model::values::{Amount, Count, Days, DishId, Interval, Money, Percent, Phrase};

/// Days count from 0.
#[derive(Clone, Debug)]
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
    /// For the first such day of the dish.
    RepeatTooSoon {
        dish: DishId,
        day: usize,
        gap: u32,
        rule: Phrase,
    },
    MissedCourse {
        course: &'a Course,
        day: usize,
        servings: u32,
    },
    NotInCourse {
        dish: DishId,
        course: &'a Course,
        day: usize,
    },
    NotAllowedOnDay {
        dish: DishId,
        day: usize,
        rule: &'a DayRule,
    },
    MissingOnDay {
        dish: DishId,
        day: usize,
        rule: &'a DayRule,
    },
    TooFewOnDay {
        day: usize,
        servings: u32,
        rule: &'a DayRule,
    },
    /// For the first such day of the quota.
    TagTooSoon {
        quota: &'a Quota,
        day: usize,
        gap: u32,
        min_gap: u32,
    },
    MissedQuota {
        quota: &'a Quota,
        block: Block,
        servings: u32,
    },
    MissedTotal {
        total: &'a Total,
        block: &'a Block,
        sum: Amount,
    },
    MissedShare {
        total: &'a Total,
        share: &'a Share,
        days: Interval,
        /// `None` where the other sum is 0.
        percent: Option<f64>,
        bound: Percent,
        is_below: bool,
    },
    /// For the first such dish of the day.
    MissingPartner {
        pair: &'a Pair,
        dish: DishId,
        day: usize,
    },
}

impl Violation<'_> {
    pub(crate) fn is_soft(&self) -> bool {
        matches!(self, Self::MissedTotal { total, .. } if total.is_soft)
    }

    /// Whether a count or a sum is too small, rather than too large.
    pub(crate) fn is_below(&self) -> bool {
        match self {
            Self::MissedCourse { course, day, servings } => {
                servings < course.servings_on(*day).start()
            }
            Self::MissedQuota { block, servings, .. } => i64::from(*servings) < block.min,
            Self::MissedTotal { block, sum, .. } => *sum < Amount::signed(block.min),
            Self::MissedShare { is_below, .. } => *is_below,
            _ => false,
        }
    }

    /// The rule of `problem` that is broken.
    pub(crate) fn rule(&self, problem: &Problem) -> Location {
        let Rules { courses, day_rules, quotas, totals, pairs, .. } = &problem.rules;
        match *self {
            Self::OverBudget { .. } => Location::Budget,
            Self::TooFewServings { dish, .. } => Location::Dish(dish, "min_servings"),
            Self::TooManyServings { dish, .. } => Location::Dish(dish, "max_servings"),
            Self::RepeatTooSoon { dish, .. } => problem.gap_rule(dish),
            Self::MissedCourse { course, day, .. } if course.skipped[day] => {
                let index = courses.element_offset(course).expect("it is one of them");
                let skip = day_rules.iter().position(|rule| rule.skips && rule.holds(day, index));
                Location::Entry("day_rules", skip.expect("a rule skips it"))
            }
            Self::MissedCourse { course, .. } | Self::NotInCourse { course, .. } => {
                entry("courses", courses, course)
            }
            Self::NotAllowedOnDay { rule, .. }
            | Self::MissingOnDay { rule, .. }
            | Self::TooFewOnDay { rule, .. } => entry("day_rules", day_rules, rule),
            Self::TagTooSoon { quota, .. } | Self::MissedQuota { quota, .. } => {
                entry("quotas", quotas, quota)
            }
            Self::MissedTotal { total, .. } | Self::MissedShare { total, .. } => {
                entry("totals", totals, total)
            }
            Self::MissingPartner { pair, .. } => entry("pairs", pairs, pair),
        }
    }

    /// The days on which it is broken, unless it is a rule on the plan as such.
    pub(crate) fn days(&self) -> Option<Interval> {
        match *self {
            Self::OverBudget { .. }
            | Self::TooFewServings { .. }
            | Self::TooManyServings { .. } => None,
            Self::RepeatTooSoon { day, .. }
            | Self::MissedCourse { day, .. }
            | Self::NotInCourse { day, .. }
            | Self::NotAllowedOnDay { day, .. }
            | Self::MissingOnDay { day, .. }
            | Self::TooFewOnDay { day, .. }
            | Self::MissingPartner { day, .. }
            | Self::TagTooSoon { day, .. } => Some((day..day + 1).into()),
            Self::MissedQuota { ref block, .. } => Some(block.days),
            Self::MissedTotal { block, .. } => Some(block.days),
            Self::MissedShare { days, .. } => Some(days),
        }
    }

    pub(crate) fn dish(&self) -> Option<DishId> {
        match *self {
            Self::TooFewServings { dish, .. }
            | Self::TooManyServings { dish, .. }
            | Self::RepeatTooSoon { dish, .. }
            | Self::NotInCourse { dish, .. }
            | Self::NotAllowedOnDay { dish, .. }
            | Self::MissingPartner { dish, .. }
            | Self::MissingOnDay { dish, .. } => Some(dish),
            _ => None,
        }
    }

    /// With the numbers.
    pub(crate) fn phrase(&self) -> Phrase {
        let on = Days::one;
        let served = |it: u32| Count(it, "serving");
        let (dish, text) = match *self {
            Self::OverBudget { cost, budget } => {
                (None, format!("over budget: the menu costs {cost}, and the budget is {budget}"))
            }
            Self::TooFewServings { dish, servings, min } => {
                (Some(dish), format!("it has {}, but min_servings is {min}", served(servings)))
            }
            Self::TooManyServings { dish, servings, max } => {
                (Some(dish), format!("it has {}, but max_servings is {max}", served(servings)))
            }
            Self::RepeatTooSoon { dish, day, gap: 0, .. } => {
                (Some(dish), format!("cooked twice on {}", on(day)))
            }
            Self::RepeatTooSoon { dish, day, gap, ref rule } => {
                let text = format!("cooked on {} at a gap of {gap}, but ", on(day));
                return Phrase::about(dish).text(text).then(rule);
            }
            Self::MissedCourse { course, day, servings } => {
                let rule = match self.is_below() {
                    _ if course.skipped[day] => "a day rule skips it".to_owned(),
                    true => format!("min_servings is {}", course.min),
                    false => format!("max_servings is {}", course.max),
                };
                (
                    None,
                    format!(
                        "course {}: {} has {}, but {rule}",
                        course.name,
                        on(day),
                        served(servings)
                    ),
                )
            }
            Self::NotInCourse { dish, course, day } => (
                Some(dish),
                format!("served as {} on {}, but it lacks that tag", course.name, on(day)),
            ),
            Self::NotAllowedOnDay { dish, day, rule } => {
                return Phrase::about(dish)
                    .text(format_args!("cooked on {}, but not allowed by ", on(day)))
                    .then(&rule.name);
            }
            Self::MissingOnDay { dish, day, rule } => {
                return Phrase::about(dish)
                    .text(format_args!("missing on {}, but demanded by ", on(day)))
                    .then(&rule.name);
            }
            Self::TooFewOnDay { day, servings, rule } => {
                let text =
                    format!("{} has {} in the course, too few for ", on(day), served(servings));
                return Phrase::from(text).then(&rule.name);
            }
            Self::TagTooSoon { quota, day, gap, min_gap } => (
                None,
                format!(
                    "quota {}: {} has it at a gap of {gap}, but min_gap is {min_gap}",
                    quota.name,
                    on(day)
                ),
            ),
            Self::MissedQuota { quota, ref block, servings } => {
                let period = quota.in_any_days.map_or(String::new(), |_| quota.period());
                let rule = match (self.is_below(), Count(block.lacking, "day")) {
                    (is_below, _) if let Some(earlier) = block.earlier => {
                        let (field, stated) = if is_below {
                            ("min_servings", quota.min)
                        } else {
                            ("max_servings", quota.max)
                        };
                        format!(
                            "{field} is {stated}{period}, and that run has {earlier} in history"
                        )
                    }
                    (false, _) => format!("max_servings is {}{period}", quota.max),
                    (true, Count(0, _)) => format!("min_servings is {}{period}", quota.min),
                    (true, lacking) => {
                        format!(
                            "min_servings {} asks for {} in a block that lacks {lacking}",
                            quota.min, block.min
                        )
                    }
                };
                (
                    None,
                    format!(
                        "quota {}: {} {}, but {rule}",
                        quota.name,
                        Days(block.days).having(),
                        served(servings)
                    ),
                )
            }
            Self::MissedTotal { total, block, sum } => {
                let days = Days(block.days);
                let bound = total.bound_in_words(block, 0, self.is_below());
                (None, format!("total {}: {} {sum}, but {bound}", total.name, days.having()))
            }
            Self::MissedShare { total, share, days, percent, bound, is_below } => {
                let found = match percent {
                    Some(percent) => format!("{percent}% of {}", share.name),
                    None => format!("some, and no {}", share.name),
                };
                let field = if is_below { "min" } else { "max" };
                (
                    None,
                    format!(
                        "total {}: {} {found}, but {field} is {bound}",
                        total.title(),
                        Days(days).having()
                    ),
                )
            }
            Self::MissingPartner { pair, dish, day } => (
                Some(dish),
                format!(
                    "it has the tag {}, but {} has nothing with {}",
                    pair.name,
                    on(day),
                    pair.partner_names
                ),
            ),
        };
        dish.map_or_else(Phrase::default, Phrase::about).text(text)
    }
}
