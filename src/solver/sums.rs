//! The one form in which the searches know quotas, gaps by tag and totals: bounds on a weighted sum
//! of the servings in some days.

use std::ops::Range;
use std::rc::Rc;

use super::knapsack::{Progression, Span};
use crate::model::{Block, Problem};

pub(crate) struct Sum<W = Vec<i64>> {
    /// What one serving adds. Unless said otherwise they are by dish, and none is below zero.
    pub(crate) weights: W,
    /// In the order of their first days, and of their last.
    pub(crate) windows: Rc<[Window]>,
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

    /// At most so many in each stretch of `gap` days, or in the whole plan if it is shorter.
    pub(crate) fn sliding(days: usize, gap: usize, most: i64) -> impl Iterator<Item = Self> {
        let firsts = 0..=days.saturating_sub(gap);
        firsts.map(move |first| Self::new(first..days.min(first + gap), 0, most))
    }
}

impl Sum {
    /// All but the quotas that no menu could break.
    pub(crate) fn all(problem: &Problem) -> Vec<Self> {
        let (days, mut sums) = (problem.days as usize, Vec::new());
        for (index, quota) in problem.rules.quotas.iter().enumerate() {
            let tagged = || {
                let has_tag = |(dish, _)| i64::from(problem.counts_for(dish) >> index & 1);
                problem.dishes().map(has_tag).collect()
            };
            if quota.binds(problem.days) {
                sums.push(Self::by_block(tagged(), quota.blocks(problem.days)));
            }
            if quota.gap() > 1 {
                let rest = |last: i32| days.min(quota.gap().saturating_add_signed(last as isize));
                let resting = problem.last_tagged(index).map(|it| Window::new(0..rest(it), 0, 0));
                let windows = resting.into_iter().chain(Window::sliding(days, quota.gap(), 1));
                sums.push(Self { weights: tagged(), windows: windows.collect() });
            }
        }
        for total in &problem.rules.totals {
            sums.push(Self::by_block(total.weights.to_vec(), total.blocks(problem.days)));
        }
        sums
    }

    /// Whether it is more than a count.
    pub(crate) fn is_weighted(&self) -> bool {
        self.weights.iter().any(|&weight| weight > 1)
    }

    /// Divides by what the weights share, and cuts the bounds to about what the days can add up to,
    /// which bounds all later arithmetic.
    fn by_block(mut weights: Vec<i64>, blocks: impl Iterator<Item = Block>) -> Self {
        let scale = Progression::through(weights.iter().copied().chain([0]));
        weights.iter_mut().for_each(|weight| *weight = scale.steps_to(*weight));
        let heaviest = weights.iter().copied().max().unwrap_or(0);
        let window = |Block { days, min, max }| {
            let beyond = heaviest * days.len() as i64 + 1;
            Window::new(days, scale.steps_past(min).min(beyond), scale.steps_to(max).min(beyond))
        };
        Self { windows: blocks.map(window).collect(), weights }
    }
}

impl<W> Sum<W> {
    /// The gap by tag that it states, if its windows overlap.
    pub(crate) fn gap(&self) -> Option<usize> {
        let [.., before, last] = &self.windows[..] else { return None };
        (last.days.start < before.days.end).then(|| last.days.len())
    }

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
