//! Days that are alike are one.
//!
//! The days of a month differ only by their day rules and their own bounds. Without the windows that
//! join one day to the next, those of one *kind* can take each other's trays. So a kind gets one set of
//! columns, and one block with a copy for each day. A gap is then only a most servings, and a weekly
//! quota one sum over the plan. That is a relaxation, and the trays get their days afterwards.

use std::collections::HashMap;
use std::ops::Range;

use super::rows::Rows;
use crate::solver::calendar::complete::integer::{IntegerProgram, Terms};
use crate::solver::calendar::complete::trays::{OWN_ROWS, PooledBlock};
use crate::solver::calendar::families::Term;
use crate::solver::calendar::rules::Calendar;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::linear::sums::{Sum, Window};
use crate::solver::numbers::{OpenSpan, Span};

pub(crate) struct DayKind {
    /// In order.
    pub(crate) days: Vec<usize>,
    /// By sum: what each of the days may have of it.
    spans: Vec<OpenSpan>,
    /// The positions of its cells among all.
    pub(super) cells: Range<usize>,
}

pub(crate) struct Kinds {
    pub(crate) list: Vec<DayKind>,
    /// Each has the same places of every day of its kind, day by day.
    pub(super) cells: Vec<Vec<usize>>,
    pub(super) width: usize,
}

impl Kinds {
    /// The calendar has courses.
    pub(crate) fn of(calendar: &Calendar) -> Self {
        let problem = calendar.problem;
        let width = problem.rules.width();
        let by_sum = Vec::from_iter(
            calendar.sums.iter().map(|sum| by_day(sum, width, problem.days as usize)),
        );
        let may_be_empty =
            |place: usize| problem.filler().is_some_and(|it| calendar.domains[it.index()][place]);
        let mut list: Vec<DayKind> = Vec::new();
        let mut positions = HashMap::new();
        for day in 0..problem.days as usize {
            let places =
                (day * width..(day + 1) * width).map(|it| (calendar.alike(it), may_be_empty(it)));
            let spans = Vec::from_iter(by_sum.iter().map(|spans| spans[day]));
            let position =
                *positions.entry((Vec::from_iter(places), spans.clone())).or_insert(list.len());
            if position == list.len() {
                list.push(DayKind { days: Vec::new(), spans, cells: 0..0 });
            }
            list[position].days.push(day);
        }
        let of_days = calendar.cells(width);
        let mut cells = Vec::new();
        for DayKind { days, cells: own, .. } in &mut list {
            own.start = cells.len();
            for cell in of_days.iter().filter(|cell| cell[0] / width == days[0]) {
                let on = |day: &usize| {
                    Vec::from_iter(cell.iter().map(|place| day * width + place % width))
                };
                cells.push(days.iter().flat_map(on).collect());
            }
            own.end = cells.len();
        }
        Self { list, cells, width }
    }
}

/// By day: what its own windows ask of a sum. Where windows have several days, no day has more than the
/// widest of them allows, since no weight is below zero.
fn by_day(sum: &Sum, width: usize, days: usize) -> Vec<OpenSpan> {
    let mut spans = vec![OpenSpan::ANY; days];
    if sum.is_daily(width) {
        for window in sum.windows.iter() {
            let own = &mut spans[window.places.start / width];
            *own = own.and(window.span.into());
        }
    } else if let Some(cover) = full_cover(sum, days * width) {
        spans.fill(OpenSpan::at_most(cover.into_iter().fold(0, i64::max)));
    }
    spans
}

/// The upper bounds of the fewest windows that have every place, if some do.
fn full_cover<W>(sum: &Sum<W>, places: usize) -> Option<Vec<i64>> {
    let cover = sum.cover(|_| true);
    let reach =
        |end: usize, window: &&Window| (window.places.start <= end).then_some(window.places.end);
    (cover.iter().try_fold(0, reach) == Some(places))
        .then(|| cover.iter().map(|it| it.span.most).collect())
}

/// What the windows of a sum imply for the whole plan, where no weight is below zero.
fn over_plan<W>(sum: &Sum<W>, places: usize) -> OpenSpan {
    let mut least = 0;
    let mut end = 0;
    for window in sum.windows.iter().filter(|it| it.places.wrapped == 0) {
        if window.places.start >= end && window.span.least > 0 {
            least += window.span.least;
            end = window.places.end;
        }
    }
    OpenSpan {
        least: Some(least),
        most: full_cover(sum, places).map(|cover| cover.into_iter().sum()),
    }
}

impl Rows<'_, '_> {
    /// Adds the rows that link the `kinds`, and then those that their blocks imply. Returns the blocks,
    /// and the count of linking rows.
    pub(super) fn add_pooled(
        &mut self,
        kinds: &Kinds,
        meter: &mut Meter,
    ) -> Result<(Vec<PooledBlock>, usize), Halt> {
        let families = self.families;
        meter.build(self.columns.len() * (20 + 8 * families.sums.len()))?;
        meter.hold(self.program.bytes + 150 * self.columns.len() * families.sums.len())?;
        let daily = (0..families.sums.len()).filter(|&it| families.sums[it].is_daily(kinds.width));
        let others =
            (0..families.sums.len()).filter(|&it| !families.sums[it].is_daily(kinds.width));
        let own_sums = Vec::from_iter(daily.clone().chain(others.clone()).take(OWN_ROWS));
        for sum in others.chain(daily.skip(OWN_ROWS)).map(|it| &families.sums[it]) {
            let row = self.weighed(sum, 0..self.columns.len());
            self.program.add_bound(row, over_plan(sum, families.places));
        }
        self.add_debits();
        for (family, columns) in self.of_family.iter().enumerate() {
            let span = self.servings[family];
            // Its debits have room for no more than its most servings.
            if families.list[family].drops() == 0 && span.most > 0 || span.least > 0 {
                self.program.add_count(columns.iter().map(|&column| (column, 1)).collect(), span);
            }
        }
        // A gap can allow a column less than its days and its family do.
        for kind in &kinds.list {
            let days = kind.days.len();
            for column in self.of_kind(kind) {
                let span = self.program.spans[column];
                let implied = self.servings[self.columns[column].family].most;
                if span.most < implied.min(days as i64 * self.most_a_day(column, days)) {
                    self.program.add_count(vec![(column, 1)], span);
                }
            }
        }
        let links = self.program.rows.len();
        let blocks = kinds.list.iter().map(|kind| self.add_kind(kind, &own_sums)).collect();
        Ok((blocks, links))
    }

    /// `sums` are the positions of those that a block keeps itself.
    fn add_kind(&mut self, kind: &DayKind, sums: &[usize]) -> PooledBlock {
        let families = self.families;
        let copies = kind.days.len();
        let columns = self.of_kind(kind);
        let first_column = columns.start;
        let as_items =
            |terms: &Terms| terms.iter().map(|&(column, it)| (column - first_column, it)).collect();
        let mut own = IntegerProgram::new(columns.clone().map(|it| self.most_a_day(it, copies)));
        for cell in kind.cells.clone() {
            let columns = self.of_cell(cell);
            let places = self.cells[cell].len();
            own.add_cell(
                columns.start - first_column..columns.end - first_column,
                (places / copies) as i64,
            );
            self.program.add_cell(columns, places as i64);
        }
        for &sum in sums {
            let row = self.weighed(&families.sums[sum], columns.clone());
            if let Some(added) = own.add_bound(as_items(&row), kind.spans[sum]) {
                let Span { least, most } = own.spans[own.columns + added];
                self.program.add_bound(
                    row,
                    Span { least: least * copies as i64, most: most * copies as i64 },
                );
            }
        }
        // A dish of several courses comes only once a day.
        for (family, all) in families.list.iter().zip(&self.of_family) {
            let row =
                Terms::from_iter(all.iter().filter(|it| columns.contains(it)).map(|&it| (it, 1)));
            if row.len() > 1 && families.groups[family.group].gap.binds() {
                own.add_count(as_items(&row), OpenSpan::at_most(family.dishes.len() as i64));
            }
        }
        PooledBlock { own, first_column, copies }
    }

    /// Its columns.
    fn of_kind(&self, kind: &DayKind) -> Range<usize> {
        self.of_cell(kind.cells.start).start..self.of_cell(kind.cells.end - 1).end
    }

    /// The most of a column that any of the `days` of its kind can have.
    fn most_a_day(&self, column: usize, days: usize) -> i64 {
        let family = &self.families.list[self.columns[column].family];
        let group = &self.families.groups[family.group];
        let places = &self.cells[self.columns[column].cell];
        let open = |day: &[usize]| day.iter().filter(|&&place| group.places[place]).count();
        let open = places.chunks(places.len() / days).map(open).max().unwrap_or(0);
        let most = if group.gap.binds() { open.min(family.dishes.len()) } else { open };
        self.program.spans[column].most.min(most as i64)
    }

    /// Those of `columns` that weigh in `sum`, with their weights.
    fn weighed(&self, sum: &Sum<Vec<Term>>, columns: Range<usize>) -> Terms {
        let mut by_group = vec![0; self.families.groups.len()];
        sum.weights.iter().for_each(|term| by_group[term.group] = term.weight);
        let weight =
            |column: usize| by_group[self.families.list[self.columns[column].family].group];
        columns.map(|column| (column, weight(column))).filter(|it| it.1 != 0).collect()
    }
}
