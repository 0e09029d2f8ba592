//! Writes the calendar's rules as rows, over a column for each family and cell.
//!
//! A cell is a set of places whose order is left open. Where a rule tells those places apart, its row
//! gives each serving the benefit of the doubt, and so the program is a relaxation.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::model::Interval;
use crate::solver::calendar::complete::integer::{IntegerProgram, Terms};
use crate::solver::calendar::families::{Families, Family, Term};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::linear::sums::{Sum, Window};
use crate::solver::numbers::{OpenSpan, Span};

/// By row, if it comes from a sum: that sum, and the windows that the row adds up.
pub(super) type Sources<'a> = BTreeMap<usize, (&'a Sum<Vec<Term>>, Vec<&'a Window>)>;

/// The servings of a family in a cell.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) cell: usize,
    pub(super) family: usize,
    /// How many of the cell's places the family may have.
    pub(super) open: usize,
}

/// Under a fade: how many of a family's servings come after `earlier` ones of their dish. The last of a
/// family counts the still later ones too.
///
/// A [`Column`] earns what a first serving does, and these take off what later ones lose. Gains are
/// concave, so the least that they can take is what dishes lose that rotate.
#[derive(Clone, Copy)]
pub(super) struct Debit {
    pub(super) family: usize,
    pub(super) earlier: usize,
}

pub(super) struct Rows<'a, 'b> {
    pub(super) families: &'a Families,
    /// By family.
    pub(super) servings: &'b [Span],
    pub(super) cells: &'b [Vec<usize>],
    /// By family and place, once there are windows.
    column_of: Vec<Vec<Option<usize>>>,
    /// By family: its columns.
    pub(super) of_family: Vec<Vec<usize>>,
    /// Cell by cell.
    pub(super) columns: Vec<Column>,
    /// Family by family. They are the program's columns after those.
    pub(super) debits: Vec<Debit>,
    pub(super) program: IntegerProgram,
}

impl<'a, 'b> Rows<'a, 'b> {
    /// `servings` is by family.
    pub(super) fn new(
        families: &'a Families,
        servings: &'b [Span],
        cells: &'b [Vec<usize>],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Families { list, groups, .. } = families;
        let served: Vec<usize> = (0..list.len()).filter(|&it| servings[it].most > 0).collect();
        meter.expect(100 * served.len() * cells.len())?;
        meter.hold(400 * served.len() * cells.len())?;
        let mut columns = Vec::new();
        let mut of_family = vec![Vec::new(); list.len()];
        let mut limits = Vec::new();
        for (cell, places) in cells.iter().enumerate() {
            meter.build(served.len() * (10 + places.len()))?;
            for &family in &served {
                let group = &groups[list[family].group];
                let mut open = 0;
                let mut each = 0;
                let mut rested = 0;
                for &place in places.iter().filter(|&&place| group.places[place]) {
                    open += 1;
                    if place >= rested {
                        each += 1;
                        rested = group.gap.after(place);
                    }
                }
                if open > 0 {
                    of_family[family].push(columns.len());
                    columns.push(Column { cell, family, open });
                    let most = open.min(each * list[family].dishes.len());
                    limits.push(servings[family].most.min(most as i64));
                }
            }
        }
        let mut debits = Vec::new();
        for &family in &served {
            let drops = list[family].drops();
            for earlier in 1..=drops {
                debits.push(Debit { family, earlier });
                let each =
                    if earlier < drops { 1 } else { list[family].servings.most - drops as i64 };
                limits.push(each * list[family].dishes.len() as i64);
            }
        }
        let mut program = IntegerProgram::new(limits);
        program.taken = if debits.is_empty() { 0 } else { families.places as i64 };
        Ok(Self {
            families,
            servings,
            cells,
            column_of: Vec::new(),
            of_family,
            columns,
            debits,
            program,
        })
    }

    /// The columns of a cell.
    pub(super) fn of_cell(&self, cell: usize) -> Range<usize> {
        let first = |cell: usize| self.columns.partition_point(|it| it.cell < cell);
        first(cell)..first(cell + 1)
    }

    /// Every window of every sum and gap, as far as the cells tell it.
    pub(super) fn add_windows(&mut self, meter: &mut Meter) -> Result<Sources<'a>, Halt> {
        let served = self.servings.iter().filter(|it| it.most > 0).count();
        meter.hold(400 * served * self.families.places)?;
        meter.build(4 * served * self.families.places)?;
        self.column_of = vec![Vec::new(); self.of_family.len()];
        for (family, columns) in
            self.of_family.iter().enumerate().filter(|it| self.servings[it.0].most > 0)
        {
            let group = &self.families.groups[self.families.list[family].group];
            self.column_of[family] = vec![None; self.families.places];
            for &column in columns {
                let open =
                    self.cells[self.columns[column].cell].iter().filter(|&&it| group.places[it]);
                open.for_each(|&place| self.column_of[family][place] = Some(column));
            }
        }
        let sources = self.add_sums(meter)?;
        self.add_debits();
        for family in (0..self.servings.len()).filter(|&it| self.servings[it].most > 0) {
            self.add_family(family, meter)?;
        }
        Ok(sources)
    }

    fn add_sums(&mut self, meter: &mut Meter) -> Result<Sources<'a>, Halt> {
        let Families { places, ref one_each, ref sums, .. } = *self.families;
        let mut sources = Sources::new();
        let served = self.servings.iter().filter(|it| it.most > 0).count();
        for (cell, places) in self.cells.iter().enumerate() {
            meter.spend(50 + 4 * places.len() * served)?;
            sources.insert(
                self.program.add_cell(self.of_cell(cell), places.len() as i64),
                (one_each, places.iter().map(|&place| &one_each.windows[place]).collect()),
            );
        }
        for sum in sums {
            let terms = self.by_family(&sum.weights);
            for window @ Window { places, span } in sum.windows.iter() {
                let added = self.add_bound(self.row(&terms, *places, meter)?, (*span).into());
                sources.extend(added.map(|row| (row, (sum, vec![window]))));
            }
            // A relaxation blurs which places have a tag that must stand apart, and how many do.
            let quarters = (0..4).map(|it| places * it / 4..places * (it + 1) / 4);
            let stretches = sum
                .gap
                .of(1)
                .windows(places)
                .chain(quarters.chain(Some(0..places)).map(Interval::from));
            if sum.gap.binds() {
                for places in stretches {
                    self.add_count(self.row(&terms, places, meter)?, OpenSpan::ANY);
                }
            }
        }
        Ok(sources)
    }

    /// A fading family has one first serving for each dish. Each further one needs a debit.
    pub(super) fn add_debits(&mut self) {
        let mut next = self.columns.len();
        for own in self.debits.chunk_by(|a, b| a.family == b.family) {
            let family = own[0].family;
            let served = self.of_family[family].iter().map(|&column| (column, 1));
            let row = served.chain((next..next + own.len()).map(|column| (column, -1))).collect();
            let dishes = self.families.list[family].dishes.len() as i64;
            self.program.add_count(row, OpenSpan::at_most(dishes));
            next += own.len();
        }
    }

    /// A family's dishes can take its places in rotation exactly when no window of the gap has more of
    /// them than the family has dishes.
    fn add_family(&mut self, family: usize, meter: &mut Meter) -> Result<(), Halt> {
        let Family { group, ref dishes, .. } = self.families.list[family];
        let places = self.families.places;
        let group = &self.families.groups[group];
        let alone = self.alone(family);
        let servings = self.servings[family];
        let most = dishes.len();
        self.add_count(self.row(&alone, 0..places, meter)?, servings.into());
        // A window that has gained no place says nothing new.
        let is_new = |it: &Window| {
            let last_day = group.gap.of(1).around(it.places.end - 1, places);
            it.places.start == 0
                || it.places.wrapped > 0
                || group.places.contains_any_in_range(last_day.start..last_day.end)
        };
        if servings.most <= most as i64 {
            return Ok(());
        }
        for Window { places, span } in
            Window::sliding(places, group.gap, most as i64).filter(is_new)
        {
            self.add_bound(self.row(&alone, places, meter)?, span.into());
        }
        Ok(())
    }

    fn alone(&self, family: usize) -> [(usize, Term); 1] {
        [(family, Term { group: self.families.list[family].group, weight: 1, lag: 0 })]
    }

    fn by_family(&self, terms: &[Term]) -> Vec<(usize, Term)> {
        let groups = &self.families.groups;
        let each = |&term: &Term| groups[term.group].families.clone().map(move |it| (it, term));
        terms.iter().flat_map(each).filter(|it| self.servings[it.0].most > 0).collect()
    }

    /// The columns of these families in these places, with their weights, once for each place.
    fn row(
        &self,
        terms: &[(usize, Term)],
        places: impl Into<Interval>,
        meter: &mut Meter,
    ) -> Result<Terms, Halt> {
        let places = places.into();
        meter.spend(50 + 4 * places.len() * terms.len())?;
        meter.hold(self.program.bytes)?;
        let pairs = places
            .iter()
            .flat_map(|place| terms.iter().map(move |&(family, it)| (family, it, place)));
        let weighted = |(family, term, place): (usize, Term, usize)| {
            Some((self.column_of[family][place - term.lag]?, term.weight))
        };
        Ok(pairs.filter_map(weighted).collect())
    }

    /// The least and the most that each column's servings add to a [row](Self::row).
    fn ends(&self, mut row: Terms) -> [Terms; 2] {
        row.sort_unstable();
        let mut ends = [Terms::new(), Terms::new()];
        for same in row.chunk_by(|a, b| a.0 == b.0) {
            let (column, least) = same[0];
            let (_, most) = same[same.len() - 1];
            let is_whole = same.len() == self.columns[column].open;
            let weights = if is_whole { [least, most] } else { [least.min(0), most.max(0)] };
            for (terms, weight) in ends.iter_mut().zip(weights).filter(|it| it.1 != 0) {
                terms.push((column, weight));
            }
        }
        ends
    }

    /// Returns its position, if it is added as it is.
    fn add_bound(&mut self, row: Terms, span: OpenSpan) -> Option<usize> {
        if self.cells.len() == self.families.places {
            return self.program.add_bound(row, span);
        }
        let [least, most] = self.ends(row);
        if least == most {
            return self.program.add_bound(least, span);
        }
        for (terms, span) in
            [(least, OpenSpan { least: None, ..span }), (most, OpenSpan { most: None, ..span })]
        {
            // Windows that slide within the same cells give the same row.
            let last = self.program.rows.last().zip(self.program.spans.last());
            if last.is_none_or(|(last, own)| last.terms != terms || own.and(span) != *own) {
                self.program.add_bound(terms, span);
            }
        }
        None
    }

    /// One that cuts through a cell is left out.
    fn add_count(&mut self, row: Terms, span: OpenSpan) {
        if self.cells.len() == self.families.places {
            self.program.add_count(row, span);
        } else if let [least, most] = self.ends(row)
            && least == most
        {
            self.program.add_count(least, span);
        }
    }
}
