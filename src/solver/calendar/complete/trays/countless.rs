//! Prices a block whose trays are too many for any depth-first search. The tree can still prove which is best.

use std::iter::repeat_n;

use super::listing::Listing;
use super::pricing::{Pricing, ways};
use crate::solver::calendar::complete::integer::{IntegerProgram, IntegerTree};
use crate::solver::control::mechanism::tuned;
use crate::solver::control::meter::{Halt, Meter, Turn};
use crate::solver::numbers::OpenSpan;

// Both are tuned.
/// A block with more ways to fill it is countless.
const COUNTLESS_TRAYS: f64 = 1e14;
/// The steps of the depth-first search that comes before the tree.
const BEFORE_TREE: usize = 50_000;

pub(super) fn is_countless(block: &IntegerProgram) -> bool {
    ways(block, usize::MAX) > tuned(COUNTLESS_TRAYS, 200.0)
}

/// An unfinished search. It goes on for as long as the prices stay, as they do where days are independent.
pub(super) struct PricingTree {
    profits: Vec<i64>,
    tree: IntegerTree,
    objective: usize,
    listing: Listing,
    /// The profit of the next tray that is wanted.
    least: i64,
}

impl PricingTree {
    pub(super) fn bytes(&self) -> usize {
        self.tree.bytes()
    }

    fn search(&mut self, margin: i64, meter: &mut Meter) -> Result<(), Halt> {
        loop {
            self.tree.demand(self.objective, OpenSpan::at_least(self.least));
            let Some(values) = self.tree.next(meter)? else { return Ok(()) };
            let taken = (0..).zip(values).flat_map(|(item, times)| repeat_n(item, times as usize));
            let items: Vec<u32> = taken.collect();
            let profit = items.iter().map(|&item| self.profits[item as usize]).sum();
            self.listing.offer(profit, &items);
            self.least = profit + margin + 1;
        }
    }
}

impl Pricing<'_> {
    /// As [`Self::list`], where only the very best trays matter, and those that beat them by no more
    /// than `margin` do not. `unfinished` is from the last call for this block.
    pub(super) fn best(
        self,
        listing: Listing,
        margin: i64,
        steps: usize,
        unfinished: &mut Option<PricingTree>,
        meter: &mut Meter,
    ) -> Result<Listing, Halt> {
        let before_tree = tuned(BEFORE_TREE, 0);
        if steps <= before_tree || !is_countless(self.block) {
            return self.list(listing, steps, meter);
        }
        let search = match unfinished {
            Some(search) if search.profits == self.profits => search,
            _ => {
                let listing = self.list(listing, before_tree, meter)?;
                if listing.cut_short_at.is_none() {
                    return Ok(listing);
                }
                let (program, objective) = self.program();
                let tree = IntegerTree::new(program, objective, meter)?;
                let found = listing.trays().next().map(|it| it.0 + margin + 1);
                let least = found.map_or(listing.floor, |it| it.max(listing.floor));
                unfinished.insert(PricingTree {
                    profits: self.profits.to_vec(),
                    tree,
                    objective,
                    listing,
                    least,
                })
            }
        };
        let turn = meter.turn(steps as u64, |meter| search.search(margin, meter))?;
        let mut listing = search.listing.clone();

        listing.floor = listing.floor.max(search.least);
        listing.cut_short_at = listing.cut_short_at.min(search.tree.bound());
        if turn == Turn::Finished {
            listing.cut_short_at = None;
            *unfinished = None;
        }
        Ok(listing.finish())
    }
}
