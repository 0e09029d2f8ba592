//! Finds sums over the servings, with whole weights, that vary little from menu to menu.
//!
//! Where prices almost share a tick, whole or not, the number of ticks in the cost is such a sum.
//! Branching on it cuts away the totals between two steps, which no menu has. These sums are the
//! short vectors of a lattice, and Lenstra, Lenstra and Lovász's reduction finds them. Any whole
//! weights are right to branch on, so floating point does no harm here.

use super::program::{COST, COUNT, GAIN, Program};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::OpenSpan;

/// The fewest and the most coordinates that are reduced. Between them, the turn decides.
const SAMPLE: [usize; 2] = [16, 128];
/// Two vectors change places if that shortens the earlier one to this fraction.
const PROGRESS: f64 = 0.9;
/// Good menus lie near the relaxation, so no coordinate counts as varying by more servings than this.
/// Sums that are thin only over thousands of servings would lead the tree far away. Tuned.
const WIDEST: i64 = 64;
/// With larger weights, a change of 1 in the sum is too fine for the simplex method to follow.
const MAX_WEIGHT: f64 = 65_536.0;

/// A rule is narrow if its span is less than this part of its largest weight. Then, like the budget, it
/// has few of the sums that menus can have. Tuned.
const NARROW: i64 = 4;
/// The most narrow rules that count.
const NARROW_RULES: usize = 4;

/// Pieces of the same worth, which get the same weight.
struct Coordinate {
    /// In the rows of the totals.
    weights: Vec<i64>,
    /// By how much their servings can vary.
    width: i64,
}

/// The rows of the first rules that are narrow.
pub(crate) fn narrow_rules(program: &Program) -> impl Iterator<Item = usize> {
    let is_narrow = |&row: &usize| {
        program.spans[program.variable(row)].width() < program.rows[row].unit / NARROW
    };
    (COUNT + 1..program.rows.len()).filter(is_narrow).take(NARROW_RULES)
}

/// Adds them as rules that bound nothing, the thinnest last.
pub(crate) fn add_thin_sums(program: &mut Program, meter: &mut Meter) -> Result<(), Halt> {
    for weights in thin_sums(program, meter)?.into_iter().rev() {
        program.add_rule(weights, OpenSpan::ANY);
    }
    Ok(())
}

/// The weights of each sum, the thinnest first.
fn thin_sums(program: &Program, meter: &mut Meter) -> Result<Vec<Vec<i64>>, Halt> {
    // The rows of the totals that a thin sum is near to.
    let rows = Vec::from_iter([COST, GAIN, COUNT].into_iter().chain(narrow_rules(program)));
    let weights_of = |piece: usize| rows.iter().map(|&row| program.weights(row)[piece]).collect();
    let coordinates = coordinates(program, weights_of);
    let [fewest, most] = SAMPLE;
    let affordable = (fewest..most).find(|it| 12 * it.pow(3) as u64 > meter.steps_left());
    let count = coordinates.len().min(affordable.unwrap_or(most));
    let sample: Vec<usize> = (0..count).map(|index| index * coordinates.len() / count).collect();
    meter.hold(count * (5 * count + coordinates.len() + program.len()) * size_of::<f64>())?;
    meter.spend(count.pow(3) / 4 + (count + 20) * program.len())?;

    // A sum varies by what is left of its weights once the totals are taken off, times the coordinates'
    // widths, and by those totals' own widths. The first is a vector's head, and the second its
    // tail.
    let width = |&row: &usize| program.spans[program.variable(row)].width() as f64 + 0.01;
    let widths: Vec<f64> = rows.iter().map(width).collect();
    let mut totals: Vec<Vec<f64>> = Vec::new();
    for (total, &width) in widths.iter().enumerate() {
        let head = sample
            .iter()
            .map(|&it| coordinates[it].weights[total] as f64 * coordinates[it].width as f64);
        let mut vector: Vec<f64> = head.chain(rows.iter().map(|_| 0.0)).collect();
        vector[count + total] = width;
        orthogonalise(&mut vector, &totals);
        totals.push(vector);
    }
    let unit = |(position, &coordinate): (usize, &usize)| {
        let mut vector = vec![0.0; count + rows.len()];
        vector[position] = coordinates[coordinate].width as f64;
        orthogonalise(&mut vector, &totals);
        vector
    };
    let units: Vec<Vec<f64>> = sample.iter().enumerate().map(unit).collect();

    // The tail tells how much of each total a sum is near to, and so its weights beyond the sample.
    let coordinate_of = |piece| {
        let own: Vec<i64> = weights_of(piece);
        coordinates.partition_point(|coordinate| coordinate.weights < own)
    };
    let coordinate_of: Vec<usize> = (0..program.len()).map(coordinate_of).collect();
    let extend = |short: Vec<f64>| {
        let tail = |total| {
            short.iter().zip(&units).map(|(it, unit)| it * unit[count + total]).sum::<f64>()
        };
        let coefficients =
            Vec::from_iter((0..rows.len()).map(|total| -tail(total) / widths[total]));
        let near = |it: &Coordinate| {
            it.weights
                .iter()
                .zip(&coefficients)
                .map(|(&it, coefficient)| it as f64 * coefficient)
                .sum()
        };
        let mut weights: Vec<f64> = coordinates.iter().map(near).collect();
        sample.iter().zip(short).for_each(|(&coordinate, weight)| weights[coordinate] = weight);
        let is_coarse = weights.iter().all(|weight| weight.abs() <= MAX_WEIGHT);
        is_coarse.then(|| {
            coordinate_of.iter().map(|&coordinate| weights[coordinate].round() as i64).collect()
        })
    };
    Ok(Basis::of(&units).reduce(meter)?.into_iter().filter_map(extend).collect())
}

/// Cheapest first.
fn coordinates(program: &Program, weights_of: impl Fn(usize) -> Vec<i64>) -> Vec<Coordinate> {
    let widest = program.servings().clamp(1, WIDEST);
    let coordinate = |piece| Coordinate {
        weights: weights_of(piece),
        width: program.spans[piece].width().min(widest),
    };
    let mut coordinates: Vec<Coordinate> = (0..program.len()).map(coordinate).collect();
    coordinates.sort_by(|a, b| a.weights.cmp(&b.weights));
    coordinates.dedup_by(|later, first| {
        let is_same = later.weights == first.weights;
        first.width = widest.min(first.width + if is_same { later.width } else { 0 });
        is_same
    });
    coordinates
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(from: &mut [f64], other: &[f64], times: f64) {
    from.iter_mut().zip(other).for_each(|(it, other)| *it -= times * other);
}

/// Takes from `vector` its projection on each of `others`, which are orthogonal, and returns the coefficients.
fn orthogonalise(vector: &mut [f64], others: &[Vec<f64>]) -> Vec<f64> {
    let project = |other: &Vec<f64>| {
        let coefficient = dot(vector, other) / dot(other, other);
        subtract(vector, other, coefficient);
        coefficient
    };
    others.iter().map(project).collect()
}

/// A lattice's basis in Gram-Schmidt form.
struct Basis {
    /// Each vector, as whole multiples of the original ones.
    vectors: Vec<Vec<f64>>,
    /// Each vector's coefficients on the orthogonal parts of those before it.
    coefficients: Vec<Vec<f64>>,
    /// The squared length of each vector's own orthogonal part.
    lengths: Vec<f64>,
}

impl Basis {
    fn of(originals: &[Vec<f64>]) -> Self {
        let mut parts = Vec::new();
        let mut coefficients = Vec::new();
        for mut part in originals.iter().cloned() {
            coefficients.push(orthogonalise(&mut part, &parts));
            parts.push(part);
        }
        let unit = |own| (0..parts.len()).map(|index| f64::from(index == own)).collect();
        let lengths = parts.iter().map(|part| dot(part, part)).collect();
        Self { vectors: (0..parts.len()).map(unit).collect(), coefficients, lengths }
    }

    /// Rounding could keep this from ending, so the number of steps is capped.
    fn reduce(mut self, meter: &mut Meter) -> Result<Vec<Vec<f64>>, Halt> {
        let count = self.vectors.len();
        let mut next = 1;
        for _ in 0..50 * count * count {
            if next >= count {
                break;
            }
            meter.spend(10 + count / 2)?;
            self.shorten(next, next - 1);
            let coefficient = self.coefficients[next][next - 1];
            if self.lengths[next] < (PROGRESS - coefficient * coefficient) * self.lengths[next - 1]
            {
                self.swap_down(next);
                next = (next - 1).max(1);
            } else {
                (0..next - 1).rev().for_each(|earlier| self.shorten(next, earlier));
                next += 1;
            }
        }
        Ok(self.vectors)
    }

    fn shorten(&mut self, later: usize, earlier: usize) {
        if self.coefficients[later][earlier].abs() > 0.51 {
            let times = self.coefficients[later][earlier].round();
            self.coefficients[later][earlier] -= times;
            for list in [&mut self.vectors, &mut self.coefficients] {
                let (before, after) = list.split_at_mut(later);
                subtract(&mut after[0], &before[earlier], times);
            }
        }
    }

    fn swap_down(&mut self, upper: usize) {
        let lower = upper - 1;
        let coefficient = self.coefficients[upper].pop().expect("one for each earlier vector");
        let length = self.lengths[upper] + coefficient * coefficient * self.lengths[lower];
        let new_coefficient = coefficient * self.lengths[lower] / length;
        self.lengths[upper] *= self.lengths[lower] / length;
        self.lengths[lower] = length;
        self.vectors.swap(lower, upper);
        self.coefficients.swap(lower, upper);
        self.coefficients[upper].push(new_coefficient);
        for coefficients in &mut self.coefficients[upper + 1..] {
            let rest = coefficients[lower] - coefficient * coefficients[upper];
            coefficients[lower] = coefficients[upper] + new_coefficient * rest;
            coefficients[upper] = rest;
        }
    }
}
