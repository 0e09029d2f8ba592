//! Reliability branching: what a branch costs the objective is tried out, until it has been seen
//! often enough to be estimated.

use super::program::IntegerProgram;
use super::simplex::RevisedSimplex;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::linear::{is_split, rounded};
use crate::solver::numbers::Span;

// All are tuned, on households.
/// A pseudo-cost is relied on once it has been seen so often.
const RELIABLE: f64 = 2.0;
/// The most pivots for a trial.
const TRIAL: usize = 4;
/// The candidates in a row that may be no better before the choice ends.
const LOOKAHEAD: usize = 4;

/// A variable whose value is split, and the loss expected of rounding it down and up.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub(super) variable: usize,
    pub(super) value: f64,
    pub(super) losses: [f64; 2],
}

impl Split {
    fn score(&self) -> f64 {
        self.losses[0].max(1e-4) * self.losses[1].max(1e-4)
    }

    fn distance(&self, side: usize) -> f64 {
        let part = self.value - self.value.floor();
        [part, 1.0 - part][side].max(0.01)
    }
}

/// The losses that have been seen for a move of 1.
#[derive(Clone, Copy, Default)]
struct Seen {
    sum: f64,
    count: f64,
}

pub(super) struct PseudoCosts {
    /// The variables to branch on.
    candidates: Vec<usize>,
    /// Down and up: by variable, and for all together.
    own: Vec<[Seen; 2]>,
    all: [Seen; 2],
}

impl PseudoCosts {
    pub(super) fn new(program: &IntegerProgram) -> Self {
        let candidates = program.counts.clone();
        Self {
            candidates,
            own: vec![Default::default(); program.spans.len()],
            all: Default::default(),
        }
    }

    pub(super) fn learn(&mut self, split: &Split, side: usize, loss: f64) {
        for Seen { sum, count } in [&mut self.own[split.variable][side], &mut self.all[side]] {
            *sum += loss.max(0.0) / split.distance(side);
            *count += 1.0;
        }
    }

    fn estimate(&self, variable: usize, value: f64) -> Split {
        let split = Split { variable, value, losses: [0.0; 2] };
        let loss = |side: usize| {
            let seen =
                [self.own[variable][side], self.all[side]].into_iter().find(|it| it.count > 0.0);
            seen.map_or(1.0, |seen| seen.sum / seen.count) * split.distance(side)
        };
        Split { losses: [0, 1].map(loss), ..split }
    }

    /// The best split, if the relaxation has any. A loss of `room` would prune a branch.
    pub(super) fn choose(
        &mut self,
        simplex: &RevisedSimplex,
        spans: &[Span],
        room: f64,
        meter: &mut Meter,
    ) -> Result<Option<Split>, Halt> {
        let split = self.candidates.iter().filter(|&&it| is_split(simplex.value(it), spans[it]));
        let mut splits: Vec<Split> =
            split.map(|&it| self.estimate(it, simplex.value(it))).collect();
        meter.spend(spans.len() + 20 * splits.len())?;
        splits.sort_by(|a, b| b.score().total_cmp(&a.score()));
        let mut best: Option<Split> = None;
        let mut fruitless = 0;
        for mut split in splits {
            let is_reliable = self.own[split.variable].iter().all(|seen| seen.count >= RELIABLE);
            if !is_reliable && Mechanism::StrongBranching.is_on() {
                for (side, span) in rounded(split.value).into_iter().enumerate() {
                    meter.spend(simplex.bytes() / 64)?;
                    let mut trial = simplex.clone();
                    trial.restrict([(split.variable, spans[split.variable].and(span))]);
                    let is_void = trial.solve(TRIAL, meter)?.is_void();
                    split.losses[side] =
                        if is_void { room } else { simplex.objective() - trial.objective() };
                    self.learn(&split, side, split.losses[side]);
                }
            }
            fruitless += 1;
            if best.is_none_or(|best| split.score() > best.score()) {
                best = Some(split);
                fruitless = 0;
            } else if fruitless > LOOKAHEAD {
                break;
            }
        }
        Ok(best)
    }
}
