//! Takes a program apart into blocks, and the rows that link them.

use std::collections::HashMap;
use std::iter::repeat_n;
use std::ops::Range;

use crate::solver::calendar::complete::integer::{IntegerProgram, Terms};
use crate::solver::control::meter::{Halt, Meter};

/// The most that a tray may hold. It bounds the depth of the pricing, and the size of a price.
pub(crate) const LARGEST_TRAY: usize = 128;
/// Pricing looks at every row of a block for every choice, so further ones count as links.
pub(crate) const OWN_ROWS: usize = 48;

/// What one block asks by itself. Its columns are called items.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Subproblem {
    /// The cells, and then the other rows that have only its items.
    pub(super) own: IntegerProgram,
    /// By item: its weights in the linking rows.
    pub(super) links: Vec<Terms>,
}

/// Blocks that are alike, for all of which a program has one set of columns.
pub(crate) struct PooledBlock {
    /// What each of them asks by itself.
    pub(crate) own: IntegerProgram,
    pub(crate) first_column: usize,
    pub(crate) copies: usize,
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

pub(crate) struct Decomposition {
    pub(super) program: IntegerProgram,
    /// The count of its first rows, which can be the objective.
    pub(super) aims: usize,
    pub(super) blocks: Vec<Subproblem>,
    /// By block: the first column of each of its copies. Pooled copies all have the same.
    pub(super) copies: Vec<Vec<usize>>,
    /// The linking rows, in order, each with whether it is worth branching on.
    pub(super) links: Vec<(usize, bool)>,
    /// The program's last columns are in no block, and each only relieves a linking row. By such a
    /// column: its weights.
    pub(super) slacks: Vec<Terms>,
    pub(super) is_pooled: bool,
}

impl Decomposition {
    /// `blocks` cuts the cells into ranges. The first `aims` rows link, whatever they hold.
    pub(crate) fn of(
        program: IntegerProgram,
        blocks: &[Range<usize>],
        aims: usize,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        meter.hold(2 * program.bytes)?;
        let mut parts = Vec::new();
        let mut owners = Vec::new();
        for cells in blocks.iter().map(|it| &program.cells[it.clone()]) {
            let first = owners.len();
            let end = cells[cells.len() - 1].columns.end;
            meter.build(20 * (end - first))?;
            let mut own = IntegerProgram::new(program.spans[first..end].iter().map(|it| it.most));
            for cell in cells {
                own.add_cell(cell.columns.start - first..cell.columns.end - first, cell.size);
            }
            owners.resize(end, parts.len());
            parts.push(PooledBlock { own, first_column: first, copies: 1 });
        }
        let mut linking = Vec::new();
        let is_cell = |row: &usize| program.cells.binary_search_by_key(row, |it| it.row).is_ok();
        for row in (0..program.rows.len()).filter(|row| !is_cell(row)) {
            let terms = &program.rows[row].terms;
            meter.build(20 + 4 * terms.len())?;
            let owner = terms.first().and_then(|term| owners.get(term.0)).filter(|&owner| {
                let own = &parts[*owner].own;
                row >= aims
                    && own.rows.len() < own.cells.len() + OWN_ROWS
                    && terms.iter().all(|term| owners.get(term.0) == Some(owner))
            });
            match owner.map(|&owner| &mut parts[owner]) {
                Some(PooledBlock { own, first_column, .. }) => {
                    let terms =
                        terms.iter().map(|&(column, weight)| (column - *first_column, weight));
                    own.add_bound(terms.collect(), program.spans[program.columns + row]);
                }
                None => linking.push(row),
            }
        }
        Ok(Self::joined(program, parts, &linking, aims))
    }

    /// The rows of `program` from `links` on say only what its `blocks` imply.
    pub(crate) fn pooled(
        program: IntegerProgram,
        blocks: Vec<PooledBlock>,
        links: usize,
        aims: usize,
    ) -> Self {
        Self { is_pooled: true, ..Self::joined(program, blocks, &Vec::from_iter(0..links), aims) }
    }

    /// Equal blocks become copies of one.
    fn joined(
        program: IntegerProgram,
        parts: Vec<PooledBlock>,
        linking: &[usize],
        aims: usize,
    ) -> Self {
        let mut by_column = vec![Terms::new(); program.columns];
        for &row in linking {
            program.rows[row]
                .terms
                .iter()
                .for_each(|&(column, weight)| by_column[column].push((row, weight)));
        }
        let mut by_column = by_column.into_iter();
        let mut equal: HashMap<Subproblem, Vec<usize>> = HashMap::new();
        for PooledBlock { own, first_column, copies } in parts {
            let links = by_column.by_ref().take(own.columns).collect();
            equal
                .entry(Subproblem { own, links })
                .or_default()
                .extend(repeat_n(first_column, copies));
        }
        let mut equal = Vec::from_iter(equal);
        equal.sort_by_key(|(_, firsts)| firsts[0]);
        let (blocks, copies) = equal.into_iter().unzip();
        let is_count = |row: usize| program.counts.binary_search(&(program.columns + row)).is_ok();
        let links = linking.iter().map(|&row| (row, is_count(row))).collect();
        Self { program, aims, blocks, copies, links, slacks: by_column.collect(), is_pooled: false }
    }

    pub(super) fn first_slack(&self) -> usize {
        self.program.columns - self.slacks.len()
    }

    /// The most that each slack may be.
    pub(super) fn slack_limits(&self) -> impl Iterator<Item = i64> {
        self.program.spans[self.first_slack()..self.program.columns].iter().map(|span| span.most)
    }

    pub(super) fn tray(&self, block: usize, items: &[u32]) -> Tray {
        let mut items = Vec::from_iter(items.iter().map(|&item| item as usize));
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

    /// The tray that takes these columns of the program, if it keeps its block's own rows.
    pub(super) fn tray_of(&self, columns: &[usize]) -> Option<Tray> {
        let copies = self.copies.iter().enumerate();
        let firsts =
            copies.flat_map(|(block, firsts)| firsts.iter().map(move |&first| (first, block)));
        let (first, block) = firsts.filter(|it| it.0 <= columns[0]).max()?;
        let items = Vec::from_iter(columns.iter().map(|column| (column - first) as u32));
        let own = &self.blocks[block].own;
        let mut values = vec![0; own.columns];
        items.iter().for_each(|&item| values[item as usize] += 1);
        own.is_kept_by(&values).then(|| self.tray(block, &items))
    }

    /// By item of a block. `prices` is by column of the program.
    pub(super) fn profits<'a>(&self, block: usize, prices: &'a [i64]) -> &'a [i64] {
        &prices[self.copies[block][0]..][..self.blocks[block].own.columns]
    }

    pub(super) fn price(&self, tray: &Tray, prices: &[i64]) -> i64 {
        let profits = self.profits(tray.block, prices);
        tray.items.iter().map(|&item| profits[item]).sum()
    }

    /// For each of `trays`: the columns that it takes. There is one for each copy of each block.
    pub(super) fn columns(&self, trays: &[Tray]) -> Vec<Vec<usize>> {
        let mut firsts = Vec::from_iter(self.copies.iter().map(|firsts| firsts.iter()));
        let columns = |Tray { block, items, .. }: &Tray| {
            let first = firsts[*block].next().expect("a tray has a copy of its block");
            items.iter().map(|item| first + item).collect()
        };
        trays.iter().map(columns).collect()
    }

    /// By column of the program. Each slack takes what its row still exceeds, in their order.
    pub(super) fn values(&self, trays: &[Tray]) -> Vec<i64> {
        let mut values = vec![0; self.first_slack()];
        self.columns(trays).into_iter().flatten().for_each(|column| values[column] += 1);
        let spans = &self.program.spans[self.program.columns..];
        let mut excess = Vec::from_iter(spans.iter().map(|span| -span.most));
        trays.iter().flat_map(|it| &it.links).for_each(|&(row, weight)| excess[row] += weight);
        for (links, most) in self.slacks.iter().zip(self.slack_limits()) {
            let &(relieved, _) =
                links.last().expect("a slack has its row, after those of the aims");
            excess[relieved] -= *values.push_mut(excess[relieved].clamp(0, most));
        }
        values
    }

    /// By row of the program: the slacks and then the `trays` that weigh in it, by their positions.
    pub(super) fn by_row(&self, trays: &[Tray]) -> Vec<Terms> {
        let mut rows = vec![Terms::new(); self.program.rows.len()];
        for (column, links) in
            self.slacks.iter().chain(trays.iter().map(|it| &it.links)).enumerate()
        {
            links.iter().for_each(|&(row, weight)| rows[row].push((column, weight)));
        }
        rows
    }

    /// A program with no rows yet, whose columns are the slacks and then the `trays`.
    pub(super) fn choice_among(&self, trays: &[Tray]) -> IntegerProgram {
        let copies = trays.iter().map(|it| self.copies[it.block].len() as i64);
        IntegerProgram::new(self.slack_limits().chain(copies))
    }

    /// What the trays of all copies add up to, where each block's has this much.
    pub(super) fn sum(&self, by_block: &[i64]) -> i64 {
        self.copies.iter().zip(by_block).map(|(copies, it)| copies.len() as i64 * it).sum()
    }

    /// By block: its copies, less those that `trays` fill.
    pub(super) fn open_copies(&self, trays: &[Tray]) -> Vec<i64> {
        let mut open = Vec::from_iter(self.copies.iter().map(|copies| copies.len() as i64));
        trays.iter().for_each(|tray| open[tray.block] -= 1);
        open
    }

    pub(super) fn tray_count(&self) -> usize {
        self.copies.iter().map(Vec::len).sum()
    }
}

impl Tray {
    pub(super) fn bytes(&self) -> usize {
        2 * (size_of::<Self>() + size_of_val(&self.items[..]) + size_of_val(&self.links[..]))
    }
}
