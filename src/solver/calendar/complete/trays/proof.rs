//! Turns a bound into a proof.
//!
//! Under the final prices, a solution with at least some `level` of the objective can have only trays
//! whose price is near their block's highest. Those are listed, and a tree chooses among them. What
//! the tree rules out is therefore ruled out for all trays, but only from `level` up. Below that it
//! says nothing, and the next list must be longer.

use std::iter::repeat_n;
use std::mem::take;

use super::blocks::{Decomposition, Tray};
use super::columns::{Generator, Priced};
use super::pool::TrayPool;
use crate::solver::calendar::complete::integer::{IntegerProgram, IntegerTree, Terms};
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::numbers::{OpenSpan, Span};

/// The tree's turn, in steps for each tray that its list may have. Tuned.
const TREE_TURN: u64 = 2_000;

/// Every solution with at least `level` of the objective has only `trays`.
pub(super) struct Candidates {
    pub(super) trays: Vec<Tray>,
    pub(super) level: i64,
}

impl Candidates {
    /// For solutions with at least `least` of the objective, and no more than `length` of the best.
    pub(super) fn of(
        parts: &Decomposition,
        generator: &Generator,
        Priced { prices, highest, bound, .. }: &Priced,
        least: i64,
        length: usize,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let sum = parts.sum(highest);
        let count = length.div_ceil(parts.blocks.len());
        let mut listings = Vec::new();
        let mut level = least;
        let floor = |block: usize, level: i64| {
            prices.needed(level.min(*bound)) - i128::from(sum - highest[block])
        };
        for (block, subproblem) in parts.blocks.iter().enumerate() {
            let limits = subproblem.limits();
            let pricing = parts.pricing(block, &limits, prices);
            let wanted = subproblem.listing(count, Some(floor(block, level)));
            let listing =
                listings.push_mut(generator.list(pricing, block, wanted, usize::MAX, meter)?);
            if let Some(unlisted) = listing.unlisted() {
                level = level.max(prices.bound(sum - highest[block] + unlisted) + 1);
            }
        }
        let mut trays = Vec::new();
        for (block, listing) in listings.iter().enumerate() {
            meter.spend(60 * listing.trays().len())?;
            let near = listing.trays().filter(|it| i128::from(it.0) >= floor(block, level));
            trays.extend(near.map(|(_, items)| parts.tray(block, items)));
        }
        Ok(Self { trays, level })
    }
}

/// A tree that chooses among [`Candidates`].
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
    /// `trays` are in the order of their blocks, and `length` is how many were asked for.
    pub(super) fn new(
        parts: &Decomposition,
        pool: &TrayPool,
        Candidates { trays, level }: Candidates,
        length: usize,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let program = choice(parts, pool, &trays);
        meter.build(program.bytes / 64)?;
        let tree = IntegerTree::new(program, pool.objective, meter)?;
        Ok(Self { trays, level, tree, turn: TREE_TURN * length as u64 })
    }

    pub(super) fn bytes(&self) -> usize {
        self.tree.bytes()
    }

    /// Gives the tree a turn, and lowers the top of `wanted` by what it has ruled out.
    pub(super) fn search(
        &mut self,
        parts: &Decomposition,
        objective: usize,
        wanted: &mut Span,
        meter: &mut Meter,
    ) -> Result<Progress, Halt> {
        // With more ties at the top than the list holds, the tree can find a solution, but no proof.
        let can_prove = self.level <= wanted.most;
        let least = wanted.least.max(wanted.most.min(self.level));
        self.tree.demand(objective, OpenSpan::at_least(least));
        let mut found = None;
        let turn = meter.turn(self.turn, |meter| self.tree.next(meter).map(|it| found = it))?;
        let unlisted = self.level - 1;
        wanted.most = wanted.most.min(self.tree.bound().map_or(unlisted, |it| it.max(unlisted)));
        match (found, turn) {
            (_, Turn::OutOfMemory) => Err(Halt::OutOfMemory),
            (Some(values), _) => {
                let taken = self.trays.iter().zip(&values[parts.slacks.len()..]);
                let trays = taken.flat_map(|(tray, &times)| repeat_n(tray, times as usize));
                Ok(Progress::Solution(trays.cloned().collect()))
            }
            (None, Turn::Over) if can_prove => Ok(Progress::Pending),
            (None, _) => Ok(Progress::TooShort),
        }
    }
}

/// The choice among `trays`, which are in the order of their blocks. The rows of the aims keep their
/// positions.
fn choice(parts: &Decomposition, pool: &TrayPool, trays: &[Tray]) -> IntegerProgram {
    let mut program = parts.choice_among(trays);
    let mut rows = parts.by_row(trays);
    for &(row, is_count) in &parts.links {
        let terms = take(&mut rows[row]);
        let has_trays = terms.iter().rev().nth(1).is_some_and(|it| it.0 >= parts.slacks.len());
        if row < parts.aims {
            program.add_row(terms, pool.spans[row]);
        } else if is_count && has_trays {
            program.add_count(terms, pool.spans[row]);
        } else {
            program.add_bound(terms, pool.spans[row]);
        }
    }
    let offset = parts.slacks.len();
    for (block, copies) in parts.copies.iter().enumerate() {
        let own = trays.partition_point(|it| it.block < block)
            ..trays.partition_point(|it| it.block <= block);
        program.add_cell(offset + own.start..offset + own.end, copies.len() as i64);
        if parts.blocks.len() > 1 {
            // Whether a block has an item splits the solutions more evenly than one tray does.
            let mut items = vec![Terms::new(); parts.blocks[block].links.len()];
            for position in own {
                for same in trays[position].items.chunk_by(usize::eq) {
                    items[same[0]].push((offset + position, same.len() as i64));
                }
            }
            items
                .into_iter()
                .filter(|it| it.len() > 1)
                .for_each(|it| program.add_count(it, OpenSpan::ANY));
        }
    }
    program
}
