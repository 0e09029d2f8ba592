//! Lists the trays that a better solution could have, and states the choice among them.

use super::blocks::{Decomposition, Tray};
use super::columns::Priced;
use super::pricing::Wanted;
use super::remainder::Remainder;
use crate::solver::calendar::complete::integer::{IntegerProgram, IntegerTree, Terms};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::OpenSpan;

impl Remainder {
    /// The trays that could be in a solution with at least `least` of the objective, the best
    /// `count` of them at the most. Also returns the level from which no solution needs another.
    pub(super) fn candidates(
        &self,
        parts: &Decomposition,
        Priced { prices, highest, bound, .. }: &Priced,
        least: i64,
        count: usize,
        steps: usize,
        meter: &mut Meter,
    ) -> Result<(Vec<Tray>, i64), Halt> {
        let sum = self.sum(highest);
        let mut listings = Vec::new();
        let count = count.div_ceil(self.blocks().count());
        let mut level = least;
        let floor = |block: usize, level| prices.needed(level) - i128::from(sum - highest[block]);
        for block in self.blocks() {
            let wanted = Wanted { floor: Some(floor(block, level.min(*bound))), count, steps };
            let listing = self.list(parts, block, prices, wanted, meter)?;
            if let Some(unlisted) = listing.unlisted {
                level = level.max(prices.bound(sum - highest[block] + unlisted) + 1);
            }
            listings.push((block, listing.trays));
        }
        let mut trays = Vec::new();
        for (block, listed) in listings {
            meter.spend(60 * listed.len())?;
            let near =
                listed.into_iter().filter(|it| i128::from(it.0) >= floor(block, level.min(*bound)));
            trays.extend(near.map(|(_, items)| parts.tray(block, items)));
        }
        Ok((trays, level))
    }

    /// A tree on `trays`, which are in the order of their blocks. The rows of the aims keep their
    /// positions.
    pub(super) fn among(
        &self,
        parts: &Decomposition,
        trays: &[Tray],
        meter: &mut Meter,
    ) -> Result<IntegerTree, Halt> {
        let mut program = IntegerProgram::new(trays.iter().map(|it| self.open[it.block]));
        let mut rows = self.by_row(trays);
        for &(row, is_count) in &parts.links {
            match (std::mem::take(&mut rows[row]), self.spans[row]) {
                (terms, span) if row < parts.aims => _ = program.add_row(terms, span),
                (terms, span) if is_count && terms.len() > 1 => program.add_count(terms, span),
                (terms, span) => _ = program.add_bound(terms, span),
            }
        }
        for block in self.blocks() {
            let [first, end] =
                [block, block + 1].map(|it| trays.partition_point(|tray| tray.block < it));
            program.add_cell(first..end, self.open[block]);
            // Whether a block has an item splits the solutions more evenly than one tray does.
            let mut items = vec![Terms::new(); parts.blocks[block].links.len()];
            if self.blocks().nth(1).is_some() {
                for column in first..end {
                    for same in trays[column].items.chunk_by(usize::eq) {
                        items[same[0]].push((column, same.len() as i64));
                    }
                }
            }
            items
                .into_iter()
                .filter(|it| it.len() > 1)
                .for_each(|it| program.add_count(it, OpenSpan::ANY));
        }
        meter.build(program.bytes / 64)?;
        IntegerTree::new(program, self.objective, meter)
    }
}
