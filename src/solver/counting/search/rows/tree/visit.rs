//! Branches on thin sums, the counts of classes and pieces.
//!
//! Once the count of every class is fixed, the rules hold or fail whatever else is chosen, and what
//! is left is a knapsack with bands.

use super::{Branch, Tree};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::{Relaxation, Scope};
use crate::solver::counting::search::rows::linear::objective::Objective;
use crate::solver::counting::search::rows::linear::program::COUNT;
use crate::solver::counting::search::{Method, branch, optimise, residues, states};
use crate::solver::linear::{is_split, rounded};
use crate::solver::numbers::{OpenSpan, Span};

/// The rows method takes no bands.
const LEAF_METHODS: [Method; 3] = [branch::METHOD, states::METHOD, residues::METHOD];

/// With no more classes in doubt, fixing them all is quicker than branching on pieces. Tuned.
const FEW_CLASSES: usize = 4;
/// A look into the knapsack of a node that is no leaf, in steps for each piece. Tuned.
const LOOK: u64 = 40;

impl Tree {
    /// Branches on the first thing that the relaxation leaves split: a thin sum, a class or a
    /// piece.
    pub(super) fn visit(&mut self, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
        if !self.bound(scope, meter)? {
            return Ok(());
        }
        let classes = 0..self.program.classes.len();
        let counts: Vec<(f64, Span)> = classes.clone().map(|class| self.count(class)).collect();
        if counts.iter().any(|(_, span)| span.is_empty()) {
            return Ok(());
        }
        let mut rules = (self.thin..self.rules).rev().map(|row| self.program.variable(row));
        if let Some(rule) = rules.find(|&rule| self.is_split(rule)) {
            self.fork(rule, self.simplex.value(rule));
            return Ok(());
        }
        let split = self.best_split(meter, |class| is_split(counts[class].0, counts[class].1))?;
        if let Some((_, class)) = split {
            let counter = self.counter(class);
            self.fork(counter, counts[class].0);
            return Ok(());
        }

        let whole =
            |&(count, span): &(f64, Span)| ((count + 0.5) as i64).clamp(span.least, span.most);
        let whole: Vec<i64> = counts.iter().map(whole).collect();
        let open: Vec<usize> = classes.filter(|&class| counts[class].1.width() > 0).collect();
        if open.is_empty() {
            return self.pack(&whole, scope, meter);
        }
        if whole != self.tried {
            let steps = LOOK * (self.program.pieces.len() as u64 + 16);
            meter.turn(steps, |meter| self.pack(&whole, scope, meter))?;
            self.tried.clone_from(&whole);
        }
        match self.best_split(meter, |_| true)? {
            Some((piece, _)) if open.len() > FEW_CLASSES => {
                self.fork(piece, self.simplex.value(piece))
            }
            _ => {
                let counter = self.counter(open[0]);
                let count = whole[open[0]];
                self.defer(
                    counter,
                    [
                        OpenSpan::at_most(count - 1),
                        OpenSpan::at_least(count + 1),
                        Span::only(count).into(),
                    ],
                );
            }
        }
        Ok(())
    }

    /// A class's count in the relaxation, and the counts that it may have.
    fn count(&self, class: usize) -> (f64, Span) {
        let mut count = 0.0;
        let mut span = Span::only(0);
        for piece in self.program.classes[class].clone() {
            let Span { least, most } = self.program.spans[piece];
            count += self.simplex.value(piece);
            span = Span { least: span.least + least, most: span.most + most };
        }
        (count, self.counters[class].map_or(span, |counter| span.and(self.program.spans[counter])))
    }

    fn is_split(&self, variable: usize) -> bool {
        is_split(self.simplex.value(variable), self.program.spans[variable])
    }

    /// Of the split pieces in the classes that are `wanted`, the one that costs the most to make
    /// whole, with its class.
    fn best_split(
        &self,
        meter: &mut Meter,
        wanted: impl Fn(usize) -> bool,
    ) -> Result<Option<(usize, usize)>, Halt> {
        let mut best = None;
        for (class, pieces) in self.program.classes.iter().enumerate().filter(|it| wanted(it.0)) {
            for piece in pieces.clone().filter(|&piece| self.is_split(piece)) {
                meter.spend(self.program.pieces.len() / 2)?;
                let [down, up] =
                    self.simplex.penalties(piece, &self.program.spans).unwrap_or_default();
                let part = self.simplex.value(piece).fract();
                let score = (down * part + 1e-9).min(1e9) * (up * (1.0 - part) + 1e-9).min(1e9);
                if best.is_none_or(|(most, _)| score > most) {
                    best = Some((score, (piece, class)));
                }
            }
        }
        Ok(best.map(|(_, split)| split))
    }

    fn counter(&mut self, class: usize) -> usize {
        *self.counters[class].get_or_insert_with(|| {
            let mut weights = vec![0; self.program.pieces.len()];
            weights[self.program.classes[class].clone()].fill(1);
            let variable = self.program.add_row(weights, OpenSpan::ANY);
            self.simplex.add_row(&self.program.rows[variable - self.program.len()]);
            variable
        })
    }

    /// Leaves two branches that each round `value`. The nearer is visited first.
    fn fork(&mut self, variable: usize, value: f64) {
        let [down, up] = rounded(value);
        self.defer(variable, if value - value.floor() > 0.5 { [down, up] } else { [up, down] });
    }

    fn defer<const N: usize>(&mut self, variable: usize, spans: [OpenSpan; N]) {
        self.pending.extend(spans.map(|span| Branch { trail: self.trail.len(), variable, span }));
    }

    /// Searches the node's menus that have these counts, if they keep the rules.
    fn pack(&self, counts: &[i64], scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
        let program = &self.program;
        meter.spend(40 + 4 * program.pieces.len() + counts.len() * self.rules / 2)?;
        let is_kept = |row: usize| {
            let terms = program.classes.iter().zip(counts);
            let sum = terms.map(|(class, count)| program.weights(row)[class.start] * count).sum();
            program.spans[program.variable(row)].and(Span::only(sum)).width() == 0
        };
        if !(COUNT..self.rules).all(is_kept) {
            return Ok(());
        }
        let (knapsack, portions) = program.knapsack(counts, scope.budget());
        let Ok(relaxation) = Relaxation::of(&knapsack, meter) else { return Ok(()) };
        scope.part(&portions, |scope| {
            if self.objective != Objective::Feasibility {
                return optimise(&LEAF_METHODS, &knapsack, &relaxation, scope, meter);
            }
            scope.offer(relaxation.worth, knapsack.portions(&relaxation.taken));
            Ok(())
        })
    }
}
