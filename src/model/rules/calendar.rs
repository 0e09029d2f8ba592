//! What the rules that name days mean.

use fixedbitset::FixedBitSet;

use super::{Course, Rules};
use crate::model::problem::Problem;
use crate::model::values::{DishId, Interval, Phrase};

/// On these days, only these dishes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DayRule {
    /// Counted from 0.
    pub(crate) days: FixedBitSet,
    /// The position of the one course that it holds for.
    pub(crate) course: Option<usize>,
    /// By index.
    pub(crate) dishes: FixedBitSet,
    /// One of the course's servings. Without courses, that is the only one of `dishes` instead.
    pub(crate) lock: Option<DishId>,
    pub(crate) skips: bool,
    /// The fewest servings of the course. 0 asks for nothing.
    pub(crate) min_servings: u32,
    /// For a message.
    pub(crate) name: Phrase,
}

impl DayRule {
    /// Those of `days` on which some of the `rules` skips the course at this position.
    pub(in crate::model) fn skipped_days(rules: &[Self], course: usize, days: u32) -> FixedBitSet {
        let mut skipped = FixedBitSet::with_capacity(days as usize);
        let skips = rules.iter().filter(|it| it.skips && it.course.is_none_or(|own| own == course));
        skips.for_each(|rule| skipped.union_with(&rule.days));
        skipped
    }

    pub(crate) fn holds(&self, day: usize, course: usize) -> bool {
        self.days[day] && self.course.is_none_or(|own| own == course)
    }
}

/// Days, counted from 0, in which a quota's count or a total's sum is from `min` to `max`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) days: Interval,
    /// By how many days it is short: closed ones and those beyond the plan, or for a run, the open days
    /// that the history and the plan together do not have.
    pub(crate) lacking: u32,
    pub(crate) min: i64,
    pub(crate) max: Option<i64>,
    /// Of a run that begins in the history: its servings there, which the bounds leave out.
    pub(crate) earlier: Option<u32>,
}

impl Block {
    pub(crate) fn holds(&self, sum: i64) -> bool {
        self.min <= sum && self.max.is_none_or(|max| sum <= max)
    }

    /// The blocks of a plan of `days`, with no bounds yet.
    pub(in crate::model) fn all(
        days: u32,
        courses: &[Course],
        per_days: Option<u32>,
    ) -> impl Iterator<Item = Self> {
        let end = days as usize;
        let period = per_days.unwrap_or(days) as usize;
        let is_open = |&day: &usize| is_open(courses, day);
        (0..end).step_by(period).map(move |first| {
            let days = first..end.min(first + period);
            let lacking =
                per_days.map_or(0, |period| period - days.clone().filter(is_open).count() as u32);
            Self { days: days.into(), lacking, min: 0, max: None, earlier: None }
        })
    }
}

fn is_open(courses: &[Course], day: usize) -> bool {
    courses.is_empty() || courses.iter().any(|it| !it.skipped[day])
}

impl Rules {
    /// Whether some course is served.
    pub(in crate::model) fn is_open(&self, day: usize) -> bool {
        is_open(&self.courses, day)
    }

    /// The first rule that needs the calendar's searches.
    pub(in crate::model) fn calendar_rule(&self) -> Option<Phrase> {
        let total = self.totals.iter().enumerate().find_map(|(index, total)| {
            let field =
                total.per_days.map(|_| "per_days").or(total.share.as_ref().map(|_| "percent_of"));
            Some(format!("/totals/{index} has {}", field?))
        });
        let quota = self.quotas.iter().enumerate().find_map(|(index, quota)| {
            let fields = [
                (quota.per_days, "per_days"),
                (quota.in_any_days, "in_any_days"),
                (quota.min_gap, "min_gap"),
            ];
            let (_, field) = fields.into_iter().find(|it| it.0.is_some())?;
            Some(format!("/quotas/{index} has {field}"))
        });
        Some(match () {
            _ if !self.courses.is_empty() => "the request has courses".into(),
            _ if !self.day_rules.is_empty() => "the request has day_rules".into(),

            _ if let Some(dish) = self.odd_gap => {
                Phrase::default().dish(dish).text(" has its own min_gap")
            }
            _ => total.or(quota)?.into(),
        })
    }
}

impl Problem {
    pub(crate) fn has_calendar(&self) -> bool {
        self.rules.calendar_rule().is_some() || self.aims.calendar_aim().is_some()
    }
}
