//! Depth-first branch and bound. Each node gets a bound, and a [`visit`] leaves its branches.

mod visit;

use super::Branching;
use super::linear::lattice::add_thin_sums;
use super::linear::objective::Objective;
use super::linear::program::{COST, GAIN, Program};
use super::linear::simplex::Simplex;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::counting::knapsack::Scope;
use crate::solver::linear::Equation;
use crate::solver::numbers::{OpenSpan, Span};

/// The pivots after which the simplex method starts afresh.
const MAX_PIVOTS: usize = 2_000;

/// A node still to visit: its parent, by the length of the trail there, with one span cut.
struct Branch {
    trail: usize,
    variable: usize,
    span: OpenSpan,
}

pub(super) struct Tree {
    /// With the spans of the current node.
    pub(super) program: Program,
    pub(super) objective: Objective,
    branching: Branching,
    simplex: Simplex,
    /// That of the latest bound.
    pub(super) equation: Equation,
    /// The rows below this are the program's own; the others count a class.
    rules: usize,
    /// The rules from this one on are thin sums.
    thin: usize,
    /// By class: the variable that counts it, once it has one.
    counters: Vec<Option<usize>>,
    /// The spans that were cut on the way to the current node, as they were before.
    trail: Vec<(usize, Span)>,
    pending: Vec<Branch>,
    /// The classes' counts at the latest look into a knapsack.
    tried: Vec<i64>,
}

impl Tree {
    pub(super) fn new(
        program: Program,
        objective: Objective,
        branching: Branching,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.hold(3 * program.bytes())?;
        meter.spend(100 + program.cells())?;
        let counters =
            program.classes.iter().map(|it| (it.len() == 1).then_some(it.start)).collect();
        let simplex = Simplex::new(&program, objective);
        let rules = program.rows.len();
        let totals = [GAIN, COST].map(|row| program.variable(row));
        let trail = totals.map(|total| (total, program.spans[total])).into();
        Ok(Self {
            program,
            objective,
            branching,
            simplex,
            equation: Default::default(),
            rules,
            thin: rules,
            counters,
            trail,
            pending: Default::default(),
            tried: Default::default(),
        })
    }

    /// Ready to branch in its way, which for thin sums means to find them.
    pub(super) fn for_search(&self, mut program: Program, meter: &mut Meter) -> Result<Self, Halt> {
        let thin = program.rows.len();
        if self.branching == Branching::ThinSums {
            add_thin_sums(&mut program, meter)?;
        }
        Ok(Self { thin, ..self.of(program, meter)? })
    }

    /// A tree that searches another program in the same way.
    pub(super) fn of(&self, program: Program, meter: &mut Meter) -> Result<Self, Halt> {
        Self::new(program, self.objective, self.branching, meter)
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

    /// Returns `Ok` once no menu of the program improves on the incumbent in the objective. After
    /// its turn is over, it can be called again to go on.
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

    /// Tightens the node's spans by the certificate of its relaxation, and by nothing else. Returns
    /// whether it may hold a better menu.
    pub(super) fn bound(&mut self, scope: &Scope, meter: &mut Meter) -> Result<bool, Halt> {
        self.objective.demand(&mut self.program, scope);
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

    fn backtrack(&mut self, trail: usize) {
        for (variable, span) in self.trail.drain(trail..).rev() {
            self.program.spans[variable] = span;
        }
    }

    pub(super) fn bytes(&self) -> usize {
        3 * self.program.bytes()
            + 2 * (size_of_val(&self.trail[..]) + size_of_val(&self.pending[..]))
    }
}
