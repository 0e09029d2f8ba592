//! What the rules that name days mean.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::model::{Course, Quota, Rules};
use crate::model::{DishId, Gap, Phrase, Problem};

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
    pub(crate) fn holds(&self, day: usize, course: usize) -> bool {
        self.days[day] && self.course.is_none_or(|own| own == course)
    }
}

/// Days, counted from 0, in which a quota's count or a total's sum is from `min` to `max`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) days: Range<usize>,
    /// Of its `per_days`, those that are closed or beyond the plan.
    pub(crate) lacking: u32,
    pub(crate) min: i64,
    pub(crate) max: Option<i64>,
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
        let is_open =
            |&day: &usize| courses.is_empty() || courses.iter().any(|it| !it.skipped[day]);
        (0..end).step_by(period).map(move |first| {
            let days = first..end.min(first + period);
            let lacking =
                per_days.map_or(0, |period| period - days.clone().filter(is_open).count() as u32);
            Self { days, lacking, min: 0, max: None }
        })
    }
}

impl Quota {
    /// Each day that a block lacks counts as one serving for its minimum. A block with no open day
    /// has no bounds.
    pub(crate) fn blocks(&self, problem: &Problem) -> impl Iterator<Item = Block> {
        Block::all(problem.days, &problem.rules.courses, self.per_days).map(|block| {
            if self.per_days == Some(block.lacking) {
                return block;
            }
            let min = (self.min - i64::from(block.lacking)).max(0);
            Block { min, max: Some(self.max), ..block }
        })
    }

    pub(crate) fn gap(&self, problem: &Problem) -> Gap {
        self.min_gap.map_or(Gap::NONE, |days| Gap::new(days, problem.rules.width()))
    }
}

impl Rules {
    /// The first rule that needs the calendar's searches.
    pub(in crate::model) fn calendar_rule(&self) -> Option<Phrase> {
        let total = self.totals.iter().position(|it| it.per_days.is_some());
        let quota = self.quotas.iter().position(|it| it.per_days.or(it.min_gap).is_some());
        Some(match () {
            _ if !self.courses.is_empty() => "the request has courses".into(),
            _ if !self.day_rules.is_empty() => "the request has day_rules".into(),

            _ if let Some(dish) = self.odd_gap => {
                Phrase::default().dish(dish).text(" has its own min_gap")
            }
            _ if let Some(index) = total => format!("/totals/{index} has per_days").into(),
            _ if self.quotas[quota?].per_days.is_some() => {
                format!("/quotas/{} has per_days", quota?).into()
            }
            _ => format!("/quotas/{} has min_gap", quota?).into(),
        })
    }
}

impl Problem {
    pub(crate) fn has_calendar(&self) -> bool {
        self.rules.calendar_rule().is_some() || self.aims.calendar_aim().is_some()
    }

    /// As [`History::last_cooked`](crate::model::History::last_cooked), for the tag of this quota.
    pub(crate) fn last_tagged(&self, quota: usize) -> i32 {
        let tagged = self.dishes().filter(|it| self.counts_for(it.0) >> quota & 1 == 1);
        tagged.map(|it| self.history.last_cooked(it.0)).max().unwrap_or(i32::MIN)
    }
}
