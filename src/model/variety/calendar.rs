//! What the rules that name days mean.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::rules::Quota;
use crate::model::{DishId, Phrase, Problem};

/// On these days, only these dishes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DayRule {
    /// Counted from 0.
    pub(crate) days: FixedBitSet,
    /// By index.
    pub(crate) dishes: FixedBitSet,
    /// For a message.
    pub(crate) name: Phrase,
}

/// Days, counted from 0, in which a quota's count or a total's sum is from `min` to `max`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) days: Range<usize>,
    pub(crate) min: i64,
    pub(crate) max: i64,
}

/// From day 1. The last may be short.
pub(super) fn blocks(days: u32, period: u32) -> impl Iterator<Item = Range<usize>> {
    let (days, period) = (days as usize, period as usize);
    (0..days).step_by(period).map(move |first| first..days.min(first + period))
}

impl Quota {
    /// The days that a short last block lacks count as having the tag for its minimum.
    pub(crate) fn blocks(&self, days: u32) -> impl Iterator<Item = Block> {
        let period = self.per_days.unwrap_or(days);
        blocks(days, period).map(move |days| {
            let lacking = i64::from(period) - days.len() as i64;
            Block { min: (self.min - lacking).max(0), max: self.max, days }
        })
    }

    pub(crate) fn gap(&self) -> usize {
        self.min_gap.unwrap_or(1) as usize
    }

    pub(crate) fn names_days(&self) -> bool {
        self.per_days.or(self.min_gap).is_some()
    }
}

impl Problem {
    /// Whether the order of the days can break a rule other than one gap for all dishes.
    pub(crate) fn has_calendar(&self) -> bool {
        !self.rules.day_rules.is_empty()
            || self.gaps_differ()
            || self.rules.totals.iter().any(|total| total.per_days.is_some())
            || self.rules.quotas.iter().any(Quota::names_days)
    }

    /// The last day of the history with the tag of this quota, where yesterday is -1, if it is
    /// within the quota's gap.
    pub(crate) fn last_tagged(&self, quota: usize) -> Option<i32> {
        let has_tag =
            |day: &Option<DishId>| day.is_some_and(|it| self.counts_for(it) >> quota & 1 == 1);
        let mut recent = self.history.iter().rev().take(self.rules.quotas[quota].gap() - 1);
        recent.position(has_tag).map(|before| -1 - before as i32)
    }

    /// The dishes that the day rules leave for a day.
    pub(crate) fn dishes_on(&self, day: usize) -> FixedBitSet {
        let mut dishes = FixedBitSet::with_capacity(self.dishes.len());
        dishes.insert_range(..);
        let rules = self.rules.day_rules.iter().filter(|rule| rule.days[day]);
        rules.for_each(|rule| dishes.intersect_with(&rule.dishes));
        dishes
    }
}
