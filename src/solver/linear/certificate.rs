//! Turns the simplex method's multipliers into proofs, in integers.
//!
//! A row says that its weighted columns less its sum are zero. So any multiple of the rows is an
//! equation that every menu keeps. Poor multipliers make it useless, and never false.

use crate::solver::numbers::{Span, within_loss};

/// A program whose variables are its columns, and then the sum of each row.
pub(crate) trait Linear {
    /// The number of rows, the number of columns, and the most that any column may be.
    fn size(&self) -> [usize; 3];

    /// A row's unit, which no weight exceeds in size, and its columns with their weights.
    fn row(&self, row: usize) -> (i64, impl Iterator<Item = (usize, i64)>);
}

/// A factor for each variable. In every menu the products add up to zero.
#[derive(Default)]
pub(crate) struct Equation(pub(crate) Vec<i128>);

impl Equation {
    /// Each multiplier is for its row divided by the row's unit, and counts as at most 1 in size.
    pub(crate) fn set(
        &mut self,
        program: &impl Linear,
        multipliers: impl IntoIterator<Item = (usize, f64)>,
    ) {
        // A row adds at most `scale` to the factor of a column, and its own sum weighs as one more
        // column. So every sum fits 126 bits.
        let [rows, columns, widest] = program.size();
        let bits = [rows, columns + 1, widest].map(|size| usize::BITS - size.leading_zeros());
        let scale = (1_u128 << (124 - bits.iter().sum::<u32>())) as f64;
        self.0.clear();
        self.0.resize(columns + rows, 0);
        for (row, multiplier) in multipliers.into_iter().filter(|it| it.1.abs() > 0.0) {
            let (unit, terms) = program.row(row);
            let multiplier = (multiplier.clamp(-1.0, 1.0) * scale / unit as f64) as i128;
            self.0[columns + row] -= multiplier;
            terms.for_each(|(column, weight)| self.0[column] += multiplier * i128::from(weight));
        }
    }

    /// Cuts from the spans what cannot balance the equation, and tells `undo` what each was before.
    /// Returns whether any menu may be left.
    pub(crate) fn tighten(&self, spans: &mut [Span], mut undo: impl FnMut(usize, Span)) -> bool {
        let mut lowest = 0;
        let mut highest = 0;
        for (&factor, span) in self.0.iter().zip(&*spans) {
            let [a, b] = [span.least, span.most].map(|end| factor * i128::from(end));
            (lowest, highest) = (lowest + a.min(b), highest + a.max(b));
        }
        if lowest > 0 || highest < 0 {
            return false;
        }
        // The sum is near one extreme, so no variable is far from the end that it has there.
        let room = highest.min(-lowest);
        let is_high = highest < -lowest;
        for (variable, (&factor, span)) in self.0.iter().zip(spans).enumerate() {
            let width = within_loss(span.width(), factor.abs(), room);
            if width < span.width() {
                undo(variable, *span);
                if (factor > 0) == is_high {
                    span.least = span.most - width;
                } else {
                    span.most = span.least + width;
                }
            }
        }
        true
    }
}
