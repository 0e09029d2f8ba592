//! Branch and bound on thin sums, the counts of classes and pieces.
//!
//! Once the count of every class is fixed, the rules hold or fail whatever else is chosen, and what
//! is left is a knapsack with bands.

use super::linear::certificate::Equation;
use super::linear::lattice::add_thin_sums;
use super::linear::objective::Objective;
use super::linear::program::{COST, COUNT, GAIN, Program};
use super::linear::simplex::Simplex;
use super::separator::{Answer, WHOLE};
use super::{Branching, Strategy};
use crate::solver::knapsack::{PieceId, Relaxation, Scope, Span};
use crate::solver::meter::{Halt, Meter};
use crate::solver::search::{Method, branch, optimise, residues, states};

/// The rows method takes no bands.
const LEAF_METHODS: [Method; 3] = [branch::METHOD, states::METHOD, residues::METHOD];

/// With no more classes in doubt, fixing them all is quicker than branching on pieces. Tuned.
const FEW_CLASSES: usize = 4;
/// A look into the knapsack of a node that is no leaf, in steps for each piece. Tuned.
const LOOK: u64 = 40;
/// A node takes no more rounds of cuts than this, so that rounding errors cannot hold it for ever.
const MAX_CUTS: usize = 200;
/// The simplex method starts afresh after so many.
const MAX_PIVOTS: usize = 2_000;

/// A node still to visit: its parent, by the length of the trail there, with one span cut.
struct Branch {
    trail: usize,
    variable: usize,
    span: Span,
}

pub(super) struct Tree<'a> {
    /// With the spans of the current node.
    pub(super) program: Program,
    pub(super) objective: Objective,
    strategy: Strategy<'a>,
    simplex: Simplex,
    /// That of the latest bound.
    pub(super) equation: Equation,
    /// The rows below this are the program's own; the others count a class.
    rules: usize,
    /// The rules from this one on are thin sums.
    thin: usize,
    /// Until it first branches.
    is_root: bool,
    /// An open piece of the nogood that the latest bound met.
    culprit: Option<usize>,
    /// By class: the variable that counts it, once it has one.
    counters: Vec<Option<usize>>,
    /// The spans that were cut on the way to the current node, as they were before.
    trail: Vec<(usize, Span)>,
    pending: Vec<Branch>,
    /// The classes' counts at the latest look into a knapsack.
    tried: Vec<i64>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(
        program: Program,
        objective: Objective,
        strategy: Strategy<'a>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.hold(3 * program.bytes())?;
        meter.spend(100 + program.cells())?;
        let counters =
            program.classes.iter().map(|it| (it.len() == 1).then_some(it.start)).collect();
        let (simplex, rules) = (Simplex::new(&program, objective), program.rows.len());
        let (equation, pending, tried) = Default::default();
        let totals = [GAIN, COST].map(|row| program.variable(row));
        let trail = totals.map(|total| (total, program.spans[total])).into();
        Ok(Self {
            program,
            objective,
            strategy,
            simplex,
            equation,
            rules,
            thin: rules,
            is_root: true,
            culprit: None,
            counters,
            trail,
            pending,
            tried,
        })
    }

    /// Ready to branch in its way, which for thin sums means to find them.
    pub(super) fn for_search(&self, mut program: Program, meter: &mut Meter) -> Result<Self, Halt> {
        let thin = program.rows.len();
        if self.strategy.branching == Branching::ThinSums {
            add_thin_sums(&mut program, meter)?;
        }
        Ok(Self { thin, ..self.of(program, meter)? })
    }

    /// A tree that searches another program in the same way.
    pub(super) fn of(&self, program: Program, meter: &mut Meter) -> Result<Self, Halt> {
        Self::new(program, self.objective, self.strategy, meter)
    }

    /// The program with its first spans, and the equation of the latest bound.
    pub(super) fn into_root(mut self) -> (Program, Equation) {
        self.backtrack(0);
        (self.program, self.equation)
    }

    /// Of a variable, in the latest relaxation.
    pub(super) fn value(&self, variable: usize) -> f64 {
        self.simplex.value(variable)
    }

    /// Returns `Ok` once no menu of the program improves on the incumbent in the objective. After its
    /// turn is over, it can be called again to go on.
    pub(super) fn search(&mut self, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
        loop {
            let bytes = self.bytes();
            meter.hold(bytes)?;
            meter.holding(bytes, |meter| self.visit(scope, meter))?;
            if self.objective.is_met(scope) {
                return Ok(());
            }
            let Some(Branch { trail, variable, span }) = self.pending.pop() else { return Ok(()) };
            self.backtrack(trail);
            self.trail.push((variable, self.program.spans[variable]));
            self.program.spans[variable] = self.program.spans[variable].and(span);
        }
    }

    fn backtrack(&mut self, trail: usize) {
        for (variable, span) in self.trail.drain(trail..).rev() {
            self.program.spans[variable] = span;
        }
    }

    /// Tightens the node's spans by its relaxation, and that by cuts. Returns whether it may hold a
    /// better menu.
    pub(super) fn bound(&mut self, scope: &mut Scope, meter: &mut Meter) -> Result<bool, Halt> {
        let Some(separator) = self.strategy.separator else { return self.relax(scope, meter) };
        self.culprit = None;
        for _ in 0..MAX_CUTS {
            // A search holds the tree's bytes already, and a root's bound does not.
            let bytes = if self.is_root { self.bytes() } else { 0 };
            meter.hold(bytes)?;
            if !self.relax(scope, meter)? {
                return Ok(false);
            }
            let (point, before) = (self.program.point(&self.simplex), scope.incumbent().worth);
            let separate = |meter: &mut Meter| {
                separator.borrow_mut().separate(&point, self.is_root, scope, meter)
            };
            let cuts = match meter.holding(bytes, separate)? {
                Answer::Cuts(cuts) => cuts,
                Answer::Nogood(pieces) => {
                    let is_open = |id: &PieceId| {
                        let piece = self.program.pieces.iter().position(|piece| piece.id == *id)?;
                        (self.program.spans[piece].width() > 0).then_some(piece)
                    };
                    self.culprit = pieces.iter().find_map(is_open);
                    return Ok(self.culprit.is_some());
                }
                // The relaxation may have become the incumbent.
                Answer::Nothing if scope.incumbent().worth != before => continue,
                Answer::Nothing => return Ok(true),
            };
            for cut in cuts {
                meter.spend(self.program.len() + self.program.cells() / 64)?;
                self.program.add_cut(&cut, &mut self.simplex);
            }
        }
        Ok(true)
    }

    fn relax(&mut self, scope: &Scope, meter: &mut Meter) -> Result<bool, Halt> {
        self.objective.demand(&mut self.program, scope);
        self.program.follow_chains(|variable, span| self.trail.push((variable, span)));
        if self.program.is_void() {
            return Ok(false);
        }
        if self.simplex.pivots > MAX_PIVOTS {
            self.simplex = Simplex::new(&self.program, self.objective);
        }
        let row = self.simplex.solve(&self.program.spans, meter)?;
        meter.spend(40 + 4 * self.program.pieces.len() + self.program.cells() / 4)?;
        self.equation.set(&self.program, self.simplex.multipliers(row));
        let undo = |variable, span| self.trail.push((variable, span));
        Ok(self.equation.tighten(&mut self.program.spans, undo))
    }

    /// Branches on the first thing that the relaxation leaves split: a thin sum, a class or a piece.
    fn visit(&mut self, scope: &mut Scope, meter: &mut Meter) -> Result<(), Halt> {
        if !self.bound(scope, meter)? {
            return Ok(());
        }
        if let Some(piece) = self.culprit {
            self.defer(piece, [Span::only(1), Span::only(0)]);
            return Ok(());
        }
        if self.strategy.branching == Branching::InOrder && self.fork_in_order() {
            return Ok(());
        }
        let classes = 0..self.program.classes.len();
        let counts: Vec<(f64, Span)> = classes.clone().map(|class| self.count(class)).collect();
        if counts.iter().any(|(_, span)| span.width() < 0) {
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
        if self.strategy.separator.is_some() {
            // It has nothing against a point that is no better, so rounding has kept this node alive.
            if let Some(piece) =
                (0..self.program.len()).find(|&it| self.program.spans[it].width() > 0)
            {
                let middle =
                    self.program.spans[piece].least.midpoint(self.program.spans[piece].most);
                self.defer(piece, [Span::at_most(middle), Span::at_least(middle + 1)]);
            }
            return Ok(());
        }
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
                let (counter, count) = (self.counter(open[0]), whole[open[0]]);
                self.defer(
                    counter,
                    [Span::at_most(count - 1), Span::at_least(count + 1), Span::only(count)],
                );
            }
        }
        Ok(())
    }

    /// Returns whether anything is split.
    fn fork_in_order(&mut self) -> bool {
        let mut classes =
            (0..self.program.classes.len()).filter(|&it| self.program.classes[it].len() > 1);
        let class = classes.find(|&class| is_split(self.count(class).0, self.count(class).1));
        let pieces = (0..self.program.len()).filter(|&piece| self.is_split(piece));
        let piece = pieces.min_by_key(|&piece| self.program.pieces[piece].id);
        let variable = class.map(|class| self.counter(class)).or(piece);
        variable.inspect(|&it| self.defer(it, rounded(self.simplex.value(it)))).is_some()
    }

    /// A class's count in the relaxation, and the counts that it may have.
    fn count(&self, class: usize) -> (f64, Span) {
        let (mut count, mut span) = (0.0, Span::only(0));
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
            let variable = self.program.add_row(weights, Span::ANY);
            self.simplex.add_row(&self.program.rows[variable - self.program.len()]);
            variable
        })
    }

    /// Leaves two branches that each round `value`. The nearer is visited first.
    fn fork(&mut self, variable: usize, value: f64) {
        let [down, up] = rounded(value);
        self.defer(variable, if value - value.floor() > 0.5 { [down, up] } else { [up, down] });
    }

    fn defer<const N: usize>(&mut self, variable: usize, spans: [Span; N]) {
        self.is_root = false;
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

    pub(super) fn bytes(&self) -> usize {
        3 * self.program.bytes()
            + 2 * (size_of_val(&self.trail[..]) + size_of_val(&self.pending[..]))
    }
}

/// Whether a value lies between two whole numbers of its span.
fn is_split(value: f64, span: Span) -> bool {
    let part = (value - value as i64 as f64).abs();
    (WHOLE..1.0 - WHOLE).contains(&part) && (span.least as f64..span.most as f64).contains(&value)
}

/// The numbers below a split value, and those above it.
fn rounded(value: f64) -> [Span; 2] {
    let below = value.floor() as i64;
    [Span::at_most(below), Span::at_least(below + 1)]
}
