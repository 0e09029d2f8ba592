//! The revised dual simplex method, with steepest edges and bound flipping. It only guides:
//! nothing that it finds is believed.
//!
//! It uses the four basic operations alone, in a fixed order, so every CPU gets the same bits.

use std::rc::Rc;

use fastrand::Rng;
use fearless_simd::{Level, dispatch};

use super::kernel::{Kernel, Line, TINY, add_times, numbers};
use super::program::{IntegerProgram, SparseRow, TERM_BYTES, VARIABLE_BYTES};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::Span;

/// Smaller breaches of a bound, and smaller pivots, count as zero.
const TOLERANCE: f64 = 1e-7;
/// How far a reduced cost may have the wrong sign, for the sake of a larger pivot.
const HARRIS: f64 = 1e-10;
/// Ties are broken by adding, to a solution, at most this part of the objective's tick.
const PERTURBATION: f64 = 0.05;

/// The flips in one pivot after which the other candidates are worth sorting.
const FEW_FLIPS: usize = 16;

/// The greatest ratio of a weight to what its row is divided by.
const DISPARITY: i64 = 1 << 20;

/// The program in floating point, with each row divided by its usual weight.
struct Matrix {
    columns: usize,
    /// By variable: a column's rows, or a row's columns.
    entries: Vec<Vec<(usize, f64)>>,
    units: Vec<f64>,
    objective: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Status {
    Optimal,
    /// The objective has fallen below its span.
    CutOff,
    /// This variable cannot come within its span.
    Infeasible(usize),
    Unfinished,
    /// Rounding errors have spoilt the inverse.
    Spoilt,
}

impl Status {
    pub(super) fn is_void(self) -> bool {
        matches!(self, Self::CutOff | Self::Infeasible(_))
    }
}

#[derive(Clone)]
pub(crate) struct RevisedSimplex {
    matrix: Rc<Matrix>,
    kernel: Kernel,
    // All of these are by variable.
    values: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// What raising it by 1 adds to the objective.
    reduced_costs: Vec<f64>,
    /// 1 if it is not basic and can rise, -1 if it is not basic and can fall, and else 0.
    sides: Vec<f64>,
    /// The squared length of its row of the inverse.
    edges: Vec<f64>,
    /// With the perturbation, and the value below which it is of no interest.
    objective: f64,
    cutoff: f64,
    level: Level,
}

impl RevisedSimplex {
    /// It maximises the sum of the row `objective`. This takes a step for each 8 of the program's
    /// bytes.
    pub(crate) fn new(
        program: &IntegerProgram,
        objective: usize,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let columns = program.columns;
        let count = program.spans.len();
        meter.build(VARIABLE_BYTES * count / 8)?;
        let mut entries = vec![Vec::new(); count];
        let mut units = vec![1.0; count];
        let objective = columns + objective;
        let mut reduced_costs = vec![0.0; count];
        for (row, variable) in program.rows.iter().zip(columns..) {
            meter.build(TERM_BYTES * row.terms.len() / 8)?;
            units[variable] = usual_weight(row) as f64;
            for &(column, weight) in &row.terms {
                let weight = weight as f64 / units[variable];
                if variable == objective {
                    reduced_costs[column] = weight;
                    continue;
                }
                entries[variable].push((column, weight));
                entries[column].push((variable, weight));
            }
        }
        let most = PERTURBATION / (units[objective] * program.taken as f64);
        let rng = &mut Rng::with_seed(0);
        reduced_costs[..columns].iter_mut().for_each(|it| *it += most * rng.f64());
        let zeros = || vec![0.0; count];
        Ok(Self {
            matrix: Rc::new(Matrix { columns, entries, units, objective }),
            kernel: Kernel::empty(count),
            values: zeros(),
            lower: zeros(),
            upper: zeros(),
            reduced_costs,
            sides: zeros(),
            edges: vec![1.0; count],
            objective: 0.0,
            cutoff: 0.0,
            level: Level::new(),
        })
    }

    /// The same basis for a program that has gained columns and rows at their ends. Every span must
    /// be given again.
    pub(crate) fn extended(
        self,
        program: &IntegerProgram,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Matrix { columns, ref units, objective, .. } = *self.matrix;
        let mut new = Self::new(program, objective - columns, meter)?;
        let moved = |it: usize| if it < columns { it } else { it - columns + program.columns };
        let growth = |row: usize| new.matrix.units[moved(row)] / units[row];
        new.kernel = self.kernel.renumbered(new.values.len(), moved, growth);
        self.edges.iter().enumerate().for_each(|(it, &edge)| new.edges[moved(it)] = edge);
        let mut duals = vec![0.0; new.kernel.tight.len()];
        for (basic, &column) in new.kernel.basic.iter().enumerate() {
            new.kernel.add_dependence(&mut duals, basic, new.reduced_costs[column]);
        }
        for (&row, dual) in new.kernel.tight.iter().zip(duals) {
            new.reduced_costs[row] = dual;
            scatter(&mut new.reduced_costs, &new.matrix.entries[row], -dual);
        }
        Ok(new)
    }

    /// Lets the objective fall to any value.
    pub(crate) fn lift_cutoff(&mut self) {
        self.cutoff = f64::NEG_INFINITY;
    }

    pub(crate) fn value(&self, variable: usize) -> f64 {
        self.values[variable] * self.matrix.units[variable]
    }

    pub(crate) fn objective(&self) -> f64 {
        self.objective * self.matrix.units[self.matrix.objective]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.kernel.bytes() + 56 * self.values.len()
    }

    fn is_basic(&self, variable: usize) -> bool {
        (variable < self.matrix.columns) == self.kernel.slot(variable).is_some()
    }

    /// Gives variables new spans. Each that is not basic goes to the end that the objective
    /// prefers.
    pub(crate) fn restrict(&mut self, spans: impl IntoIterator<Item = (usize, Span)>) {
        let mut moves = Vec::new();
        for (variable, span) in spans {
            let [lower, upper] =
                [span.least, span.most].map(|it| it as f64 / self.matrix.units[variable]);
            if variable == self.matrix.objective {
                self.cutoff = lower - PERTURBATION / self.matrix.units[variable];
                continue;
            }
            self.lower[variable] = lower;
            self.upper[variable] = upper;
            if !self.is_basic(variable) {
                let is_high = self.reduced_costs[variable] > 2.0 * HARRIS * self.sides[variable];
                self.rest(variable, is_high);
                let change = if is_high { upper } else { lower } - self.values[variable];
                moves.extend((change.abs() > TINY).then_some((variable, change)));
            }
        }
        self.shift(&moves);
    }

    fn rest(&mut self, variable: usize, is_high: bool) {
        let is_free = self.lower[variable] < self.upper[variable];
        self.sides[variable] = f64::from(is_free) * if is_high { -1.0 } else { 1.0 };
    }

    pub(crate) fn solve(&mut self, pivots: usize, meter: &mut Meter) -> Result<Status, Halt> {
        let mut scratch = [(); 3].map(|()| vec![0.0; self.values.len()]);
        for _ in 0..pivots {
            let size = self.kernel.basic.len();
            meter.hold(3 * self.bytes())?;
            meter.spend(100 + self.values.len() + 8 * size + size * size / 32)?;
            if let Some(status) = dispatch!(self.level, _ => self.pivot(&mut scratch)) {
                return Ok(status);
            }
        }
        Ok(Status::Unfinished)
    }

    /// Rows, each with how many times to take it in its `unit` so that their sum shows the status:
    /// above zero for its lower bound, and below for its upper one. The largest is 1 in size.
    pub(crate) fn multipliers(
        &self,
        status: Status,
        unit: impl Fn(usize) -> i64,
    ) -> Vec<(usize, f64)> {
        let (variable, factors) = match status {
            Status::Infeasible(variable) => (variable, self.dependence(variable)),
            _ => (
                self.matrix.objective,
                self.kernel.tight.iter().map(|&it| self.reduced_costs[it]).collect(),
            ),
        };
        let sign = if self.values[variable] > self.upper[variable] { 1.0 } else { -1.0 };
        let terms = self.kernel.tight.iter().copied().zip(factors).chain([(variable, -1.0)]);
        let terms = terms.filter(|it| it.1.abs() > TINY).filter_map(|(variable, factor)| {
            let row = variable.checked_sub(self.matrix.columns)?;
            Some((row, sign * factor * unit(row) as f64 / self.matrix.units[variable]))
        });
        let largest = terms.clone().fold(f64::MIN_POSITIVE, |largest, it| it.1.abs().max(largest));
        terms.map(|(row, factor)| (row, factor / largest)).collect()
    }

    /// Returns how the method has ended, if it has. It is inlined into a copy for each instruction
    /// set, where the compiler vectorises it.
    #[inline(always)]
    fn pivot(&mut self, [row, column, products]: &mut [Vec<f64>; 3]) -> Option<Status> {
        if self.objective < self.cutoff {
            return Some(Status::CutOff);
        }
        let Some((leaving, excess)) = self.leaving(column) else { return Some(Status::Optimal) };
        if !self.is_basic(leaving) {
            return Some(Status::Spoilt);
        }
        let dependence = self.dependence(leaving);
        // The factors of an equation that holds the leaving variable, and no other basic one.
        row.fill(0.0);
        let mut edge = 0.0;
        let factors = self.kernel.tight.iter().copied().zip(dependence.iter().copied());
        let own = (leaving >= self.matrix.columns).then_some((leaving, -1.0));
        for (variable, factor) in factors.chain(own).filter(|it| it.1.abs() > TINY) {
            row[variable] = factor;
            edge += factor * factor;
            scatter(row, &self.matrix.entries[variable], -factor);
        }
        let Some((entering, flips)) = self.entering(row, excess) else {
            return Some(Status::Infeasible(leaving));
        };
        self.shift(&flips);
        flips.iter().for_each(|&(variable, _)| self.sides[variable] = -self.sides[variable]);
        let responses = self.follow(&[(entering, 1.0)], column);
        let pivot = row[entering];
        if (column[leaving] - pivot).abs() > 1e-6 * pivot.abs() {
            return Some(Status::Spoilt);
        }

        let end = if excess > 0.0 { self.upper[leaving] } else { self.lower[leaving] };
        let shift = (end - self.values[leaving]) / pivot;
        add_times(&mut self.values, column, shift);
        let reduced_cost = self.reduced_costs[entering];
        self.objective += reduced_cost * shift;
        add_times(&mut self.reduced_costs, row, -reduced_cost / pivot);
        products.fill(0.0);
        let overlaps = self.kernel.eliminate(&dependence, &responses, pivot);
        self.spread(&overlaps, products);
        for ((own, change), product) in self.edges.iter_mut().zip(&*column).zip(&*products) {
            let ratio = change * (1.0 / pivot);
            *own = (*own + ratio * (ratio * edge - 2.0 * product)).max(1e-4);
        }
        self.edges[entering] = edge / (pivot * pivot);
        self.sides[entering] = 0.0;
        self.rest(leaving, excess > 0.0);
        self.kernel.exchange([leaving, entering], &dependence, responses, pivot);
        None
    }

    /// The variable that is furthest outside its span along its edge, and how far it lies above it,
    /// or below zero, beneath it.
    #[inline(always)]
    fn leaving(&self, excesses: &mut [f64]) -> Option<(usize, f64)> {
        let spans = self.lower.iter().zip(&self.upper);
        for ((excess, value), (lower, upper)) in excesses.iter_mut().zip(&self.values).zip(spans) {
            *excess = (value - upper).max(0.0) + (value - lower).min(0.0);
        }
        let mut worst = None;
        let mut score = 0.0;
        for_each_above(excesses, f64::abs, |variable, excess| {
            if excess * excess > score * self.edges[variable] {
                worst = Some((variable, excess));
                score = excess * excess / self.edges[variable];
            }
        });
        worst
    }

    /// The variable that takes up the excess at the least loss, and the moves of those that lose
    /// less, but are too narrow for it.
    #[inline(always)]
    fn entering(&self, row: &[f64], excess: f64) -> Option<(usize, Vec<(usize, f64)>)> {
        let sign = -excess.signum();
        let mut left = excess.abs();
        let mut candidates = Vec::with_capacity(128);
        let mut flips = Vec::new();
        let helps: Vec<f64> =
            row.iter().zip(&self.sides).map(|(it, side)| it * side * sign).collect();
        for_each_above(
            &helps,
            |it| it,
            |variable, help| {
                let loss = (-self.reduced_costs[variable] * self.sides[variable]).max(0.0);
                candidates.push((((loss + HARRIS) / help).to_bits(), variable));
            },
        );
        loop {
            if flips.len() == FEW_FLIPS {
                candidates.sort_unstable_by(|a, b| b.cmp(a));
            }
            let first = if flips.len() < FEW_FLIPS { 0 } else { candidates.len().max(1) - 1 };
            let least = (first..candidates.len()).min_by_key(|&it| candidates[it].0)?;
            let variable = candidates.swap_remove(least).1;
            let width = self.upper[variable] - self.lower[variable];
            left -= width * helps[variable];
            if left <= TOLERANCE {
                flips.sort_unstable_by_key(|flip: &(usize, f64)| flip.0);
                return Some((variable, flips));
            }
            flips.push((variable, width * self.sides[variable]));
        }
    }

    /// How a basic variable depends on each tight row.
    #[inline(always)]
    fn dependence(&self, variable: usize) -> Vec<f64> {
        let mut factors = vec![0.0; self.kernel.tight.len()];
        let own = [(variable, 1.0)];
        let is_column = variable < self.matrix.columns;
        for &(column, weight) in if is_column { &own[..] } else { &self.matrix.entries[variable] } {
            if let Some(basic) = self.kernel.slot(column) {
                self.kernel.add_dependence(&mut factors, basic, weight);
            }
        }
        factors
    }

    /// Makes `changes` what every variable does if some that are not basic move, which are in
    /// order. Returns the same by basic column.
    #[inline(always)]
    fn follow(&self, moves: &[(usize, f64)], changes: &mut [f64]) -> Vec<Line> {
        changes.fill(0.0);
        let (columns, rows) =
            moves.split_at(moves.partition_point(|it| it.0 < self.matrix.columns));
        for &(column, change) in columns {
            changes[column] = change;
            scatter(changes, &self.matrix.entries[column], change);
        }
        // The basic columns must undo what those do to the tight rows, and do what the moves ask.
        rows.iter().for_each(|&(row, change)| changes[row] -= change);
        let responses = self.kernel.responses(|row| -changes[row]);
        rows.iter().for_each(|&(row, change)| changes[row] += change);
        self.spread(&responses, changes);
        responses
    }

    /// Adds changes of the basic columns to `changes`, with what they do to the rows.
    #[inline(always)]
    fn spread(&self, responses: &[Line], changes: &mut [f64]) {
        for (&column, &change) in self.kernel.basic.iter().zip(numbers(responses)) {
            if change.abs() > TINY {
                changes[column] = change;
                scatter(changes, &self.matrix.entries[column], change);
            }
        }
    }

    #[inline(always)]
    fn shift(&mut self, moves: &[(usize, f64)]) {
        if !moves.is_empty() {
            let mut changes = vec![0.0; self.values.len()];
            self.follow(moves, &mut changes);
            add_times(&mut self.values, &changes, 1.0);
            moves
                .iter()
                .for_each(|&(it, change)| self.objective += self.reduced_costs[it] * change);
        }
    }
}

/// The median, so that one outlier does not put the others below the tolerances.
fn usual_weight(row: &SparseRow) -> i64 {
    let mut weights: Vec<i64> =
        row.terms.iter().map(|term| term.1.abs()).chain([row.unit]).collect();
    let middle = weights.len() / 2;
    (row.unit / DISPARITY).max(*weights.select_nth_unstable(middle).1)
}

#[inline(always)]
fn scatter(vector: &mut [f64], entries: &[(usize, f64)], times: f64) {
    entries.iter().for_each(|&(it, weight)| vector[it] += times * weight);
}

/// Visits the numbers whose `size` is above the tolerance. They are few, and fall at random, so a
/// mask of them is made first.
#[inline(always)]
fn for_each_above(numbers: &[f64], size: impl Fn(f64) -> f64, mut visit: impl FnMut(usize, f64)) {
    for (first, chunk) in (0..).step_by(64).zip(numbers.chunks(64)) {
        let bit = |(place, &number): (usize, &f64)| u64::from(size(number) > TOLERANCE) << place;
        let mut mask = chunk.iter().enumerate().map(bit).fold(0, |mask, bit| mask | bit);
        while mask != 0 {
            let place = mask.trailing_zeros() as usize;
            visit(first + place, chunk[place]);
            mask &= mask - 1;
        }
    }
}
