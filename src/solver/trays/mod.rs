//! Solves a program whose rows mostly lie within blocks by Dantzig and Wolfe's decomposition. The
//! unit of choice is a tray: all that one block takes.
//!
//! [`columns`] gives the bound, in integer [`prices`]. Dives find solutions. The proof lists every
//! tray that a better solution could have, and hands those to the tree.

mod blocks;
mod columns;
mod prices;
mod pricing;

use std::ops::Range;

use fastrand::Rng;

use self::blocks::{Decomposition, Tray};
use self::columns::{Priced, Remainder};
use self::pricing::Wanted;
use super::integer::{IntegerProgram, IntegerTree};
use super::knapsack::Span;
use super::meter::{Halt, Meter, Turn};

/// The most that a tray may hold. It bounds the depth of the pricing, and the size of a price.
pub(super) const LARGEST_TRAY: usize = 128;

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
/// A dive prices so many times at the most before it fixes a tray.
const DIVE_ROUNDS: usize = 8;
/// It leaves so many blocks to the tree.
const LAST_BLOCKS: i64 = 3;

/// A tree on all the trays that a solution with at least `level` of the objective could have.
struct Proof {
    trays: Vec<Tray>,
    tree: IntegerTree,
    level: i64,
}

pub(super) struct TraySearch {
    parts: Decomposition,
    aims: usize,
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
    rounds: usize,
    void_block: Option<usize>,
    rng: Rng,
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
            aims,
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
        })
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
        if span.width() < 0 {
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
        }
        Ok(None)
    }

    /// The objective, if these trays are a solution that meets the other demands.
    fn worth(&self, trays: &[Tray]) -> Option<i64> {
        let mut sums = vec![0; self.aims];
        for &(row, weight) in trays.iter().flat_map(|it| &it.links).filter(|it| it.0 < self.aims) {
            sums[row] += weight;
        }
        let is_kept = sums.iter().zip(&self.root.spans).all(|(&sum, span)| span.distance(sum) == 0);
        (is_kept && !trays.is_empty()).then(|| sums[self.root.objective])
    }

    fn price(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let priced = self.root.price(&self.parts, self.pricing_steps, meter)?;
        let is_lost = priced.is_cut_short && !priced.is_feasible;
        if is_lost || priced.has_added && self.rounds.is_multiple_of(GREEDY_ROUNDS) {
            let trays = self.root.fill_greedily(&self.parts, &priced, self.pricing_steps, meter)?;
            self.adopt(trays);
        }
        self.rounds += 1;
        self.void_block = self.root.void_block(&priced);
        let bound = if self.void_block.is_some() { self.wanted.least - 1 } else { priced.bound };
        self.wanted.most = self.wanted.most.min(bound);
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
                let wanted = Wanted { floor: least, count: self.list_length, steps: usize::MAX };
                meter.hold(self.list_length * (1000 + 8 * self.root.pool[0].bytes()))?;
                let (trays, level) = self.root.candidates(&self.parts, priced, wanted, meter)?;
                let program = self.root.among(&self.parts, &trays, self.aims);
                meter.record(program.bytes / 64);
                none.insert(Proof {
                    trays,
                    tree: IntegerTree::new(program, objective, meter)?,
                    level,
                })
            }
        };
        tree.demand(objective, Span::at_least(least.max(most.min(*level))));
        let (mut found, level) = (None, *level);
        let turn = meter.turn(TREE_TURN * self.list_length as u64, |meter| {
            tree.next(meter).map(|values| found = values)
        })?;
        self.wanted.most = most.min(tree.bound().unwrap_or(i64::MIN).max(level - 1));
        match (found, turn) {
            (_, Turn::OutOfMemory) => return Err(Halt::OutOfMemory),
            (Some(values), _) => {
                self.best = self.root.with(trays, &values);
            }
            // Among more ties than the list holds, the tree proves nothing.
            (None, Turn::Over) if level <= most => {}
            (None, _) => (self.proof, self.list_length) = (None, 3 * self.list_length),
        }
        Ok(())
    }

    /// Fixes tray after tray as the linear program suggests, from the root or from a part of the
    /// best solution, and leaves the last blocks to the tree.
    fn dive(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let (mut rng, known) = (self.rng.fork(), self.worth(&self.best));
        let (parts, root, objective) = (&self.parts, &self.root, self.root.objective);
        let mut kept = Vec::new();
        if known.is_some() && (self.priced.is_none() || rng.u8(..8) > 0) {
            kept.clone_from(&self.best);
            rng.shuffle(&mut kept);
            kept.truncate(kept.len().saturating_sub(rng.usize(2..=8)));
        }
        if kept.is_empty() && self.priced.as_ref().is_some_and(|it| it.is_feasible) {
            kept = root.likeliest(&mut rng);
        }
        let mut rest = root.fixing(kept, meter);
        let mut found = None;
        loop {
            let spent = root.spans[objective].least - rest.spans[objective].least;
            let least = known.map_or(root.spans[objective].least, |it| it + 1) - spent;
            if rest.open.iter().all(|&open| open == 0) {
                found = Some(rest.fixed);
                break;
            }
            let mut rounds = 0;
            let priced = loop {
                let priced =
                    rest.price(parts, FIRST_PRICING.max(self.pricing_steps / 16), meter)?;
                rounds += 1;
                if !priced.has_added
                    || priced.bound < least
                    || priced.is_feasible && rounds >= DIVE_ROUNDS
                {
                    break priced;
                }
            };
            if !priced.is_feasible || priced.bound < least {
                break;
            }
            if rest.open.iter().sum::<i64>() > LAST_BLOCKS {
                rest = rest.fixing(rest.likeliest(&mut rng), meter);
                continue;
            }
            let wanted = Wanted { floor: least, count: FIRST_LIST, steps: self.pricing_steps };
            let (mut trays, _) = rest.candidates(parts, &priced, wanted, meter)?;
            trays.append(&mut rest.pool);
            trays.sort_unstable();
            trays.dedup();
            let program = rest.among(parts, &trays, self.aims);
            meter.record(program.bytes / 64);
            let (mut tree, mut least) = (IntegerTree::new(program, objective, meter)?, least);
            meter.turn(TREE_TURN * FIRST_LIST as u64, |meter| {
                loop {
                    tree.demand(objective, Span::at_least(least));
                    let Some(values) = tree.next(meter)? else { return Ok(()) };
                    let trays = found.insert(rest.with(&trays, &values));
                    least = self.worth(trays).map_or(Span::ANY.most, |it| it + 1 - spent);
                }
            })?;
            break;
        }
        self.adopt(found.unwrap_or_default());
        Ok(())
    }
}
