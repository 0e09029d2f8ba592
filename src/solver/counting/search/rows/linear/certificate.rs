//! Narrows a program by an equation that all its menus keep.

use super::program::{Program, Row};
use crate::solver::linear::{Equation, Linear};

impl Linear for Program {
    fn size(&self) -> [usize; 3] {
        [self.rows.len(), self.len(), self.servings() as usize]
    }

    fn row(&self, row: usize) -> (i64, impl Iterator<Item = (usize, i64)>) {
        let Row { weights, unit } = &self.rows[row];
        (*unit, weights.iter().copied().enumerate())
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
    use crate::solver::counting::knapsack::{Piece, PieceId};
    use crate::solver::numbers::{OpenSpan, Worth};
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
                program.add_row(program.weights(COST).to_vec(), OpenSpan::ANY);
            }
            let mut menu: Vec<i64> = servings.iter().map(|&it| it.into()).collect();
            let sum = |row: &Row| row.weights.iter().zip(&menu).map(|(a, b)| a * b).sum();
            let sums: Vec<i64> = program.rows.iter().map(sum).collect();
            program.demand(GAIN, OpenSpan::at_least(program.settled.gain + sums[GAIN]));
            program.demand(COST, OpenSpan::at_most(program.settled.cost + sums[COST]));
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
