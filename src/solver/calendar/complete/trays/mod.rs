//! Solves a program whose rows mostly lie within blocks by Dantzig and Wolfe's decomposition. The
//! unit of choice is a tray: all that one block takes.
//!
//! [`columns`] gives the bound, in integer [`prices`], and a [`dive`] gives solutions. The [`proof`] hands
//! the tree all trays that a better solution could have.

mod blocks;
mod columns;
mod countless;
mod dive;
mod listing;
mod pool;
mod prices;
mod pricing;
mod proof;
mod round;

use self::blocks::Tray;
pub(crate) use self::blocks::{Decomposition, LARGEST_TRAY, OWN_ROWS, PooledBlock};
use self::columns::{Generator, Priced, PricingReply};
use self::dive::Diver;
use self::pool::{Multipliers, TrayPool};
use self::prices::Prices;
use self::proof::{Candidates, Progress, Proof};
use super::integer::{RevisedSimplex, Status};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::witness::Witness;
use crate::solver::numbers::Span;

// All are tuned.
/// The trays of the first list.
const FIRST_LIST: usize = 200;
/// The searches of the blocks from one greedy solution to the next.
const GREEDY_ROUNDS: usize = 4;
/// Dives begin once the linear program is within this part of the bound, or pricing has taken these steps.
const SETTLED: f64 = 0.01;
const LONG_PRICING: f64 = 1e7;
/// A program of less than these bytes is relaxed if its pricing is still cut short after these rounds.
const SMALL_PROGRAM: usize = 16 << 20;
const SLOW_ROUNDS: usize = 3;

/// A solution, or a part of one: for each tray, the columns of the program that it takes.
pub(crate) type Trays = Vec<Vec<usize>>;

/// How far the proof has come.
enum ProofStage {
    /// The program's own relaxation gives a bound and prices. A pooled one is small, and begins with that. Any
    /// other comes to it only where its trays are too many to give a bound soon.
    Relaxing(Option<Box<RevisedSimplex>>),
    /// Rounds of pricing still add trays.
    Pricing,
    /// This round has added none.
    Priced(Priced),
    /// A tree chooses among the trays that those prices leave.
    Choosing(Priced, Box<Proof>),
}

impl ProofStage {
    fn first(parts: &Decomposition) -> Self {
        if parts.is_pooled { Self::Relaxing(None) } else { Self::Pricing }
    }
}

/// Invariant: every solution that meets the demands has its objective in `wanted`. Demands raise its
/// lower end, and only a bound in integers or a [`Proof`] lowers its upper one. Once it is empty, there
/// is no such solution.
pub(crate) struct TraySearch {
    parts: Decomposition,
    pool: TrayPool,
    generator: Generator,
    stage: ProofStage,
    wanted: Span,
    /// What the next list may take.
    list_length: usize,
    /// The best solution so far. It may have less of the objective than is wanted.
    best: Vec<Tray>,
    /// Of the latest round whose linear program had a solution.
    prices: Option<Prices>,
    /// Those that have searched the blocks.
    rounds: usize,
    diver: Diver,
    void_block: Option<usize>,
    witness: Witness<Vec<Tray>>,
}

impl TraySearch {
    pub(crate) fn new(parts: Decomposition, objective: usize, witness: &Witness<Trays>) -> Self {
        let pool = TrayPool::new(&parts, objective, Vec::new());
        let witness = witness.restated(|trays| {
            let tray = |columns: &Vec<usize>| {
                parts.tray_of(columns).expect("a block has lost the known menu")
            };
            Some(trays.iter().map(tray).collect())
        });
        Self {
            wanted: pool.spans[objective],
            generator: Generator::new(&parts),
            stage: ProofStage::first(&parts),
            parts,
            pool,
            list_length: FIRST_LIST,
            best: Vec::new(),
            prices: None,
            rounds: 0,
            diver: Diver::new(),
            void_block: None,
            witness,
        }
    }

    /// Starts again with another objective and no demands, but with the trays at hand.
    pub(crate) fn maximise(&mut self, objective: usize) {
        self.pool = TrayPool::new(&self.parts, objective, std::mem::take(&mut self.pool.trays));
        self.stage = ProofStage::first(&self.parts);
        self.wanted = self.pool.spans[objective];
        self.list_length = FIRST_LIST;
        self.diver = Diver::new();
        self.prices = None;
    }

    pub(crate) fn bytes(&self) -> usize {
        let stage = match &self.stage {
            ProofStage::Relaxing(Some(simplex)) => simplex.bytes(),
            ProofStage::Choosing(_, proof) => proof.bytes(),
            _ => 0,
        };
        let searches = self.generator.bytes() + self.diver.bytes() + stage;
        2 * self.parts.program.bytes + self.pool.bytes() + searches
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
        let is_objective = row == self.pool.objective;
        let span = if is_objective { &mut self.wanted } else { &mut self.pool.spans[row] };
        span.least = span.least.max(least.min(span.most + 1));
        if span.is_empty() {
            self.wanted.most = self.wanted.least - 1;
        }
    }

    /// Takes up a solution that was found elsewhere, if it is one.
    pub(crate) fn suggest(&mut self, trays: &Trays) {
        let trays = trays.iter().map(|columns| self.parts.tray_of(columns));
        trays.collect::<Option<_>>().into_iter().for_each(|trays| self.adopt(trays));
    }

    /// For each block that has a catalogue: its `count` best trays at the latest prices.
    pub(crate) fn promising(&self, count: usize, meter: &mut Meter) -> Result<Vec<Trays>, Halt> {
        let Some(prices) = &self.prices else { return Ok(Vec::new()) };
        let of_block = |block: usize| {
            let limits = self.parts.blocks[block].limits();
            let pricing = self.parts.pricing(block, &limits, prices);
            let wanted = self.parts.blocks[block].listing(count, None);
            let listing = self.generator.look_up(pricing, block, wanted, meter)?;
            let first = self.parts.copies[block][0];
            let columns =
                |(_, items): (i64, &[u32])| items.iter().map(|&it| first + it as usize).collect();
            Ok(listing.trays().map(columns).collect())
        };
        (0..self.parts.blocks.len()).map(of_block).collect()
    }

    fn adopt(&mut self, trays: Vec<Tray>) {
        if self.worth(&trays) > self.worth(&self.best) {
            self.best = trays;
            if self.rounds > 0 {
                self.pool_best();
            }
        }
    }

    /// Not before the first round of pricing: a pool of one poor solution gives worse prices than an
    /// empty one.
    fn pool_best(&mut self) {
        self.best.iter().for_each(|tray| _ = self.pool.add(tray.clone()));
    }

    /// As [`IntegerTree::next`](super::integer::IntegerTree::next), with the solution's trays too.
    pub(crate) fn next(&mut self, meter: &mut Meter) -> Result<Option<(Vec<i64>, Trays)>, Halt> {
        while !self.wanted.is_empty() {
            let known = self.worth(&self.best);
            if known >= Some(self.wanted.least) {
                assert!(known <= Some(self.wanted.most), "a menu beats a proved bound");
                return Ok(Some((self.parts.values(&self.best), self.parts.columns(&self.best))));
            }
            meter.holding(self.bytes(), |meter| self.advance(meter))?;
            self.witness.survives("the bound by trays", |known| {
                self.worth(known).is_none_or(|it| it < self.wanted.least || it <= self.wanted.most)
            });
        }
        Ok(None)
    }

    fn worth(&self, trays: &[Tray]) -> Option<i64> {
        self.pool.objective_of(&self.parts, trays)
    }

    /// Goes on by a round of a dive if there is one, and else with the proof.
    fn advance(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        if !self.diver.is_diving() {
            let start = meter.steps();
            let result = self.prove(meter);
            self.diver.lead += (meter.steps() - start) as f64;
            return result;
        }
        let Self { parts, generator, wanted, diver, .. } = self;
        if let Some(trays) = diver.advance(parts, generator, wanted.least, meter)? {
            self.adopt(trays);
            if !matches!(self.stage, ProofStage::Pricing) {
                self.consider_dive();
            }
        }
        Ok(())
    }

    fn consider_dive(&mut self) {
        self.diver.consider(&self.pool, &self.best);
    }

    /// Goes on by a stage, or by a round or a turn within it.
    fn prove(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        meter.hold(self.pool.bytes())?;
        meter.spend(self.parts.program.bytes / 64)?;
        let Self { parts, pool, wanted, .. } = self;
        match &mut self.stage {
            ProofStage::Relaxing(simplex) => {
                let (multipliers, bound) = relax(parts, pool, simplex, meter)?;
                wanted.most = wanted.most.min(bound);
                self.stage = ProofStage::Pricing;
                if !self.wanted.is_empty() {
                    self.price(multipliers, true, meter)?;
                }
            }
            ProofStage::Pricing => {
                let (multipliers, is_feasible) = pool.relax(parts, meter)?;
                self.price(multipliers, is_feasible, meter)?;
            }
            ProofStage::Priced(priced) => {
                let length = self.list_length;
                meter.hold(length * (1000 + 8 * pool.trays[0].bytes()))?;
                let candidates =
                    Candidates::of(parts, &self.generator, priced, wanted.least, length, meter)?;
                self.witness.survives("the list of trays", |known| {
                    pool.objective_of(parts, known) < Some(candidates.level)
                        || known.iter().all(|it| candidates.trays.contains(it))
                });
                let proof = Proof::new(parts, pool, candidates, length, meter)?;
                self.stage = ProofStage::Choosing(priced.clone(), proof.into());
            }
            ProofStage::Choosing(priced, proof) => {
                match proof.search(parts, pool.objective, wanted, meter)? {
                    Progress::Solution(trays) => self.best = trays,
                    Progress::Pending => self.consider_dive(),
                    Progress::TooShort => {
                        self.list_length *= 3;
                        self.stage = ProofStage::Priced(priced.clone());
                        self.consider_dive();
                    }
                }
            }
        }
        Ok(())
    }

    /// One round. Unless the linear program `is_feasible`, its multipliers only show that the pool is too
    /// small, and do not tell good trays from bad ones.
    fn price(
        &mut self,
        multipliers: Multipliers,
        is_feasible: bool,
        meter: &mut Meter,
    ) -> Result<(), Halt> {
        let Self { parts, pool, generator, .. } = self;
        let prices = parts.prices(pool, multipliers);
        let answer = generator.price(parts, pool, &prices, meter)?;
        if is_feasible {
            self.prices = Some(prices);
        }
        let priced = match answer {
            PricingReply::FromCatalogues => return Ok(()),
            PricingReply::Searched(priced) => priced,
            PricingReply::Void(block) => {
                self.void_block = Some(block);
                self.wanted.most = self.wanted.least - 1;
                return Ok(());
            }
        };
        self.witness.survives("the pricing", |known| {
            known
                .iter()
                .all(|it| parts.price(it, &priced.prices.of_columns) <= priced.highest[it.block])
        });
        self.wanted.most = self.wanted.most.min(priced.bound);
        let is_lost = priced.is_cut_short && !is_feasible;
        if is_lost || priced.has_added && self.rounds.is_multiple_of(GREEDY_ROUNDS) {
            let plain = || parts.prices(pool, vec![(pool.objective, 1.0)]);
            let prices = if is_feasible { &priced.prices } else { &plain() };
            let trays = generator.fill_greedily(parts, pool, prices, meter)?;
            trays.iter().for_each(|tray| _ = pool.add(tray.clone()));
            self.adopt(trays);
        }
        if self.rounds == 0 {
            self.pool_best();
        }
        self.rounds += 1;
        let is_settled = |value: f64| value + SETTLED * value.abs() >= self.wanted.most as f64;
        let is_due = self.pool.value().is_some_and(is_settled) || self.diver.lead > LONG_PRICING;
        if is_feasible && (is_due || !priced.has_added) {
            self.consider_dive();
        }
        if !priced.has_added && !priced.is_cut_short {
            self.stage = ProofStage::Priced(priced);
        } else if priced.is_cut_short
            && self.rounds == SLOW_ROUNDS
            && !self.parts.is_pooled
            && self.parts.program.bytes < SMALL_PROGRAM
        {
            self.stage = ProofStage::Relaxing(None);
        }
        Ok(())
    }
}

/// Solves the relaxation of the program itself, from where `simplex` has come to. Returns its
/// multipliers for the linking rows, and its bound on the objective.
fn relax(
    parts: &Decomposition,
    pool: &TrayPool,
    simplex: &mut Option<Box<RevisedSimplex>>,
    meter: &mut Meter,
) -> Result<(Multipliers, i64), Halt> {
    let program = &parts.program;
    let mut spans = [&program.spans[..program.columns], &pool.spans].concat();
    let simplex = match simplex {
        Some(simplex) => simplex,
        none => none.insert(RevisedSimplex::new(program, pool.objective, meter)?.into()),
    };
    simplex.restrict(spans.iter().copied().enumerate());
    let status = simplex.solve(10 * spans.len(), meter)?;
    let mut multipliers = simplex.multipliers(status, |row| program.rows[row].unit);
    let has_solution = program.equation(multipliers.iter().copied()).tighten(&mut spans, |_, _| {});
    let objective = spans[program.columns + pool.objective];
    multipliers.retain(|it| parts.links.binary_search_by_key(&it.0, |link| link.0).is_ok());
    if status != Status::Optimal {
        multipliers = vec![(pool.objective, 1.0)];
    }
    Ok((multipliers, if has_solution { objective.most } else { objective.least - 1 }))
}
