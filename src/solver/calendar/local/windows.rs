//! The running total of every window of some sums.

use std::ops::Range;

use crate::model::DishId;
use crate::solver::counting::knapsack::Span;
use crate::solver::linear::sums::Sum;

pub(super) struct RunningTotals {
    sums: usize,
    /// By place and then by sum: the positions of the windows that have the place.
    by_place: Vec<Range<u32>>,
    /// Sum by sum, each with its span.
    pub(super) totals: Vec<(i64, Span)>,
}

impl RunningTotals {
    pub(super) fn of<'a>(sums: impl ExactSizeIterator<Item = &'a Sum>, menu: &[DishId]) -> Self {
        let count = sums.len();
        let mut by_place = vec![0..0; menu.len() * count];
        let mut totals = Vec::new();
        for (index, Sum { weights, windows, .. }) in sums.enumerate() {
            let mut before = vec![0];
            for (place, dish) in menu.iter().enumerate() {
                before.push(before[place] + weights[dish.index()]);
                let first = totals.len() + windows.partition_point(|it| it.places.end <= place);
                let end = totals.len() + windows.partition_point(|it| it.places.start <= place);
                by_place[place * count + index] = first as u32..end as u32;
            }
            let total = |places: &Range<usize>| before[places.end] - before[places.start];
            totals.extend(windows.iter().map(|it| (total(&it.places), it.span)));
        }
        Self { sums: count, by_place, totals }
    }

    /// The positions of one sum's windows that have `place`.
    #[inline(always)]
    pub(super) fn at(&self, place: usize, sum: usize) -> Range<usize> {
        let Range { start, end } = self.by_place[place * self.sums + sum];
        start as usize..end as usize
    }
}

/// The range of the middle half of the distinct values, which no outlier moves. It is at least 1.
pub(super) fn spread(mut values: Vec<i64>) -> i64 {
    values.sort_unstable();
    values.dedup();
    (values[values.len() * 3 / 4] - values[values.len() / 4]).max(1)
}
