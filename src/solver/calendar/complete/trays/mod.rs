//! Solves a program whose rows mostly lie within blocks by Dantzig and Wolfe's decomposition. The
//! unit of choice is a tray: all that one block takes.
//!
//! [`columns`] gives the bound, in integer [`prices`]. A [`dive`] finds a solution. The [`proof`]
//! hands all [`candidates`] for a better one to the tree.

mod blocks;
mod candidates;
mod columns;
mod dive;
mod prices;
mod pricing;
mod proof;
mod remainder;

use std::ops::Range;

use fastrand::Rng;

pub(crate) use self::blocks::LARGEST_TRAY;
use self::blocks::{Decomposition, Tray};
use self::columns::{Priced, VoidBlock};
use self::proof::{Progress, Proof};
use self::remainder::Remainder;
use super::integer::IntegerProgram;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::witness::Witness;
use crate::solver::numbers::Span;

// All are tuned.
/// The steps for pricing one block at first.
const FIRST_PRICING: usize = 20_000;
/// The trays of the first list.
const FIRST_LIST: usize = 200;
/// The rounds of pricing from one greedy menu to the next.
const GREEDY_ROUNDS: usize = 4;

/// How far the proof has come.
enum ProofStage {
    /// Rounds of pricing still add trays.
    Pricing,
    /// This round has added none. If it was cut short, pricing goes on with more steps.
    Priced(Priced),
    /// A tree chooses among the trays that those prices leave.
    Choosing(Priced, Box<Proof>),
}

impl ProofStage {
    fn priced(&self) -> Option<&Priced> {
        match self {
            Self::Pricing => None,
            Self::Priced(priced) | Self::Choosing(priced, _) => Some(priced),
        }
    }
}

/// Invariant: every solution that meets the demands has its objective in `wanted`. Demands raise its
/// lower end, and only a round of pricing or a [`Proof`] lowers its upper one. Once it is empty, there
/// is no such solution.
pub(crate) struct TraySearch {
    parts: Decomposition,
    root: Remainder,
    stage: ProofStage,
    wanted: Span,
    /// What the next pricing and the next list may take.
    pricing_steps: usize,
    list_length: usize,
    /// The best solution so far. It may have less of the objective than is wanted.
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
    pub(crate) fn new(
        program: IntegerProgram,
        blocks: &[Range<usize>],
        aims: usize,
        objective: usize,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let parts = Decomposition::of(program, blocks, aims, meter)?;
        let root = Remainder::whole(&parts, objective, Vec::new());
        Ok(Self {
            wanted: root.spans[objective],
            parts,
            root,
            stage: ProofStage::Pricing,
            pricing_steps: FIRST_PRICING,
            list_length: FIRST_LIST,
            best: Vec::new(),
            lead: 0,
            rounds: 0,
            void_block: None,
            rng: Rng::with_seed(0),
            witness: Witness::NONE,
        })
    }

    /// `witness` is by column.
    pub(crate) fn watching(self, witness: &Witness<Vec<i64>>) -> Self {
        Self { witness: witness.restated(|values| Some(self.parts.trays(values))), ..self }
    }

    /// Starts again with another objective and no demands, but with the trays at hand.
    pub(crate) fn maximise(&mut self, objective: usize) {
        let pool = std::mem::take(&mut self.root.pool);
        self.root = Remainder::whole(&self.parts, objective, pool);
        self.stage = ProofStage::Pricing;
        self.wanted = self.root.spans[objective];
        self.list_length = FIRST_LIST;
        self.lead = 0;
    }

    pub(crate) fn bytes(&self) -> usize {
        let proof =
            if let ProofStage::Choosing(_, proof) = &self.stage { proof.bytes() } else { 0 };
        2 * self.parts.program.bytes + self.root.bytes() + proof
    }

    /// No solution that it has yet to return has more of the objective.
    pub(crate) fn bound(&self) -> Option<i64> {
        (!self.wanted.is_empty()).then_some(self.wanted.most)
    }

    /// A column of some block that no tray fills, once that is proved.
    pub(crate) fn void_column(&self) -> Option<usize> {
        self.void_block.map(|block| self.parts.copies[block][0])
    }

    /// From now on, only solutions with at least `least` in this row are wanted.
    pub(crate) fn demand(&mut self, row: usize, least: i64) {
        let is_objective = row == self.root.objective;
        let span = if is_objective { &mut self.wanted } else { &mut self.root.spans[row] };
        span.least = span.least.max(least.min(span.most + 1));
        if span.is_empty() {
            self.wanted.most = self.wanted.least - 1;
        }
    }

    /// Takes up a solution that was found elsewhere, if it is one.
    pub(crate) fn suggest(&mut self, values: &[i64]) {
        if self.parts.program.is_kept_by(values) {
            self.adopt(self.parts.trays(values));
        }
    }

    fn adopt(&mut self, trays: Vec<Tray>) {
        if self.worth(&trays) > self.worth(&self.best)
            && trays.len() == self.parts.copies.iter().map(Vec::len).sum::<usize>()
            && self.parts.program.is_kept_by(&self.parts.values(&trays))
        {
            self.best = trays;
            if self.rounds > 0 {
                self.pool_best();
            }
        }
    }

    /// Not before the first round of pricing: a pool of one poor solution gives worse prices than an
    /// empty one.
    fn pool_best(&mut self) {
        self.best.iter().for_each(|tray| self.root.add(tray));
    }

    /// As [`IntegerTree::next`](super::integer::IntegerTree::next). Once there are prices, the dives
    /// take as many steps as the proof.
    pub(crate) fn next(&mut self, meter: &mut Meter) -> Result<Option<Vec<i64>>, Halt> {
        while !self.wanted.is_empty() {
            let known = self.worth(&self.best);
            if known >= Some(self.wanted.least) {
                assert!(known <= Some(self.wanted.most), "a menu beats a proved bound");
                return Ok(Some(self.parts.values(&self.best)));
            }
            let is_dive =
                self.stage.priced().is_some() && self.lead >= 0 && Mechanism::Dive.is_on();
            let start = meter.steps();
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
        self.root.objective_of(&self.parts, trays)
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
        if self.rounds == 0 {
            self.pool_best();
        }
        self.rounds += 1;
        self.wanted.most = self.wanted.most.min(priced.bound);
        if !priced.has_added {
            self.stage = ProofStage::Priced(priced);
        }
        Ok(())
    }

    /// One step toward the proof.
    fn prove(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let Self { parts, root, wanted, witness, .. } = self;
        match &mut self.stage {
            ProofStage::Pricing => self.price(meter)?,
            ProofStage::Priced(Priced { is_cut_short: true, .. }) => {
                self.pricing_steps = self.pricing_steps.saturating_mul(4);
                self.stage = ProofStage::Pricing;
                self.price(meter)?;
            }
            ProofStage::Priced(priced) => {
                let proof = Proof::new(
                    parts,
                    root,
                    priced,
                    wanted.least,
                    self.list_length,
                    witness,
                    meter,
                )?;
                self.stage = ProofStage::Choosing(priced.clone(), proof.into());
                self.prove(meter)?;
            }
            ProofStage::Choosing(priced, proof) => match proof.search(root, wanted, meter)? {
                Progress::Solution(trays) => self.best = trays,
                Progress::Pending => {}
                Progress::TooShort => {
                    self.list_length *= 3;
                    self.stage = ProofStage::Priced(priced.clone());
                }
            },
        }
        Ok(())
    }

    /// From the root's linear program.
    fn dive(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let known = self.worth(&self.best);
        let Self { parts, root, rng, .. } = self;
        let is_feasible = self.stage.priced().is_some_and(|it| it.is_feasible);
        let kept = if is_feasible { root.likeliest(rng) } else { Vec::new() };
        let least = known.map_or(root.spans[root.objective].least, |it| it + 1);
        let least = least - Decomposition::sum(root.objective, &kept);
        let steps = FIRST_PRICING.max(self.pricing_steps / 16);
        let trays = root.fixing(kept, meter).dive(parts, least, steps, rng, meter)?;
        self.adopt(trays);
        Ok(())
    }
}
