//! Writes the calendar's rules as rows, over a column for each family and cell.
//!
//! A cell is a set of places whose order is left open. Where a rule tells those places apart, its row
//! gives each serving the benefit of the doubt, and so the program is a relaxation.

use std::collections::BTreeMap;
use std::iter::successors;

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

/// Under a fade: how many dishes of a family are credited with `servings` above their last drop in gain.
///
/// A [`Column`] earns what the last serving does, and these add the rest. Gains are concave, so the best
/// credit is that of dishes which rotate.
#[derive(Clone, Copy)]
pub(super) struct Credit {
    pub(super) family: usize,
    pub(super) servings: usize,
}

pub(super) struct Rows<'a, 'b> {
    pub(super) families: &'a Families,
    /// By family.
    servings: &'b [Span],
    pub(super) cells: &'b [Vec<usize>],
    /// By family and place.
    column_of: Vec<Vec<Option<usize>>>,
    /// Cell by cell.
    pub(super) columns: Vec<Column>,
    /// Family by family. They are the program's columns after those.
    pub(super) credits: Vec<Credit>,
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
        let Families { places, ref list, ref groups, .. } = *families;
        let served: Vec<usize> = (0..list.len()).filter(|&it| servings[it].most > 0).collect();
        meter.expect(100 * served.len() * cells.len())?;
        meter.hold(400 * served.len() * places)?;
        let mut column_of = vec![Vec::new(); list.len()];
        let mut columns = Vec::new();
        let mut limits = Vec::new();
        served.iter().for_each(|&family| column_of[family] = vec![None; places]);
        for (cell, &family) in
            (0..cells.len()).flat_map(|cell| served.iter().map(move |it| (cell, it)))
        {
            meter.build(10 * cells[cell].len())?;
            let group = &groups[list[family].group];
            let open = cells[cell].iter().copied().filter(|&place| group.places[place]);
            open.clone().for_each(|place| column_of[family][place] = Some(columns.len()));
            let next = |&place: &usize| open.clone().find(|&later| later >= group.gap.after(place));
            let each = successors(open.clone().next(), next).count();
            if each > 0 {
                let column = columns.push_mut(Column { cell, family, open: open.count() });
                let most = column.open.min(each * list[family].dishes.len());
                limits.push(servings[family].most.min(most as i64));
            }
        }
        let mut credits = Vec::new();
        for &family in served.iter().filter(|&&it| list[it].drops() > 0) {
            credits.extend((0..=list[family].drops()).map(|servings| Credit { family, servings }));
            limits.resize(columns.len() + credits.len(), list[family].dishes.len() as i64);
        }
        Ok(Self {
            credits,
            families,
            servings,
            cells,
            column_of,
            columns,
            program: IntegerProgram::new(limits),
        })
    }

    pub(super) fn add_sums(&mut self, meter: &mut Meter) -> Result<Sources<'a>, Halt> {
        let Families { places, ref one_each, ref sums, .. } = *self.families;
        let mut sources = Sources::new();
        let served = self.servings.iter().filter(|it| it.most > 0).count();
        for (cell, places) in self.cells.iter().enumerate() {
            let [first, end] =
                [cell, cell + 1].map(|it| self.columns.partition_point(|own| own.cell < it));
            meter.spend(50 + 4 * places.len() * served)?;
            sources.insert(
                self.program.add_cell(first..end, places.len() as i64),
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

    /// Each dish of a fading family has one credit, and the family has at least the servings that
    /// they are credited with.
    pub(super) fn add_credits(&mut self, meter: &mut Meter) -> Result<(), Halt> {
        let mut first = self.columns.len();
        for own in self.credits.chunk_by(|a, b| a.family == b.family) {
            let family = own[0].family;
            let mut row = self.row(&self.alone(family), 0..self.families.places, meter)?;
            row.sort_unstable();
            row.dedup();
            row.extend((1..own.len()).map(|servings| (first + servings, -(servings as i64))));
            self.program.add_bound(row, OpenSpan::at_least(0));
            let dishes = self.families.list[family].dishes.len();
            self.program.add_cell(first..first + own.len(), dishes as i64);
            first += own.len();
        }
        Ok(())
    }

    /// A family's dishes can take its places in rotation exactly when no window of the gap has more of
    /// them than the family has dishes.
    pub(super) fn add_family(&mut self, family: usize, meter: &mut Meter) -> Result<(), Halt> {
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

    /// Joins the gap of a family of one dish to the gaps of its tags, which the relaxation would
    /// else keep one at a time: either a place has a rival for such a tag, or at most one of the places
    /// around it has the dish.
    pub(super) fn add_cliques(&mut self, family: usize, meter: &mut Meter) -> Result<(), Halt> {
        let Families { places, ref list, ref groups, ref sums, .. } = *self.families;
        let group = list[family].group;
        let has_dish =
            |it: &&Sum<Vec<Term>>| it.weights.binary_search_by_key(&group, |it| it.group).is_ok();
        meter.spend(sums.len())?;
        let tags = sums.iter().filter(|it| it.gap.binds()).filter(has_dish);
        let widest = tags.clone().map(|it| it.gap.days()).max().unwrap_or(1);
        let reach = (widest - 1).min((groups[group].gap.days() - 1) / 2);
        if reach == 0 {
            return Ok(());
        }
        let wide = tags.filter(|it| it.gap.days() > reach);
        let mut rivals: Vec<_> = wide.flat_map(|it| self.by_family(&it.weights)).collect();
        meter.spend(4 * rivals.len())?;
        rivals.sort_by_key(|it| it.0);
        rivals.dedup_by_key(|it| it.0);
        rivals.retain(|it| it.0 != family);
        for place in 0..places {
            let around = groups[group].gap.of(reach + 1).around(place, places);
            let own = self.row(&self.alone(family), around, meter)?;
            let others = self.row(&rivals, place..place + 1, meter)?;
            if own.len() > 1 && !others.is_empty() {
                self.add_bound([own, others].concat(), OpenSpan::at_most(1));
            }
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
