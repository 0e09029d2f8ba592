//! The running total of every window of some sums.

use crate::model::{DishId, running_sums};
use crate::solver::linear::sums::Sum;
use crate::solver::numbers::Span;

#[derive(Clone)]
pub(super) struct RunningTotals {
    sums: usize,
    /// By place and then by sum.
    by_place: Vec<Positions>,
    /// Sum by sum, each with its span.
    pub(super) totals: Vec<(i64, Span)>,
}

/// Of the windows of one sum that have a place: `count` of them from `first` on. Those that reach it
/// across a seam are the sum's last, so after its `end` they go on `back` positions earlier.
#[derive(Clone, Copy, Default)]
struct Positions {
    first: u32,
    count: u32,
    end: u32,
    back: u32,
}

impl RunningTotals {
    pub(super) fn of<'a>(sums: impl ExactSizeIterator<Item = &'a Sum>, menu: &[DishId]) -> Self {
        let count_of_sums = sums.len();
        let mut by_place = vec![Positions::default(); menu.len() * count_of_sums];
        let mut totals = Vec::new();
        for (index, sum @ Sum { weights, windows, .. }) in sums.enumerate() {
            let has_seam = sum.has_seam();
            for place in 0..menu.len() {
                let first = windows.partition_point(|it| it.places.end <= place);
                let own = windows.partition_point(|it| it.places.start <= place) - first;
                let across = match has_seam {
                    true => {
                        windows.len() - windows.partition_point(|it| it.places.wrapped <= place)
                    }
                    false => 0,
                };
                let end = totals.len() + windows.len();
                let start = if across > 0 { end - across } else { totals.len() + first };
                by_place[place * count_of_sums + index] = Positions {
                    first: start as u32,
                    count: (own + across) as u32,
                    end: end as u32,
                    back: (windows.len() - first) as u32,
                };
            }
            let before = running_sums(menu.iter().map(|dish| weights[dish.index()]));
            totals.extend(windows.iter().map(|it| (it.places.sum(&before), it.span)));
        }
        Self { sums: count_of_sums, by_place, totals }
    }

    /// The positions of one sum's windows that have `place`.
    #[inline(always)]
    pub(super) fn at(
        &self,
        place: usize,
        sum: usize,
    ) -> impl ExactSizeIterator<Item = usize> + use<> {
        let Positions { first, count, end, back } = self.by_place[place * self.sums + sum];
        (first..first + count).map(move |it| if it < end { it } else { it - back } as usize)
    }
}

/// The range of the middle half of the distinct values, which no outlier moves. It is at least 1.
pub(super) fn spread(mut values: Vec<i64>) -> i64 {
    values.sort_unstable();
    values.dedup();
    (values[values.len() * 3 / 4] - values[values.len() / 4]).max(1)
}
