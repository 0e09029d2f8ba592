//! The dual simplex method, in floating point. It only guides: nothing that it finds is believed.
//!
//! It uses the four basic operations alone, in a fixed order, so every CPU gets the same bits.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fearless_simd::{Level, dispatch};

use super::program::{COST, Program};
use super::span::Span;
use crate::solver::meter::{Halt, Meter};

/// Smaller errors and pivots count as zero.
const TOLERANCE: f64 = 1e-9;
/// Breaks the ties among the pieces, on which the method could go round in circles.
const NUDGE: f64 = 1e-10;

/// Each line gives one basic variable as a sum over the others, which rest at an end of their span.
pub(super) struct Simplex {
    lines: Vec<Vec<f64>>,
    /// The variable of each line, and of each column.
    basic: Vec<usize>,
    resting: Vec<usize>,
    /// By variable. It is counted in its own unit, so that all weights are at most 1.
    units: Vec<f64>,
    values: Vec<f64>,
    /// The row to optimise. It stays in its line, and its span is not enforced.
    objective: usize,
    /// Rounding errors grow with this.
    pub(super) pivots: usize,
    level: Level,
}

impl Simplex {
    /// Seeks the greatest gain or the least cost, whichever `objective` is.
    pub(super) fn new(program: &Program, objective: usize) -> Self {
        let count = program.pieces.len();
        let mut simplex = Self {
            lines: Vec::new(),
            basic: Vec::new(),
            resting: (0..count).collect(),
            units: vec![1.0; count],
            values: vec![0.0; count],
            objective,
            pivots: 0,
            level: Level::new(),
        };
        program.rows.iter().for_each(|row| simplex.add_row(row));
        // It flatters the objective, so that it never makes a node look hopeless.
        let nudge = if objective == COST { -NUDGE } else { NUDGE };
        for (weight, index) in simplex.lines[objective].iter_mut().zip(1_u32..) {
            *weight += nudge * f64::from(index.wrapping_mul(0x9E37_79B9)) / f64::from(u32::MAX);
        }
        simplex
    }

    /// Follows [`Program::add_row`].
    pub(super) fn add_row(&mut self, weights: &[i64]) {
        let unit = weights.iter().map(|weight| weight.abs()).max().unwrap_or(0).max(1) as f64;
        let weight = |variable: usize| weights.get(variable).map_or(0.0, |&it| it as f64 / unit);
        let mut line: Vec<f64> = self.resting.iter().map(|&variable| weight(variable)).collect();
        for (other, &variable) in self.lines.iter().zip(&self.basic) {
            add_times(&mut line, other, weight(variable));
        }
        self.values.push((0..weights.len()).map(|piece| weight(piece) * self.values[piece]).sum());
        self.basic.push(self.units.len());
        self.units.push(unit);
        self.lines.push(line);
    }

    pub(super) fn value(&self, variable: usize) -> f64 {
        self.values[variable] * self.units[variable]
    }

    /// Moves to the optimum within `spans`, or until it seems that no menu lies within them.
    /// Returns the line that shows which.
    pub(super) fn solve(&mut self, spans: &[Span], meter: &mut Meter) -> Result<usize, Halt> {
        let (rows, columns) = (self.lines.len(), self.resting.len());
        for column in 0..columns {
            let Span { least, most } = spans[self.resting[column]];
            self.rest_at(column, if self.profit(column) > 0.0 { most } else { least });
        }
        let mut candidates = Vec::with_capacity(columns);
        for _ in 0..50 + 10 * rows {
            meter.spend(20 + rows + columns + rows * columns / 16)?;
            let excess = self.excess(self.objective, spans);
            if excess.abs() > TOLERANCE && (excess > 0.0) == (self.objective == COST) {
                break;
            }
            let lines = (0..rows).filter(|&line| line != self.objective);
            let excesses = lines.map(|line| (line, self.excess(line, spans)));
            let worst = excesses.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
            let Some((line, excess)) = worst.filter(|it| it.1.abs() > TOLERANCE) else { break };
            let Some(column) = self.entering(line, excess, spans, &mut candidates) else {
                return Ok(line);
            };
            self.shift(column, -self.excess(line, spans) / self.lines[line][column]);
            dispatch!(self.level, _ => self.pivot(line, column));
        }
        Ok(self.objective)
    }

    /// How many times to take each row so that their sum is this line's equation. The largest
    /// product with a weight is 1.
    pub(super) fn multipliers(&self, line: usize) -> impl Iterator<Item = (usize, f64)> {
        let pieces = self.resting.len();
        let terms = self.resting.iter().copied().zip(self.lines[line].iter().copied());
        let terms = terms.chain([(self.basic[line], -1.0)]).filter(move |it| it.0 >= pieces);
        let largest = terms.clone().fold(f64::MIN_POSITIVE, |largest, it| it.1.abs().max(largest));
        terms.map(move |(it, factor)| (it - pieces, factor / largest / self.units[it]))
    }

    /// What the objective loses at the least if a basic variable must fall by 1, and rise by 1.
    pub(super) fn penalties(&self, variable: usize, spans: &[Span]) -> Option<[f64; 2]> {
        let line = self.basic.iter().position(|&basic| basic == variable)?;
        let mut least = [f64::MAX; 2];
        for (column, &weight) in self.lines[line].iter().enumerate() {
            if weight.abs() > TOLERANCE && spans[self.resting[column]].width() > 0 {
                let profit = self.profit(column);
                let side = &mut least[usize::from((weight > 0.0) != (profit > 0.0))];
                *side = side.min((profit / weight).abs());
            }
        }
        Some(least.map(|least| least / self.units[variable]))
    }

    /// What raising a column's variable by 1 adds to the objective.
    fn profit(&self, column: usize) -> f64 {
        let weight = self.lines[self.objective][column];
        if self.objective == COST { -weight } else { weight }
    }

    /// How far a line's variable lies above its span, or below zero, beneath it.
    fn excess(&self, line: usize, spans: &[Span]) -> f64 {
        let variable = self.basic[line];
        let (value, Span { least, most }) = (self.value(variable), spans[variable]);
        (value - value.max(least as f64).min(most as f64)) / self.units[variable]
    }

    /// The column that takes up a line's excess at the least loss. Those that lose less, but are
    /// too narrow for it, go over to their other end.
    fn entering(
        &mut self,
        line: usize,
        mut excess: f64,
        spans: &[Span],
        candidates: &mut Vec<Reverse<(u64, usize)>>,
    ) -> Option<usize> {
        candidates.clear();
        for (column, (&weight, &variable)) in self.lines[line].iter().zip(&self.resting).enumerate()
        {
            let Span { least, most } = spans[variable];
            let is_high = 2.0 * self.value(variable) > (least + most) as f64;
            let helps = (weight * excess > 0.0) == is_high;
            if helps && least < most && weight.abs() > TOLERANCE {
                candidates.push(Reverse(((self.profit(column) / weight).abs().to_bits(), column)));
            }
        }
        let mut by_loss = BinaryHeap::from(std::mem::take(candidates));
        let found = loop {
            let Some(Reverse((_, column))) = by_loss.pop() else { break None };
            let (weight, variable) = (self.lines[line][column], self.resting[column]);
            let Span { least, most } = spans[variable];
            let reach = weight.abs() * (most - least) as f64 / self.units[variable];
            if reach + TOLERANCE >= excess.abs() {
                break Some(column);
            }
            self.rest_at(column, if weight * excess > 0.0 { least } else { most });
            excess -= reach.copysign(excess);
        };
        *candidates = by_loss.into_vec();
        found
    }

    fn rest_at(&mut self, column: usize, end: i64) {
        let variable = self.resting[column];
        let change = end as f64 / self.units[variable] - self.values[variable];
        if change != 0.0 {
            self.shift(column, change);
        }
    }

    fn shift(&mut self, column: usize, change: f64) {
        self.values[self.resting[column]] += change;
        for (line, &variable) in self.lines.iter().zip(&self.basic) {
            self.values[variable] += line[column] * change;
        }
    }

    /// Inlined into a copy for each instruction set, where the compiler vectorises it.
    #[inline(always)]
    fn pivot(&mut self, line: usize, column: usize) {
        let mut solved = std::mem::take(&mut self.lines[line]);
        let factor = -1.0 / std::mem::replace(&mut solved[column], -1.0);
        solved.iter_mut().for_each(|weight| *weight *= factor);
        for other in self.lines.iter_mut().filter(|other| !other.is_empty()) {
            let times = std::mem::take(&mut other[column]);
            add_times(other, &solved, times);
        }
        self.lines[line] = solved;
        std::mem::swap(&mut self.basic[line], &mut self.resting[column]);
        self.pivots += 1;
    }
}

#[inline(always)]
fn add_times(line: &mut [f64], other: &[f64], times: f64) {
    if times != 0.0 {
        line.iter_mut().zip(other).for_each(|(weight, other)| *weight += times * other);
    }
}
