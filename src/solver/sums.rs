//! The one form in which the searches know quotas, gaps by tag and totals: bounds on a weighted sum
//! of the servings in some days.

use std::ops::Range;
use std::rc::Rc;

use super::knapsack::{Progression, Span};
use crate::model::{Block, Gap, Problem};

#[derive(Clone)]
pub(crate) struct Sum<W = Vec<i64>> {
    /// What one serving adds. Unless said otherwise they are by dish, and none is below zero.
    pub(crate) weights: W,
    /// No day adds more, or less than its negation.
    pub(crate) heaviest: i64,
    /// In the order of their first days, and of their last.
    pub(crate) windows: Rc<[Window]>,
    /// The gap by tag that the windows state, if it binds.
    pub(crate) gap: Gap,
}

/// In these days, counted from 0, the sum lies within `span`.
#[derive(Clone)]
pub(crate) struct Window {
    pub(crate) days: Range<usize>,
    pub(crate) span: Span,
}

impl Window {
    pub(crate) fn new(days: Range<usize>, least: i64, most: i64) -> Self {
        Self { days, span: Span { least, most } }
    }

    /// At most so many within any gap.
    pub(crate) fn sliding(days: usize, gap: Gap, most: i64) -> impl Iterator<Item = Self> {
        gap.windows(days).map(move |days| Self::new(days, 0, most))
    }
}

impl Sum {
    /// All but the quotas that no menu could break.
    pub(crate) fn all(problem: &Problem) -> Vec<Self> {
        let (days, width, mut sums) = (problem.places(), problem.rules.width(), Vec::new());
        for (index, quota) in problem.rules.quotas.iter().enumerate() {
            let tagged = || {
                let has_tag = |(dish, _)| i64::from(problem.counts_for(dish) >> index & 1);
                problem.dishes().map(has_tag).collect()
            };
            if quota.binds(days) {
                sums.push(Self::by_block(tagged(), quota.blocks(problem), width));
            }
            let gap = quota.gap(problem);
            if gap.binds() {
                let rest = days.min(gap.rest(problem.last_tagged(index)));
                let resting = (rest > 0).then(|| Window::new(0..rest, 0, 0));
                let windows = resting.into_iter().chain(Window::sliding(days, gap, 1)).collect();
                sums.push(Self { weights: tagged(), heaviest: 1, windows, gap });
            }
        }
        for total in &problem.rules.totals {
            sums.push(Self::by_block(total.weights.to_vec(), total.blocks(problem), width));
        }
        sums
    }

    /// Whether it is more than a count.
    pub(crate) fn is_weighted(&self) -> bool {
        self.heaviest > 1
    }

    /// Divides by what the weights share, and cuts the bounds to about what the days can add up to,
    /// which bounds all later arithmetic.
    fn by_block(mut weights: Vec<i64>, blocks: impl Iterator<Item = Block>, width: usize) -> Self {
        let scale = Progression::through(weights.iter().copied().chain([0]));
        weights.iter_mut().for_each(|weight| *weight = scale.steps_to(*weight));
        let heaviest = weights.iter().copied().max().unwrap_or(0);
        let window = |Block { days, min, max, .. }| {
            let days = days.start * width..days.end * width;
            let beyond = heaviest * days.len() as i64 + 1;
            Window::new(
                days,
                scale.steps_past(min).min(beyond),
                max.map_or(beyond, |max| scale.steps_to(max).min(beyond)),
            )
        };
        Self { windows: blocks.map(window).collect(), weights, heaviest, gap: Gap::NONE }
    }
}

impl<W> Sum<W> {
    /// The fewest windows that cover the days which are `wanted`.
    pub(crate) fn cover(&self, wanted: impl Fn(usize) -> bool) -> Vec<&Window> {
        let (mut cover, mut covered) = (Vec::new(), 0);
        let end = self.windows.last().map_or(0, |last| last.days.end);
        while let Some(day) = (covered..end).find(|&day| wanted(day)) {
            let latest = self.windows.partition_point(|it| it.days.start <= day).max(1) - 1;
            covered = cover.push_mut(&self.windows[latest]).days.end;
        }
        cover
    }
}
