//! The dual simplex method, in floating point. It only guides: nothing that it finds is believed.
//!
//! It uses the four basic operations alone, in a fixed order, so every CPU gets the same bits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fearless_simd::{Level, dispatch};

use super::objective::Objective;
use super::program::{Program, Row};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::Span;

/// Smaller errors and pivots count as zero.
const TOLERANCE: f64 = 1e-9;
/// Breaks the ties among the pieces, on which the method could cycle.
const PERTURBATION: f64 = 1e-10;

/// Each row of the tableau gives one basic variable as a sum over the nonbasic ones, which are each
/// at an end of their span.
pub(crate) struct Simplex {
    tableau: Vec<Vec<f64>>,
    /// The variable of each row, and of each column.
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// By variable. It is counted in its own unit, so that all weights are at most 1.
    units: Vec<f64>,
    values: Vec<f64>,
    /// The row to optimise. Its sum stays basic, and its span is not enforced.
    objective: usize,
    /// 1 to maximise it, and -1 to minimise it.
    sign: f64,
    /// Rounding errors grow with this.
    pub(crate) pivots: usize,
    level: Level,
}

impl Simplex {
    pub(crate) fn new(program: &Program, objective: Objective) -> Self {
        let sign = objective.sign() as f64;
        let objective = objective.row();
        let count = program.pieces.len();
        let mut simplex = Self {
            tableau: Vec::new(),
            basic: Vec::new(),
            nonbasic: (0..count).collect(),
            units: vec![1.0; count],
            values: vec![0.0; count],
            objective,
            sign,
            pivots: 0,
            level: Level::new(),
        };
        program.rows.iter().for_each(|row| simplex.add_row(row));
        // It flatters the objective, so that it never suggests pruning a node that must be kept.
        let fraction =
            |index: u32| f64::from(index.wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX);
        let fractions: Vec<f64> = (1..=count as u32).map(fraction).collect();
        add_times(&mut simplex.tableau[objective], &fractions, sign * PERTURBATION);
        simplex
    }

    /// Follows [`Program::add_row`].
    pub(crate) fn add_row(&mut self, Row { weights, unit }: &Row) {
        let unit = *unit as f64;
        let scale = 1.0 / unit;
        let weight = |variable: usize| weights.get(variable).map_or(0.0, |&it| it as f64 * scale);
        let mut row: Vec<f64> = self.nonbasic.iter().map(|&variable| weight(variable)).collect();
        for (other, &variable) in self.tableau.iter().zip(&self.basic) {
            add_times(&mut row, other, weight(variable));
        }
        let moved = self.values.iter().zip(weights).filter(|(value, _)| **value != 0.0);
        self.values.push(moved.map(|(value, &weight)| value * weight as f64 * scale).sum());
        self.basic.push(self.units.len());
        self.units.push(unit);
        self.tableau.push(row);
    }

    pub(crate) fn value(&self, variable: usize) -> f64 {
        self.values[variable] * self.units[variable]
    }

    /// Moves to the optimum within `spans`, or until it seems that no menu lies within them.
    /// Returns the row that shows which.
    pub(crate) fn solve(&mut self, spans: &[Span], meter: &mut Meter) -> Result<usize, Halt> {
        let rows = self.tableau.len();
        let columns = self.nonbasic.len();
        for column in 0..columns {
            let Span { least, most } = spans[self.nonbasic[column]];
            self.move_to(column, if self.reduced_cost(column) > 0.0 { most } else { least });
        }
        let mut candidates = Vec::with_capacity(columns);
        for _ in 0..50 + 10 * rows {
            meter.spend(20 + rows + columns + rows * columns / 16)?;
            if self.sign * self.excess(self.objective, spans) < -TOLERANCE {
                break;
            }
            let others = (0..rows).filter(|&row| row != self.objective);
            let excesses = others.map(|row| (row, self.excess(row, spans)));
            let worst = excesses.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            let Some((row, excess)) = worst.filter(|it| it.1.abs() > TOLERANCE) else { break };
            let Some(column) = self.entering(row, excess, spans, &mut candidates) else {
                return Ok(row);
            };
            self.shift(column, -self.excess(row, spans) / self.tableau[row][column]);
            dispatch!(self.level, _ => self.pivot(row, column));
        }
        Ok(self.objective)
    }

    /// How many times to take each row of the program, in its unit, so that their sum is this row
    /// of the tableau. The largest is 1 in size.
    pub(crate) fn multipliers(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let pieces = self.nonbasic.len();
        let terms = self.nonbasic.iter().copied().zip(self.tableau[row].iter().copied());
        let terms = terms.chain([(self.basic[row], -1.0)]).filter(move |it| it.0 >= pieces);
        let largest = terms.clone().fold(f64::MIN_POSITIVE, |largest, it| it.1.abs().max(largest));
        terms.map(move |(it, factor)| (it - pieces, factor / largest))
    }

    /// What the objective loses at the least if a basic variable must fall by 1, and rise by 1.
    pub(crate) fn penalties(&self, variable: usize, spans: &[Span]) -> Option<[f64; 2]> {
        let row = self.basic.iter().position(|&basic| basic == variable)?;
        let mut least = [f64::MAX; 2];
        for (column, &weight) in self.tableau[row].iter().enumerate() {
            if weight.abs() > TOLERANCE && spans[self.nonbasic[column]].width() > 0 {
                let reduced_cost = self.reduced_cost(column);
                let side = &mut least[usize::from((weight > 0.0) != (reduced_cost > 0.0))];
                *side = side.min((reduced_cost / weight).abs());
            }
        }
        Some(least.map(|least| least / self.units[variable]))
    }

    /// What raising a column's variable by 1 adds to the objective.
    fn reduced_cost(&self, column: usize) -> f64 {
        self.sign * self.tableau[self.objective][column]
    }

    /// How far a row's variable lies above its span, or below zero, beneath it.
    fn excess(&self, row: usize, spans: &[Span]) -> f64 {
        let variable = self.basic[row];
        let value = self.value(variable);
        let Span { least, most } = spans[variable];
        (value - value.max(least as f64).min(most as f64)) / self.units[variable]
    }

    /// The column that takes up a row's excess at the least loss. Those that lose less, but are
    /// too narrow for it, go over to their other end.
    fn entering(
        &mut self,
        row: usize,
        mut excess: f64,
        spans: &[Span],
        candidates: &mut Vec<Reverse<(u64, usize)>>,
    ) -> Option<usize> {
        // Which columns help cannot be predicted, so each is written and only those are counted.
        candidates.resize(self.nonbasic.len(), Reverse((0, 0)));
        let mut count = 0;
        let columns =
            self.tableau[row].iter().zip(&self.tableau[self.objective]).zip(&self.nonbasic);
        for (column, ((&weight, &cost), &variable)) in columns.enumerate() {
            let Span { least, most } = spans[variable];
            let is_high = 2.0 * self.value(variable) > (least + most) as f64;
            let helps = (weight * excess > 0.0) == is_high;
            candidates[count] = Reverse(((cost / weight).abs().to_bits(), column));
            count += usize::from(helps & (least < most) & (weight.abs() > TOLERANCE));
        }
        candidates.truncate(count);
        let mut by_loss = BinaryHeap::from(std::mem::take(candidates));
        let found = loop {
            let Some(Reverse((_, column))) = by_loss.pop() else { break None };
            let weight = self.tableau[row][column];
            let variable = self.nonbasic[column];
            let Span { least, most } = spans[variable];
            let reach = weight.abs() * (most - least) as f64 / self.units[variable];
            if reach + TOLERANCE >= excess.abs() {
                break Some(column);
            }
            self.move_to(column, if weight * excess > 0.0 { least } else { most });
            excess -= reach.copysign(excess);
        };
        *candidates = by_loss.into_vec();
        found
    }

    fn move_to(&mut self, column: usize, end: i64) {
        let variable = self.nonbasic[column];
        let change = end as f64 / self.units[variable] - self.values[variable];
        if change != 0.0 {
            self.shift(column, change);
        }
    }

    fn shift(&mut self, column: usize, change: f64) {
        self.values[self.nonbasic[column]] += change;
        for (row, &variable) in self.tableau.iter().zip(&self.basic) {
            self.values[variable] += row[column] * change;
        }
    }

    /// Inlined into a copy for each instruction set, where the compiler vectorises it.
    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize) {
        let mut solved = std::mem::take(&mut self.tableau[row]);
        let factor = -1.0 / std::mem::replace(&mut solved[column], -1.0);
        solved.iter_mut().for_each(|weight| *weight *= factor);
        for other in self.tableau.iter_mut().filter(|other| !other.is_empty()) {
            let times = std::mem::take(&mut other[column]);
            add_times(other, &solved, times);
        }
        self.tableau[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        self.pivots += 1;
    }
}

#[inline(always)]
fn add_times(row: &mut [f64], other: &[f64], times: f64) {
    if times != 0.0 {
        row.iter_mut().zip(other).for_each(|(weight, other)| *weight += times * other);
    }
}
