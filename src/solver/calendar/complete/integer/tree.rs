//! Depth-first branch and bound. Only a certificate in integers prunes a node.

use super::branching::{PseudoCosts, Split};
use super::program::IntegerProgram;
use super::simplex::{RevisedSimplex, Status};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::witness::Witness;
use crate::solver::linear::rounded;
use crate::solver::numbers::{OpenSpan, Span};

/// The bytes in which the latest nodes keep their parent's basis. The others start from
/// whichever is at hand.
const BASES: usize = 8 << 20;
/// The denominator to which multipliers are rounded. Every number up to 12 divides it.
const PARTS: i64 = 55_440;
/// And finer by the largest weight of their rows, up to this.
const FINEST: i64 = 1 << 17;

struct Node {
    /// By variable.
    spans: Vec<Span>,
    basis: Option<RevisedSimplex>,
    /// The parent's objective, its split and this node's side, until that is learnt from.
    origin: Option<(f64, Split, usize)>,
}

pub(crate) struct IntegerTree {
    program: IntegerProgram,
    /// The row to maximise.
    objective: usize,
    simplex: RevisedSimplex,
    pseudo_costs: PseudoCosts,
    /// The last is in hand, and stays there until it is pruned or split.
    nodes: Vec<Node>,
    /// By variable.
    witness: Witness<Vec<i64>>,
}

impl IntegerTree {
    pub(crate) fn new(
        program: IntegerProgram,
        objective: usize,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let nodes = vec![Node { spans: program.spans.clone(), basis: None, origin: None }];
        let simplex = RevisedSimplex::new(&program, objective, meter)?;
        let pseudo_costs = PseudoCosts::new(&program);
        Ok(Self { pseudo_costs, program, objective, simplex, nodes, witness: Witness::NONE })
    }

    /// `witness` is by column.
    pub(crate) fn watching(self, witness: &Witness<Vec<i64>>) -> Self {
        Self { witness: witness.restated(|values| Some(self.program.variables(values))), ..self }
    }

    pub(crate) fn bytes(&self) -> usize {
        let bases = self.nodes.iter().flat_map(|node| &node.basis).map(RevisedSimplex::bytes);
        let spans = self.nodes.len() * size_of_val(&self.program.spans[..]);
        self.program.bytes + spans + bases.sum::<usize>()
    }

    /// No solution that it has yet to return has more of the objective.
    pub(crate) fn bound(&self) -> Option<i64> {
        self.nodes.iter().map(|node| node.spans[self.program.columns + self.objective].most).max()
    }

    /// Whole multiples of rows that seem to show that not even the root's relaxation has a
    /// solution: above zero for a row's lower bound, and below for its upper one. Nothing here is
    /// proved.
    pub(crate) fn refute(&mut self, meter: &mut Meter) -> Result<Option<Vec<(usize, i64)>>, Halt> {
        let Self { program, simplex, nodes, .. } = self;
        if nodes.iter().any(|node| node.spans != program.spans) {
            return Ok(None);
        }
        simplex.restrict(program.spans.iter().copied().enumerate());
        simplex.lift_cutoff();
        let status = meter.holding(program.bytes, |meter| simplex.solve(usize::MAX, meter))?;
        Ok(matches!(status, Status::Infeasible(_)).then(|| {
            let unit = |row: usize| program.rows[row].unit;
            let multipliers = simplex.multipliers(status, unit);
            let parts =
                PARTS * multipliers.iter().map(|it| unit(it.0)).fold(1, i64::max).min(FINEST);
            let whole = |(row, it): (usize, f64)| {
                (row, (it * parts as f64 / unit(row) as f64).round() as i64)
            };
            multipliers.into_iter().map(whole).collect()
        }))
    }

    /// From now on, only solutions in which this row's sum lies in `span` are wanted.
    pub(crate) fn demand(&mut self, row: usize, span: OpenSpan) {
        let variable = self.program.columns + row;
        let nodes = self.nodes.iter_mut().map(|node| &mut node.spans);
        for spans in nodes.chain([&mut self.program.spans]) {
            spans[variable] = spans[variable].and(span);
        }
    }

    /// The value of each column in a solution, or `None` with a proof that there is none. The next
    /// call goes on from there, after a halt too, and finds the same again unless more is demanded.
    pub(crate) fn next(&mut self, meter: &mut Meter) -> Result<Option<Vec<i64>>, Halt> {
        while !self.nodes.is_empty() {
            if let Some(values) = meter.holding(self.bytes(), |meter| self.visit(meter))? {
                return Ok(Some(values));
            }
            self.witness.survives("a node of the tree", |known| {
                let holds =
                    |spans: &[Span]| spans.iter().zip(known).all(|(span, &it)| span.contains(it));
                !holds(&self.program.spans) || self.nodes.iter().any(|node| holds(&node.spans))
            });
        }
        Ok(None)
    }

    /// Prunes the node in hand, or splits it, or returns a solution that it has.
    fn visit(&mut self, meter: &mut Meter) -> Result<Option<Vec<i64>>, Halt> {
        let Self { program, simplex, pseudo_costs, .. } = self;
        let Node { spans, basis, origin } = self.nodes.last_mut().expect("a node is in hand");
        meter.spend(program.bytes / 48)?;
        if spans.iter().any(|span| span.is_empty()) || !program.propagate(spans) {
            self.nodes.pop();
            return Ok(None);
        }
        if let Some(basis) = basis.take() {
            *simplex = basis;
        }
        simplex.restrict(spans.iter().copied().enumerate());
        let status = simplex.solve(10 * spans.len(), meter)?;
        let objective = simplex.objective();
        let least = spans[program.columns + self.objective].least as f64;
        if let Some((before, split, side)) = origin.take() {
            pseudo_costs.learn(
                &split,
                side,
                before - if status.is_void() { least } else { objective },
            );
        }
        let multipliers = simplex.multipliers(status, |row| program.rows[row].unit);
        if !program.equation(multipliers).tighten(spans, |_, _| {}) {
            self.nodes.pop();
            return Ok(None);
        }
        if status == Status::Optimal {
            simplex.restrict(spans.iter().copied().enumerate());
            if let Some(split) = pseudo_costs.choose(simplex, spans, objective - least, meter)? {
                self.branch(split, objective);
                return Ok(None);
            }
        }

        // The relaxation is whole, or rounding errors have made it useless. Then any branching will
        // do.
        meter.spend(program.bytes / 32)?;
        let whole =
            |it: usize| (simplex.value(it).round() as i64).clamp(spans[it].least, spans[it].most);
        let values: Vec<i64> = (0..program.columns).map(whole).collect();
        if program.is_kept_by(&values) {
            return Ok(Some(values));
        }
        let open = (0..program.columns).filter(|&column| spans[column].width() > 0);
        let column = open.max_by_key(|&column| values[column]);
        if status == Status::Spoilt {
            *simplex = RevisedSimplex::new(program, self.objective, meter)?;
        }
        match column {
            Some(variable) => {
                let value = values[variable].min(spans[variable].most - 1) as f64 + 0.5;
                self.branch(Split { variable, value, losses: [0.0; 2] }, objective)
            }
            None => drop(self.nodes.pop()),
        }
        Ok(None)
    }

    /// The side that promises more is visited first.
    fn branch(&mut self, split: Split, objective: f64) {
        let Node { spans, .. } = self.nodes.pop().expect("a node is in hand");
        let first = usize::from(split.losses[1] <= split.losses[0]);
        let kept = BASES / self.simplex.bytes();
        self.nodes.iter_mut().rev().skip(kept).for_each(|node| node.basis = None);
        let children =
            [(1 - first, spans.clone(), Some(self.simplex.clone())), (first, spans, None)];
        for (side, mut spans, basis) in children {
            spans[split.variable] = spans[split.variable].and(rounded(split.value)[side]);
            self.nodes.push(Node { spans, basis, origin: Some((objective, split, side)) });
        }
    }
}
