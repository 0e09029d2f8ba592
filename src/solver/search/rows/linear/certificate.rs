//! Turns the simplex method's multipliers into proofs, in integers.
//!
//! A row says that its weighted servings less its sum are zero. So any multiple of the rows is an
//! equation that every menu keeps. Poor multipliers make it useless, and never false.

use super::program::{Program, Row};
use crate::solver::knapsack::{Span, within_loss};

/// A factor for each variable. In every menu the products add up to zero.
#[derive(Default)]
pub(crate) struct Equation(pub(crate) Vec<i128>);

impl Equation {
    /// What a multiplier of 1 is rounded to, for so many rows, columns and servings.
    ///
    /// A row adds at most this to the factor of a column, no column's span goes beyond the
    /// servings, and the row's own sum weighs as one more column. So every sum fits 126 bits.
    pub(crate) fn scale(rows: usize, columns: usize, servings: usize) -> f64 {
        let bits = [rows, columns + 1, servings].map(|size| usize::BITS - size.leading_zeros());
        (1_u128 << (124 - bits.iter().sum::<u32>())) as f64
    }

    /// Each multiplier is for its row divided by the row's unit, and counts as at most 1 in size.
    pub(crate) fn set(
        &mut self,
        program: &Program,
        multipliers: impl Iterator<Item = (usize, f64)>,
    ) {
        let scale = Self::scale(program.rows.len(), program.len(), program.servings() as usize);
        self.0.clear();
        self.0.resize(program.spans.len(), 0);
        for (row, multiplier) in multipliers.filter(|it| it.1.abs() > 0.0) {
            let Row { weights, unit } = &program.rows[row];
            let multiplier = (multiplier.clamp(-1.0, 1.0) * scale / *unit as f64) as i128;
            self.0[program.variable(row)] -= multiplier;
            for (factor, &weight) in self.0.iter_mut().zip(weights) {
                *factor += multiplier * i128::from(weight);
            }
        }
    }

    /// Cuts from the spans what cannot balance the equation, and tells `undo` what each was before.
    /// Returns whether any menu may be left.
    pub(crate) fn tighten(&self, spans: &mut [Span], mut undo: impl FnMut(usize, Span)) -> bool {
        let (mut lowest, mut highest) = (0, 0);
        for (&factor, span) in self.0.iter().zip(&*spans) {
            let [a, b] = [span.least, span.most].map(|end| factor * i128::from(end));
            (lowest, highest) = (lowest + a.min(b), highest + a.max(b));
        }
        if lowest > 0 || highest < 0 {
            return false;
        }
        // The sum is near one extreme, so no variable is far from the end that it has there.
        let (room, is_high) = (highest.min(-lowest), highest < -lowest);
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

impl Program {
    /// What `equation` and the grid leave of it, if anything.
    pub(crate) fn narrowed_by(mut self, equation: &Equation) -> Option<Self> {
        if self.is_void() || !equation.tighten(&mut self.spans, |_, _| {}) {
            return None;
        }
        self.snap_to_grid();
        Some(self.narrowed()).filter(|core| !core.is_void())
    }
}

#[cfg(test)]
mod tests {
    use super::super::program::{COST, GAIN};
    use super::*;
    use crate::solver::knapsack::{Piece, PieceId, Worth};
    use crate::support::for_seeds;

    #[test]
    fn no_multipliers_cut_away_a_menu() {
        let mut cuts = 0;
        for_seeds(3000, |rng| {
            let servings: Vec<i32> = (0..rng.u32(1..8)).map(|_| rng.i32(0..4)).collect();
            let piece = |_| {
                let each = Worth { cost: rng.i64(0..1 << 40), gain: rng.i64(-1 << 35..1 << 35) };
                Piece { each, servings: 3, id: PieceId(0) }
            };
            let pieces = servings.iter().map(piece).collect();
            let mut program =
                Program::new(pieces, Vec::new(), servings.iter().sum(), Worth::default());
            // Many rows that all pull the same way, as far as they can.
            let copies = if rng.u8(..50) == 0 { 600 } else { 0 };
            for _ in 0..copies {
                program.add_row(program.weights(COST).to_vec(), Span::ANY);
            }
            let mut menu: Vec<i64> = servings.iter().map(|&it| it.into()).collect();
            let sum = |row: &Row| row.weights.iter().zip(&menu).map(|(a, b)| a * b).sum();
            let sums: Vec<i64> = program.rows.iter().map(sum).collect();
            program.demand(GAIN, Span::at_least(program.settled.gain + sums[GAIN]));
            program.demand(COST, Span::at_most(program.settled.cost + sums[COST]));
            menu.extend(sums);

            let multiplier = |row| match row {
                ..3 => (
                    row,
                    [f64::NAN, f64::INFINITY, 0.0, 2.0 * rng.f64() - 1.0][rng.usize(..8).min(3)],
                ),
                _ => (row, 1e30),
            };
            let mut equation = Equation::default();
            equation.set(&program, (0..program.rows.len()).map(multiplier));
            assert!(equation.tighten(&mut program.spans, |_, _| cuts += 1));
            assert!(program.spans.iter().zip(menu).all(|(span, value)| span.distance(value) == 0));
        });
        assert!(cuts > 300, "{cuts}");
    }
}
