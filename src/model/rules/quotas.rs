//! Bounds on the servings that have a tag: on the whole plan, in each block, or in any run of days.

use super::{Block, Gap};
use crate::model::problem::Problem;
use crate::model::range::QUOTAS;
use crate::model::stated::{StatedQuota, quoted};
use crate::model::values::{Count, Interval, per, running_sums};

/// A bit for each quota.
pub(crate) type QuotaBits = u128;
const _: () = assert!(QUOTAS.max <= QuotaBits::BITS as u64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quota {
    /// Its tag, as a message shows it.
    pub(crate) name: String,
    pub(crate) min: i64,
    pub(crate) max: i64,
    pub(crate) per_days: Option<u32>,
    pub(crate) in_any_days: Option<u32>,
    pub(crate) min_gap: Option<u32>,
    /// For a run: its servings in the last open day of the history, in the last two, and so on.
    pub(in crate::model) earlier: Vec<i64>,
}

impl Quota {
    /// One that asks for nothing.
    pub(in crate::model) const IDLE: Self = Self {
        name: String::new(),
        min: 0,
        max: u32::MAX as i64,
        per_days: None,
        in_any_days: None,
        min_gap: None,
        earlier: Vec::new(),
    };

    pub(in crate::model) fn of(stated: &StatedQuota) -> Self {
        Self {
            name: quoted(&stated.tag),
            min: stated.min.unwrap_or(Self::IDLE.min),
            max: stated.max.unwrap_or(Self::IDLE.max),
            per_days: stated.per_days,
            in_any_days: stated.in_any_days,
            min_gap: stated.min_gap,
            earlier: Vec::new(),
        }
    }

    pub(in crate::model) fn has_numbers(&self) -> bool {
        self.min > 0 || self.max < u32::MAX.into()
    }

    /// Of a block or a run. `None` if it counts over the whole plan.
    pub(in crate::model) fn days(&self) -> Option<u32> {
        self.per_days.or(self.in_any_days)
    }

    /// Whether some number of servings in `places` would break it.
    pub(crate) fn binds(&self, places: usize) -> bool {
        self.min > 0 || self.max - self.earlier.last().unwrap_or(&0) < places as i64
    }

    /// A block with no open day has no bounds.
    pub(crate) fn blocks(&self, problem: &Problem) -> Vec<Block> {
        if let Some(length) = self.in_any_days {
            return self.runs(length as usize, problem);
        }
        let bounded = |block: Block| match self.per_days == Some(block.lacking) {
            true => block,
            false => Block {
                min: self.least_in(&block, problem.rules.rounds_down),
                max: Some(self.max),
                ..block
            },
        };
        Block::all(problem.days, &problem.rules.courses, self.per_days).map(bounded).collect()
    }

    /// Each day beyond the plan's end counts as one serving. Of the rest, a block has the part that
    /// its open days give.
    fn least_in(&self, block: &Block, rounds_down: bool) -> i64 {
        let days = block.days.len() as u64;
        let beyond = self.per_days.map_or(0, |period| u64::from(period) - days);
        let open = days + beyond - u64::from(block.lacking);
        let product = (self.min as u64).saturating_sub(beyond) * open;
        (if rounds_down { product / days } else { product.div_ceil(days) }) as i64
    }

    /// The plan's part of each run of `length` open days. History cannot be changed. So a run that
    /// begins there is not blamed for what history alone exceeds, and asks for at most one serving a day.
    fn runs(&self, length: usize, problem: &Problem) -> Vec<Block> {
        let open =
            Vec::from_iter((0..problem.days as usize).filter(|&day| problem.rules.is_open(day)));
        let past = self.earlier.len();
        let firsts = match problem.rules.cycle {
            _ if open.is_empty() => 0,
            Some(_) if length < open.len() => open.len(),
            _ => (past + open.len()).saturating_sub(length) + 1,
        };
        let lacking = length.saturating_sub(past + open.len());
        let run = |first: usize| {
            let past_days = past.saturating_sub(first);
            let own_days = length - lacking - past_days;
            let first = first.saturating_sub(past);
            let days = match (first + own_days - 1).checked_sub(open.len()) {
                None => (open[first]..open[first + own_days - 1] + 1).into(),
                Some(last) => Interval {
                    start: open[first],
                    end: problem.days as usize,
                    wrapped: open[last] + 1,
                },
            };
            let earlier = self.earlier[..past_days].last().copied();
            let min = self.min - lacking as i64 - earlier.unwrap_or(0);
            Block {
                days,
                lacking: lacking as u32,
                min: earlier.map_or(min, |_| min.min(own_days as i64)).max(0),
                max: Some((self.max - earlier.unwrap_or(0)).max(0)),
                earlier: earlier.map(|servings| servings as u32),
            }
        };
        (0..firsts).map(run).collect()
    }

    pub(crate) fn gap(&self, problem: &Problem) -> Gap {
        self.min_gap.map_or(Gap::NONE, |days| problem.rules.gap_of(days))
    }

    /// Such as ` per 7 days`, which ends its numbers in a message.
    pub(in crate::model) fn period(&self) -> String {
        match self.in_any_days {
            Some(days) => format!(" in any {}", Count(days, "day")),
            None => per(self.per_days),
        }
    }
}

impl Problem {
    /// With the minimums of blocks that have closed days rounded down, if that lowers any.
    pub(crate) fn rounded_down(&self) -> Option<Self> {
        let is_lowered = |quota: &Quota| {
            let mut blocks = Block::all(self.days, &self.rules.courses, quota.per_days);
            blocks.any(|it| quota.least_in(&it, true) < quota.least_in(&it, self.rules.rounds_down))
        };
        self.rules.quotas.iter().any(is_lowered).then(|| {
            let mut lowered = self.clone();
            lowered.rules.rounds_down = true;
            lowered
        })
    }

    /// Counts what the history has of each quota on runs.
    pub(super) fn count_earlier(&mut self) {
        for index in 0..self.rules.quotas.len() {
            let Some(length) = self.rules.quotas[index].in_any_days else { continue };
            let days = self.history.latest().take(length as usize - 1);
            let tagged = |dish: &&_| self.has_tag_of(index, **dish);
            let counts = days.map(|dishes| dishes.iter().filter(tagged).count() as i64);
            self.rules.quotas[index].earlier = running_sums(counts).split_off(1);
        }
    }

    /// As [`History::last_cooked`](crate::model::History::last_cooked), for the tag of this quota.
    pub(crate) fn last_tagged(&self, quota: usize) -> i32 {
        let tagged = self.dishes().filter(|it| self.has_tag_of(quota, it.0));
        tagged.map(|it| self.history.last_cooked(it.0)).max().unwrap_or(i32::MIN)
    }
}
