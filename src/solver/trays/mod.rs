//! Solves a program whose rows mostly lie within blocks by Dantzig and Wolfe's decomposition. The
//! unit of choice is a tray: all that one block takes.
//!
//! [`columns`] gives the bound, in integer [`prices`]. A [`dive`] finds a solution. The proof hands
//! all [`candidates`] for a better one to the tree.

mod blocks;
mod candidates;
mod columns;
mod dive;
mod prices;
mod pricing;
mod remainder;

use std::ops::{Range, RangeInclusive};

use fastrand::Rng;

pub(super) use self::blocks::LARGEST_TRAY;
use self::blocks::{Decomposition, Tray};
use self::columns::{Priced, VoidBlock};
use self::remainder::Remainder;
use super::integer::{IntegerProgram, IntegerTree};
use super::knapsack::{OpenSpan, Span};
use super::meter::{Halt, Meter, Turn};
use super::witness::Witness;

// All are tuned.
/// The steps for pricing one block at first, and the trays of the first list.
const FIRST_PRICING: usize = 20_000;
const FIRST_LIST: usize = 200;
/// The tree's turn, in steps for each tray that its list may have.
const TREE_TURN: u64 = 2_000;
/// Of so many rounds of pricing, one is followed by a greedy menu.
const GREEDY_ROUNDS: usize = 4;
/// The steps that the root may take before any dive.
const HEAD_START: i64 = 5_000_000;
/// Most dives keep the best solution but for so many of its trays. One in `FRESH_DIVES` keeps none.
const FREED: RangeInclusive<u32> = 2..=8;
const FRESH_DIVES: u8 = 8;

/// A tree on all the trays that a solution with at least `level` of the objective could have.
struct Proof {
    trays: Vec<Tray>,
    tree: IntegerTree,
    level: i64,
}

pub(super) struct TraySearch {
    parts: Decomposition,
    root: Remainder,
    /// The latest round at the root, once it has found no better tray.
    priced: Option<Priced>,
    /// The values of the objective that are wanted, and not yet ruled out.
    wanted: Span,
    /// What the next pricing and the next list may take.
    pricing_steps: usize,
    list_length: usize,
    proof: Option<Proof>,
    /// The solution that dives start from. It may have less of the objective than is wanted.
    best: Vec<Tray>,
    /// The steps that the proof is ahead of the dives.
    lead: i64,
    /// Of pricing at the root.
    rounds: usize,
    void_block: Option<usize>,
    rng: Rng,
    witness: Witness<Vec<Tray>>,
}

impl TraySearch {
    /// `blocks` cuts the program's cells into ranges. Its first `aims` rows can be the objective.
    pub(super) fn new(
        program: IntegerProgram,
        blocks: &[Range<usize>],
        [aims, objective]: [usize; 2],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let parts = Decomposition::of(program, blocks, aims, meter)?;
        let root = Remainder::whole(&parts, objective, Vec::new());
        Ok(Self {
            wanted: root.spans[objective],
            parts,
            root,
            priced: None,
            pricing_steps: FIRST_PRICING,
            list_length: FIRST_LIST,
            proof: None,
            best: Vec::new(),
            lead: 0,
            rounds: 0,
            void_block: None,
            rng: Rng::with_seed(0),
            witness: Witness::NONE,
        })
    }

    /// `witness` is by column.
    pub(super) fn watching(self, witness: &Witness<Vec<i64>>) -> Self {
        Self { witness: witness.restated(|values| Some(self.parts.trays(values))), ..self }
    }

    /// Starts again with another objective and no demands, but with the trays at hand.
    pub(super) fn maximise(&mut self, objective: usize) {
        let pool = std::mem::take(&mut self.root.pool);
        self.root = Remainder::whole(&self.parts, objective, pool);
        (self.wanted, self.list_length, self.lead) = (self.root.spans[objective], FIRST_LIST, 0);
        (self.priced, self.proof) = (None, None);
    }

    pub(super) fn bytes(&self) -> usize {
        let proof = self.proof.as_ref().map_or(0, |it| it.tree.bytes());
        2 * self.parts.program.bytes + self.root.bytes() + proof
    }

    /// No solution that it has yet to return has more of the objective.
    pub(super) fn bound(&self) -> Option<i64> {
        (self.wanted.width() >= 0).then_some(self.wanted.most)
    }

    /// A column of some block that no tray fills, once that is proved.
    pub(super) fn void_column(&self) -> Option<usize> {
        self.void_block.map(|block| self.parts.copies[block][0])
    }

    /// From now on, only solutions with at least so much in this row are wanted.
    pub(super) fn demand(&mut self, row: usize, least: i64) {
        let is_objective = row == self.root.objective;
        let span = if is_objective { &mut self.wanted } else { &mut self.root.spans[row] };
        span.least = span.least.max(least.min(span.most + 1));
        if span.is_empty() {
            self.wanted.most = self.wanted.least - 1;
        }
    }

    /// Lets the dives start from a solution that was found elsewhere, if it is one.
    pub(super) fn suggest(&mut self, values: &[i64]) {
        if self.parts.program.is_kept_by(values) {
            self.adopt(self.parts.trays(values));
        }
    }

    fn adopt(&mut self, trays: Vec<Tray>) {
        if self.worth(&trays) > self.worth(&self.best)
            && trays.len() == self.parts.copies.iter().map(Vec::len).sum::<usize>()
            && self.parts.program.is_kept_by(&self.parts.values(&trays))
        {
            trays.iter().for_each(|tray| self.root.add(tray));
            self.best = trays;
        }
    }

    /// As [`IntegerTree::next`].
    pub(super) fn next(&mut self, meter: &mut Meter) -> Result<Option<Vec<i64>>, Halt> {
        while self.wanted.width() >= 0 {
            let known = self.worth(&self.best);
            if known >= Some(self.wanted.least) {
                return Ok(Some(self.parts.values(&self.best)));
            }
            let can_dive = self.priced.is_some() || self.lead > HEAD_START && known.is_some();
            let (start, is_dive) = (meter.steps(), can_dive && self.lead >= 0);
            let result = meter.holding(self.bytes(), |meter| {
                if is_dive { self.dive(meter) } else { self.prove(meter) }
            });
            self.lead += (meter.steps() - start) as i64 * if is_dive { -1 } else { 1 };
            result?;
            self.witness.survives("the bound by trays", |known| {
                self.worth(known).is_none_or(|it| it < self.wanted.least || it <= self.wanted.most)
            });
        }
        Ok(None)
    }

    fn worth(&self, trays: &[Tray]) -> Option<i64> {
        worth(&self.parts, &self.root, trays)
    }

    fn price(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let priced = match self.root.price(&self.parts, self.pricing_steps, meter)? {
            Ok(priced) => priced,
            Err(VoidBlock(block)) => {
                self.void_block = Some(block);
                self.wanted.most = self.wanted.least - 1;
                return Ok(());
            }
        };
        self.witness.survives("the pricing", |known| {
            known.iter().all(|it| {
                self.parts.price(it, &priced.prices.of_columns) <= priced.highest[it.block]
            })
        });
        let is_lost = priced.is_cut_short && !priced.is_feasible;
        if is_lost || priced.has_added && self.rounds.is_multiple_of(GREEDY_ROUNDS) {
            let trays = self.root.fill_greedily(&self.parts, &priced, self.pricing_steps, meter)?;
            self.adopt(trays);
        }
        self.rounds += 1;
        self.wanted.most = self.wanted.most.min(priced.bound);
        self.priced = Some(priced).filter(|it| !it.has_added);
        Ok(())
    }

    /// One step toward the proof.
    fn prove(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        if self.priced.take_if(|it| it.is_cut_short).is_some() {
            self.pricing_steps = self.pricing_steps.saturating_mul(4);
        }
        let Some(priced) = &self.priced else { return self.price(meter) };
        let (objective, Span { least, most }) = (self.root.objective, self.wanted);
        let Proof { trays, tree, level } = match &mut self.proof {
            Some(proof) => proof,
            none => {
                meter.hold(self.list_length * (1000 + 8 * self.root.pool[0].bytes()))?;
                let (trays, level) = self.root.candidates(
                    &self.parts,
                    priced,
                    least,
                    self.list_length,
                    usize::MAX,
                    meter,
                )?;
                self.witness.survives("the list of trays", |known| {
                    worth(&self.parts, &self.root, known) < Some(level)
                        || known.iter().all(|it| trays.contains(it))
                });
                none.insert(Proof {
                    tree: self.root.among(&self.parts, &trays, meter)?,
                    trays,
                    level,
                })
            }
        };
        tree.demand(objective, OpenSpan::at_least(least.max(most.min(*level))));
        let (mut found, level) = (None, *level);
        let turn = meter.turn(TREE_TURN * self.list_length as u64, |meter| {
            tree.next(meter).map(|values| found = values)
        })?;
        self.wanted.most = most.min(tree.bound().map_or(level - 1, |it| it.max(level - 1)));
        match (found, turn) {
            (_, Turn::OutOfMemory) => return Err(Halt::OutOfMemory),
            (Some(values), _) => self.best = self.root.with(trays, &values),
            // Among more ties than the list holds, the tree proves nothing.
            (None, Turn::Over) if level <= most => {}
            (None, _) => (self.proof, self.list_length) = (None, 3 * self.list_length),
        }
        Ok(())
    }

    /// From a part of the best solution, or from the root's linear program.
    fn dive(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let (known, Self { parts, root, priced, best, rng, pricing_steps, .. }) =
            (self.worth(&self.best), &mut *self);
        let mut kept = Vec::new();
        if known.is_some() && (priced.is_none() || rng.u8(..FRESH_DIVES) > 0) {
            kept.clone_from(best);
            rng.shuffle(&mut kept);
            kept.truncate(kept.len().saturating_sub(rng.u32(FREED) as usize));
        }
        if kept.is_empty() && priced.as_ref().is_some_and(|it| it.is_feasible) {
            kept = root.likeliest(rng);
        }
        let least = known.map_or(root.spans[root.objective].least, |it| it + 1);
        let (least, steps) = (
            least - Decomposition::sum(root.objective, &kept),
            FIRST_PRICING.max(*pricing_steps / 16),
        );
        let trays = root.fixing(kept, meter).dive(parts, least, steps, rng, meter)?;
        self.adopt(trays);
        Ok(())
    }
}

/// The objective, if these trays are a solution that meets the other demands.
fn worth(parts: &Decomposition, root: &Remainder, trays: &[Tray]) -> Option<i64> {
    let sum = |row| Decomposition::sum(row, trays);
    let is_kept = (0..parts.aims).all(|row| root.spans[row].contains(sum(row)));
    (is_kept && !trays.is_empty()).then(|| sum(root.objective))
}
