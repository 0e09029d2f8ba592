//! Which trays are worth adding to the pool, and which have room in a solution that is begun.

use super::blocks::{Decomposition, Subproblem, Tray};
use super::listing::Listing;
use super::pool::TrayPool;
use super::prices::{Prices, TRAY_PRICES};
use crate::solver::calendar::complete::integer::Terms;
use crate::solver::control::meter::{Halt, Meter};

// Both are tuned.
/// About how many trays a round adds, and the fewest that it adds for each block.
const NEW_TRAYS: [usize; 2] = [30, 3];
/// Better trays are passed over while they could raise the bound by only this part of the way to
/// its next tick.
const NEGLIGIBLE: i64 = 16;

/// Which trays one round of pricing adds to the pool.
pub(super) struct PricingRound<'a> {
    parts: &'a Decomposition,
    /// By block: the highest price in the pool.
    pooled: Vec<Option<i64>>,
    /// By how much a tray may beat that, and still not be worth adding.
    pub(super) margin: i64,
    /// The trays that the pool had.
    known: usize,
}

impl<'a> PricingRound<'a> {
    pub(super) fn new(
        parts: &'a Decomposition,
        pool: &TrayPool,
        prices: &Prices,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.build(8 * pool.trays.len())?;
        let mut pooled = vec![None; parts.blocks.len()];
        for tray in &pool.trays {
            let price = parts.price(tray, &prices.of_columns);
            pooled[tray.block] = pooled[tray.block].max(Some(price));
        }
        let margin = negligible(parts, prices, &pooled);
        Ok(Self { parts, pooled, margin, known: pool.trays.len() })
    }

    /// An empty listing for the trays of a block that are worth adding.
    pub(super) fn wanted(&self, block: usize) -> Listing {
        let count = (NEW_TRAYS[0] / self.parts.blocks.len()).max(NEW_TRAYS[1]);
        let floor = self.pooled[block].map(|price| i128::from(price + self.margin) + 1);
        self.parts.blocks[block].listing(count, floor)
    }

    pub(super) fn add(&self, pool: &mut TrayPool, block: usize, listing: &Listing) {
        let Listing { count, floor, .. } = self.wanted(block);
        for (_, items) in listing.trays().take(count).take_while(|it| it.0 >= floor) {
            pool.add(self.parts.tray(block, items));
        }
    }

    pub(super) fn has_added(&self, pool: &TrayPool) -> bool {
        pool.trays.len() > self.known
    }
}

/// By row of the program: how much more it can take.
pub(super) struct Room(Vec<i64>);

impl Room {
    pub(super) fn new(parts: &Decomposition, pool: &TrayPool) -> Self {
        let mut room = Vec::from_iter(pool.spans.iter().map(|span| span.most));
        // A slack gives its row more room.
        for (links, most) in parts.slacks.iter().zip(parts.slack_limits()) {
            links.last().inspect(|&&(row, _)| room[row] += most);
        }
        Self(room)
    }

    pub(super) fn take(&mut self, tray: &Tray) {
        tray.links.iter().for_each(|&(row, weight)| self.0[row] -= weight);
    }

    pub(super) fn fits(&self, links: &Terms) -> bool {
        links.iter().all(|&(row, weight)| weight <= self.0[row].max(0))
    }

    /// By item.
    pub(super) fn limits(&self, Subproblem { own, links }: &Subproblem) -> Vec<i64> {
        let each = links.iter().zip(&own.spans);
        each.map(|(links, span)| span.most * i64::from(self.fits(links))).collect()
    }
}

/// By how much a tray may beat the best of its block that is `pooled`, and still not be worth adding.
fn negligible(parts: &Decomposition, prices: &Prices, pooled: &[Option<i64>]) -> i64 {
    let Some(pooled) = pooled.iter().copied().collect::<Option<Vec<i64>>>() else { return 0 };
    let sum = parts.sum(&pooled);
    let to_next_tick = prices.needed(prices.bound(sum) + 1) - i128::from(sum);
    let margin = to_next_tick / i128::from(NEGLIGIBLE * parts.tray_count() as i64);
    margin.clamp(0, TRAY_PRICES.most.into()) as i64
}
