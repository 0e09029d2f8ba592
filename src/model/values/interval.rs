//! Days or places in a row, which in a cycle may run across the seam.

use std::ops::Range;

/// Those of `start..end`, and then the first `wrapped` ones. All count from 0.
///
/// Invariant: `wrapped` is at most `start`, and is 0 unless `end` is the end of the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Interval {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) wrapped: usize,
}

impl Interval {
    #[inline]
    pub(crate) fn ranges(self) -> [Range<usize>; 2] {
        [self.start..self.end, 0..self.wrapped]
    }

    #[inline]
    pub(crate) fn iter(self) -> impl Iterator<Item = usize> + Clone {
        (self.start..self.end).chain(0..self.wrapped)
    }

    pub(crate) fn len(self) -> usize {
        self.end - self.start + self.wrapped
    }

    pub(crate) fn contains(self, position: usize) -> bool {
        (self.start..self.end).contains(&position) || position < self.wrapped
    }

    /// Its first and its last, counted from 1. Across the seam, the last is the smaller.
    pub(crate) fn numbers(self) -> [usize; 2] {
        [self.start + 1, if self.wrapped > 0 { self.wrapped } else { self.end }]
    }

    /// How many of its `items` are `item`.
    #[inline]
    pub(crate) fn count<T: PartialEq>(self, items: &[T], item: &T) -> u16 {
        let count = |items: &[T]| items.iter().map(|it| u16::from(it == item)).sum::<u16>();
        count(&items[self.start..self.end]) + count(&items[..self.wrapped])
    }

    /// Its sum, from the sum of all that come before each position.
    pub(crate) fn sum(self, before: &[i64]) -> i64 {
        before[self.end] - before[self.start] + before[self.wrapped]
    }

    /// The places of these days.
    pub(crate) fn times(self, width: usize) -> Self {
        Self { start: self.start * width, end: self.end * width, wrapped: self.wrapped * width }
    }

    /// What it has of `section`, counted from the start of that. `None` if it has nothing.
    pub(crate) fn within(self, section: &Range<usize>) -> Option<Self> {
        let [start, end, wrapped] = [self.start, self.end, self.wrapped]
            .map(|it| it.clamp(section.start, section.end) - section.start);
        match start < end {
            true => Some(Self { start, end, wrapped }),
            false => (wrapped > 0).then(|| (0..wrapped).into()),
        }
    }
}

impl From<Range<usize>> for Interval {
    #[inline]
    fn from(Range { start, end }: Range<usize>) -> Self {
        Self { start, end, wrapped: 0 }
    }
}

/// By position: the sum of the `values` before it. The last is the sum of all.
pub(crate) fn running_sums(values: impl IntoIterator<Item = i64>) -> Vec<i64> {
    let sums = values.into_iter().scan(0, |sum, value| {
        *sum += value;
        Some(*sum)
    });
    [0].into_iter().chain(sums).collect()
}
