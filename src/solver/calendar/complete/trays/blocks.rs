//! Takes a program apart into blocks, and the rows that link them.

use std::collections::HashMap;
use std::iter::{repeat, repeat_n};
use std::ops::Range;

use crate::solver::calendar::complete::integer::{IntegerProgram, Terms};
use crate::solver::control::meter::{Halt, Meter};

/// The most that a tray may hold. It bounds the depth of the pricing, and the size of a price.
pub(crate) const LARGEST_TRAY: usize = 128;
/// Pricing looks at every row of a block for every choice, so further ones count as links.
const OWN_ROWS: usize = 48;

/// What one block asks by itself. Its columns are called items.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Subproblem {
    /// The cells, and then the other rows that have only its items.
    pub(super) own: IntegerProgram,
    /// By item: its weights in the linking rows.
    pub(super) links: Vec<Terms>,
}

/// One way to fill a block.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Tray {
    pub(super) block: usize,
    /// In order, and each as often as it is taken.
    pub(super) items: Vec<usize>,
    /// Its weights in the linking rows.
    pub(super) links: Terms,
}

pub(super) struct Decomposition {
    pub(super) program: IntegerProgram,
    /// The count of its first rows, which can be the objective.
    pub(super) aims: usize,
    /// No two are equal.
    pub(super) blocks: Vec<Subproblem>,
    /// By block: the first column of each of its copies.
    pub(super) copies: Vec<Vec<usize>>,
    /// The linking rows, in order, each with whether it is worth branching on.
    pub(super) links: Vec<(usize, bool)>,
}

impl Decomposition {
    /// `blocks` cuts the cells into ranges. The first `aims` rows link, whatever they hold.
    pub(super) fn of(
        program: IntegerProgram,
        blocks: &[Range<usize>],
        aims: usize,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.hold(2 * program.bytes)?;
        let mut parts = Vec::new();
        let mut firsts = Vec::new();
        let mut owners = Vec::new();
        for (index, cells) in blocks.iter().map(|it| &program.cells[it.clone()]).enumerate() {
            let first = owners.len();
            let end = cells[cells.len() - 1].columns.end;
            meter.build(20 * (end - first))?;
            let mut own = IntegerProgram::new(program.spans[first..end].iter().map(|it| it.most));
            for cell in cells {
                own.add_cell(cell.columns.start - first..cell.columns.end - first, cell.size);
            }
            parts.push(Subproblem { own, links: vec![Terms::new(); end - first] });
            firsts.push(first);
            owners.resize(end, index);
        }
        let mut links = Vec::new();
        let is_cell = |row: &usize| program.cells.binary_search_by_key(row, |it| it.row).is_ok();
        for row in (0..program.rows.len()).filter(|row| !is_cell(row)) {
            let terms = &program.rows[row].terms;
            let variable = program.columns + row;
            meter.build(20 + 4 * terms.len())?;
            let owner = terms.first().map(|term| owners[term.0]).filter(|&owner| {
                let own = &parts[owner].own;
                row >= aims
                    && own.rows.len() < own.cells.len() + OWN_ROWS
                    && terms.iter().all(|term| owners[term.0] == owner)
            });
            if let Some(owner) = owner {
                let terms = terms.iter().map(|&(column, weight)| (column - firsts[owner], weight));
                parts[owner].own.add_bound(terms.collect(), program.spans[variable]);
                continue;
            }
            for &(column, weight) in terms {
                parts[owners[column]].links[column - firsts[owners[column]]].push((row, weight));
            }
            links.push((row, program.counts.binary_search(&variable).is_ok()));
        }
        let mut equal: HashMap<Subproblem, Vec<usize>> = HashMap::new();
        parts
            .into_iter()
            .zip(firsts)
            .for_each(|(it, first)| equal.entry(it).or_default().push(first));
        let mut equal = Vec::from_iter(equal);
        equal.sort_by_key(|(_, firsts)| firsts[0]);
        let (blocks, copies) = equal.into_iter().unzip();
        Ok(Self { program, aims, blocks, copies, links })
    }

    pub(super) fn tray(&self, block: usize, mut items: Vec<usize>) -> Tray {
        items.sort_unstable();
        let mut links: Terms =
            items.iter().flat_map(|&item| &self.blocks[block].links[item]).copied().collect();
        links.sort_unstable();
        links.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0 };
            later.0 == first.0
        });
        Tray { block, items, links }
    }

    /// `prices` is by column of the program.
    pub(super) fn price(&self, tray: &Tray, prices: &[i64]) -> i64 {
        tray.items.iter().map(|item| prices[self.copies[tray.block][0] + item]).sum()
    }

    /// The sum of a linking row.
    pub(super) fn sum(row: usize, trays: &[Tray]) -> i64 {
        trays.iter().flat_map(|it| &it.links).filter(|it| it.0 == row).map(|it| it.1).sum()
    }

    /// The trays of a solution, which has a value for each column of the program.
    pub(super) fn trays(&self, values: &[i64]) -> Vec<Tray> {
        let copies = self.copies.iter().enumerate().flat_map(|(block, it)| repeat(block).zip(it));
        let tray = |(block, &first): (usize, &usize)| {
            let own = values[first..][..self.blocks[block].own.columns].iter().enumerate();
            self.tray(block, own.flat_map(|(item, &it)| repeat_n(item, it as usize)).collect())
        };
        copies.map(tray).collect()
    }

    /// By column of the program. `trays` has one for each copy of each block.
    pub(super) fn values(&self, trays: &[Tray]) -> Vec<i64> {
        let mut values = vec![0; self.program.columns];
        let mut used = vec![0; self.blocks.len()];
        for &Tray { block, ref items, .. } in trays {
            items.iter().for_each(|item| values[self.copies[block][used[block]] + item] += 1);
            used[block] += 1;
        }
        values
    }
}

impl Tray {
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of::<Self>() + size_of_val(&self.items[..]) + size_of_val(&self.links[..]))
    }
}
