//! Column generation: the linear program over the [pool](super::pool) prices the items, and the blocks
//! answer with better trays.
//!
//! A search of a large block takes long, and finds many good trays on its way. Those are kept as the
//! block's *catalogue*. Most rounds only look there, and a block is searched again once it has no more.

use super::blocks::{Decomposition, Subproblem, Tray};
use super::countless::{PricingTree, is_countless};
use super::listing::Listing;
use super::pool::{Multipliers, TrayPool};
use super::prices::Prices;
use super::pricing::Pricing;
use super::round::{PricingRound, Room};
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter};

// All are tuned.
/// The steps for the first search of a block, and for each search in a dive.
const FIRST_STEPS: usize = 20_000;
const DIVE_STEPS: usize = 50_000;
/// The factor on the steps of a search that was cut short, and the same if it was long and fruitful.
const GROWTH: [usize; 2] = [4, 2];
const LONG_SEARCH: usize = 300_000;
/// A catalogue has a tray for each of this many steps that its block's last search took.
const STEPS_A_TRAY: usize = 1_000;
/// The most items in all catalogues together.
const CATALOGUE_ITEMS: usize = 200_000;

/// The outcome of one round of pricing.
pub(super) enum PricingReply {
    /// The catalogues had better trays.
    FromCatalogues,
    Searched(Priced),
    /// No tray fills this block.
    Void(usize),
}

/// What a search of every block has shown.
#[derive(Clone)]
pub(super) struct Priced {
    pub(super) prices: Prices,
    /// By block: no tray's price is higher.
    pub(super) highest: Vec<i64>,
    /// No solution has more of the objective.
    pub(super) bound: i64,
    pub(super) is_cut_short: bool,
    pub(super) has_added: bool,
}

/// What is known of one block's trays.
struct Source {
    catalogue: Listing,
    /// Whether that has every tray.
    is_complete: bool,
    /// What its next search may take, and what the last one took.
    steps: usize,
    spent: usize,
    tree: Option<PricingTree>,
}

pub(super) struct Generator {
    /// By block.
    sources: Vec<Source>,
}

impl Generator {
    pub(super) fn new(parts: &Decomposition) -> Self {
        let source = |block: &Subproblem| Source {
            catalogue: block.listing(1, None),
            is_complete: false,
            steps: FIRST_STEPS,
            spent: 0,
            tree: None,
        };
        Self { sources: parts.blocks.iter().map(source).collect() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.sources
            .iter()
            .map(|it| 3 * it.catalogue.bytes() + it.tree.as_ref().map_or(0, PricingTree::bytes))
            .sum()
    }

    /// Offers a block's trays to `listing`: from its catalogue if that has all, and else by a search of
    /// about `steps`.
    pub(super) fn list(
        &self,
        pricing: Pricing,
        block: usize,
        listing: Listing,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Listing, Halt> {
        match self.sources[block].is_complete {
            true => self.look_up(pricing, block, listing, meter),
            false => pricing.list(listing, steps, meter),
        }
    }

    /// The same from the catalogue alone.
    pub(super) fn look_up(
        &self,
        Pricing { limits, profits, .. }: Pricing,
        block: usize,
        mut listing: Listing,
        meter: &mut Meter,
    ) -> Result<Listing, Halt> {
        let catalogue = &self.sources[block].catalogue;
        meter.build(catalogue.steps())?;
        catalogue.reprice(
            profits,
            |items| items.iter().all(|&it| limits[it as usize] > 0),
            &mut listing,
        );
        Ok(listing.finish())
    }

    /// One round, which adds to the pool the best trays at these `prices`.
    pub(super) fn price(
        &mut self,
        parts: &Decomposition,
        pool: &mut TrayPool,
        prices: &Prices,
        meter: &mut Meter,
    ) -> Result<PricingReply, Halt> {
        let round = PricingRound::new(parts, pool, prices, meter)?;
        let blocks = 0..parts.blocks.len();
        for block in blocks.clone().filter(|&block| !self.sources[block].is_complete) {
            let limits = parts.blocks[block].limits();
            let pricing = parts.pricing(block, &limits, prices);
            round.add(pool, block, &self.look_up(pricing, block, round.wanted(block), meter)?);
        }
        if round.has_added(pool) {
            return Ok(PricingReply::FromCatalogues);
        }
        let mut highest = Vec::new();
        let mut is_cut_short = false;
        for block in blocks {
            let limits = parts.blocks[block].limits();
            let pricing = parts.pricing(block, &limits, prices);
            let wanted = round.wanted(block);
            let listing = match self.sources[block].is_complete {
                true => self.look_up(pricing, block, wanted, meter)?,
                false => self.search(parts, pricing, block, wanted, round.margin, meter)?,
            };
            match listing.trays().next().map(|it| it.0).max(listing.unlisted()) {
                Some(price) => highest.push(price),
                None => return Ok(PricingReply::Void(block)),
            }
            is_cut_short |= listing.cut_short_at.is_some();
            round.add(pool, block, &listing);
        }
        let bound = prices.bound(parts.sum(&highest));
        let has_added = round.has_added(pool);
        Ok(PricingReply::Searched(Priced {
            prices: prices.clone(),
            highest,
            bound,
            is_cut_short,
            has_added,
        }))
    }

    /// A round of a dive, which proves nothing. Returns whether it has added trays that go with the
    /// fixed ones.
    pub(super) fn extend(
        &self,
        parts: &Decomposition,
        pool: &mut TrayPool,
        prices: &Prices,
        meter: &mut Meter,
    ) -> Result<bool, Halt> {
        let round = PricingRound::new(parts, pool, prices, meter)?;
        let fixed = pool.fixed_trays();
        let mut room = Room::new(parts, pool);
        fixed.iter().for_each(|tray| room.take(tray));
        let open = parts.open_copies(&fixed);
        for block in (0..open.len()).filter(|&block| open[block] > 0) {
            let limits = room.limits(&parts.blocks[block]);
            let pricing = parts.pricing(block, &limits, prices);
            round.add(
                pool,
                block,
                &self.find(pricing, block, round.wanted(block), DIVE_STEPS, meter)?,
            );
        }
        Ok(round.has_added(pool))
    }

    /// Some of the `wanted` trays: from the catalogue, and if that has none, by a search of about `steps`.
    fn find(
        &self,
        pricing: Pricing,
        block: usize,
        wanted: Listing,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<Listing, Halt> {
        let listing = self.look_up(pricing, block, wanted, meter)?;
        if listing.trays().len() > 0 || self.sources[block].is_complete {
            return Ok(listing);
        }
        pricing.list(listing, steps, meter)
    }

    /// Finds at least the `wanted` trays of a block. If its last search took long, this one gives it a
    /// new catalogue too.
    fn search(
        &mut self,
        parts: &Decomposition,
        pricing: Pricing,
        block: usize,
        wanted: Listing,
        margin: i64,
        meter: &mut Meter,
    ) -> Result<Listing, Halt> {
        let source = &mut self.sources[block];
        let most = CATALOGUE_ITEMS / parts.blocks.len() / pricing.block.taken as usize;
        let count = (source.spent / tuned(STEPS_A_TRAY, 10)).min(most);
        let is_catalogued = count > 2 * wanted.count && !is_countless(pricing.block);
        let start = meter.steps();
        let floor = wanted.floor;
        let listing = match is_catalogued {
            true => pricing.list(parts.blocks[block].listing(count, None), source.steps, meter)?,
            false => pricing.best(wanted, margin, source.steps, &mut source.tree, meter)?,
        };
        source.spent = (meter.steps() - start) as usize;
        if listing.cut_short_at.is_some() {
            let is_fruitful = listing.trays().next().is_some_and(|it| it.0 >= floor);
            let growth = GROWTH[usize::from(is_fruitful && source.steps > LONG_SEARCH)];
            source.steps = source.steps.saturating_mul(growth);
        }
        if is_catalogued {
            source.is_complete = listing.unlisted().is_none();
            source.catalogue = listing.clone();
        }
        Ok(listing)
    }

    /// Fills block after block with the best tray that the linking rows have room for. Unlike the trays
    /// of one round of pricing, these mostly fit together.
    pub(super) fn fill_greedily(
        &self,
        parts: &Decomposition,
        pool: &TrayPool,
        prices: &Prices,
        meter: &mut Meter,
    ) -> Result<Vec<Tray>, Halt> {
        let mut room = Room::new(parts, pool);
        let mut trays: Vec<Tray> = Vec::new();
        for (block, subproblem) in parts.blocks.iter().enumerate() {
            for _ in &parts.copies[block] {
                let tray = match trays.last() {
                    Some(last) if last.block == block && room.fits(&last.links) => last.clone(),
                    _ => {
                        let limits = room.limits(subproblem);
                        let pricing = parts.pricing(block, &limits, prices);
                        let steps = if is_countless(&subproblem.own) {
                            LONG_SEARCH
                        } else {
                            self.sources[block].steps
                        };
                        let best =
                            self.find(pricing, block, subproblem.listing(1, None), steps, meter)?;
                        let Some((_, items)) = best.trays().next() else { return Ok(trays) };
                        parts.tray(block, items)
                    }
                };
                room.take(trays.push_mut(tray));
            }
        }
        Ok(trays)
    }
}

impl Subproblem {
    /// An empty one, as from [`Listing::new`].
    pub(super) fn listing(&self, count: usize, floor: Option<i128>) -> Listing {
        Listing::new(self.own.taken as usize, count, floor)
    }

    /// By item.
    pub(super) fn limits(&self) -> Vec<i64> {
        self.own.spans[..self.own.columns].iter().map(|span| span.most).collect()
    }
}

impl Decomposition {
    pub(super) fn pricing<'a>(
        &'a self,
        block: usize,
        limits: &'a [i64],
        prices: &'a Prices,
    ) -> Pricing<'a> {
        Pricing {
            block: &self.blocks[block].own,
            limits,
            profits: self.profits(block, &prices.of_columns),
        }
    }

    pub(super) fn prices(&self, pool: &TrayPool, multipliers: Multipliers) -> Prices {
        Prices::of(&self.program, self.first_slack(), &pool.spans, pool.objective, multipliers)
    }
}
