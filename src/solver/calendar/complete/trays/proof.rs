//! Turns a bound into a proof.
//!
//! Under the final prices, a solution with at least some `level` of the objective can have only trays
//! whose price is near their block's highest. Those are listed, and a tree chooses among them. What
//! the tree rules out is therefore ruled out for all trays, but only from `level` up. Below that it
//! says nothing, and the next list must be longer.

use super::blocks::{Decomposition, Tray};
use super::columns::Priced;
use super::remainder::Remainder;
use crate::solver::calendar::complete::integer::IntegerTree;
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::control::witness::Witness;
use crate::solver::numbers::{OpenSpan, Span};

/// The tree's turn, in steps for each tray that its list may have. Tuned.
const TREE_TURN: u64 = 2_000;

/// Invariant: every solution with at least `level` of the objective has only `trays`.
pub(super) struct Proof {
    trays: Vec<Tray>,
    level: i64,
    tree: IntegerTree,
    turn: u64,
}

/// What a turn of the tree has brought.
pub(super) enum Progress {
    Solution(Vec<Tray>),
    /// The tree has more to do.
    Pending,
    /// This list can show no more.
    TooShort,
}

impl Proof {
    /// Of at most `length` trays, for solutions with at least `least` of the objective.
    pub(super) fn new(
        parts: &Decomposition,
        root: &Remainder,
        priced: &Priced,
        least: i64,
        length: usize,
        witness: &Witness<Vec<Tray>>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.hold(length * (1000 + 8 * root.pool[0].bytes()))?;
        let (trays, level) = root.candidates(parts, priced, least, length, usize::MAX, meter)?;
        assert!(level >= least, "no list is made for solutions that are not wanted");
        witness.survives("the list of trays", |known| {
            root.objective_of(parts, known) < Some(level)
                || known.iter().all(|it| trays.contains(it))
        });
        let tree = root.among(parts, &trays, meter)?;
        Ok(Self { trays, level, tree, turn: TREE_TURN * length as u64 })
    }

    pub(super) fn bytes(&self) -> usize {
        self.tree.bytes()
    }

    /// Gives the tree a turn, and lowers the top of `wanted` by what it has ruled out.
    pub(super) fn search(
        &mut self,
        root: &Remainder,
        wanted: &mut Span,
        meter: &mut Meter,
    ) -> Result<Progress, Halt> {
        // With more ties at the top than the list holds, the tree can find a solution, but no proof.
        let can_prove = self.level <= wanted.most;
        let least = wanted.least.max(wanted.most.min(self.level));
        self.tree.demand(root.objective, OpenSpan::at_least(least));
        let mut found = None;
        let turn = meter.turn(self.turn, |meter| self.tree.next(meter).map(|it| found = it))?;
        let unlisted = self.level - 1;
        wanted.most = wanted.most.min(self.tree.bound().map_or(unlisted, |it| it.max(unlisted)));
        match (found, turn) {
            (_, Turn::OutOfMemory) => Err(Halt::OutOfMemory),
            (Some(values), _) => Ok(Progress::Solution(root.with(&self.trays, &values))),
            (None, Turn::Over) if can_prove => Ok(Progress::Pending),
            (None, _) => Ok(Progress::TooShort),
        }
    }
}
