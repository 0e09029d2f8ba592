//! Writes the calendar's rules as rows over a variable for each family and day.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::solver::binary::BinaryProgram;
use crate::solver::calendar::families::{Families, Family, Term};
use crate::solver::knapsack::Span;
use crate::solver::meter::{Halt, Meter};
use crate::solver::sums::{Sum, Window};

/// By row, if it is a window of a sum: the positions of both.
pub(super) type Sources = BTreeMap<usize, (usize, usize)>;

pub(super) struct Rows<'a> {
    families: &'a Families,
    /// By family.
    servings: &'a [Span],
    /// By family and day.
    column_of: Vec<Vec<Option<usize>>>,
    /// Each one's day and family, in order.
    pub(super) columns: Vec<(usize, usize)>,
    pub(super) program: BinaryProgram,
}

impl<'a> Rows<'a> {
    pub(super) fn new(
        families: &'a Families,
        servings: &'a [Span],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Families { days, ref list, ref sorts, .. } = *families;
        let served: Vec<usize> = (0..list.len()).filter(|&it| servings[it].most > 0).collect();
        meter.expect(100 * served.len() * days)?;
        meter.hold(400 * served.len() * days)?;
        meter.spend(10 * served.len() * days)?;
        let (mut column_of, mut columns) = (vec![Vec::new(); list.len()], Vec::new());
        for (day, &family) in (0..days).flat_map(|day| served.iter().map(move |it| (day, it))) {
            let is_open = sorts[list[family].sort].days[day];
            column_of[family].push(is_open.then_some(columns.len()));
            columns.extend(is_open.then_some((day, family)));
        }
        let program = BinaryProgram::new(columns.len(), days);
        Ok(Self { families, servings, column_of, columns, program })
    }

    pub(super) fn add_sums(&mut self, meter: &mut Meter) -> Result<Sources, Halt> {
        let (days, mut sources) = (self.families.days, Sources::new());
        for (index, sum) in self.families.sums.iter().enumerate() {
            let terms = self.by_family(&sum.weights);
            for (window, Window { days, span }) in sum.windows.iter().enumerate() {
                let added = self.program.add_bound(self.row(&terms, days.clone(), meter)?, *span);
                sources.extend(added.map(|row| (row, (index, window))));
            }
            // A relaxation blurs which days have a tag that must stand apart, and how many do.
            let quarters = (0..4).map(|it| days * it / 4..days * (it + 1) / 4);
            let stretches = (0..days).map(|day| day..day + 1).chain(quarters).chain(Some(0..days));
            for days in stretches.filter(|_| sum.gap().is_some()) {
                self.program.add_count(self.row(&terms, days, meter)?, Span::ANY);
            }
        }
        Ok(sources)
    }

    /// A family's dishes can take its days in turn exactly when no window of the gap has more of
    /// them than the family has dishes.
    pub(super) fn add_family(&mut self, family: usize, meter: &mut Meter) -> Result<(), Halt> {
        let Family { sort, ref dishes, .. } = self.families.list[family];
        let (days, sort) = (self.families.days, &self.families.sorts[sort]);
        let (alone, servings, most) = (self.alone(family), self.servings[family], dishes.len());
        self.program.add_count(self.row(&alone, 0..days, meter)?, servings);
        // A window that has gained no day says nothing new.
        let is_new = |it: &Window| it.days.start == 0 || sort.days[it.days.end - 1];
        let windows = Window::sliding(days, sort.gap, most as i64).filter(is_new);
        for Window { days, span } in windows.filter(|_| servings.most > most as i64) {
            self.program.add_bound(self.row(&alone, days, meter)?, span);
        }
        Ok(())
    }

    /// Joins the gap of a family of one dish to the gaps of its tags, which the relaxation would
    /// else keep one at a time: either a day has a rival for such a tag, or at most one of the days
    /// around it has the dish.
    pub(super) fn add_cliques(&mut self, family: usize, meter: &mut Meter) -> Result<(), Halt> {
        let Families { days, ref list, ref sorts, ref sums, .. } = *self.families;
        let sort = list[family].sort;
        let has_dish =
            |it: &&Sum<Vec<Term>>| it.weights.binary_search_by_key(&sort, |it| it.sort).is_ok();
        meter.spend(sums.len())?;
        let tags = sums.iter().filter(|it| it.gap().is_some()).filter(has_dish);
        let widest = tags.clone().filter_map(Sum::gap).max().unwrap_or(1);
        let reach = (widest - 1).min((sorts[sort].gap - 1) / 2);
        if reach == 0 {
            return Ok(());
        }
        let wide = tags.filter(|it| it.gap() > Some(reach));
        let mut rivals: Vec<_> = wide.flat_map(|it| self.by_family(&it.weights)).collect();
        meter.spend(4 * rivals.len())?;
        rivals.sort_by_key(|it| it.0);
        rivals.dedup_by_key(|it| it.0);
        rivals.retain(|it| it.0 != family);
        for day in 0..days {
            let around = day.saturating_sub(reach)..days.min(day + reach + 1);
            let own = self.row(&self.alone(family), around, meter)?;
            let others = self.row(&rivals, day..day + 1, meter)?;
            if own.len() > 1 && !others.is_empty() {
                self.program.add_bound([own, others].concat(), Span::at_most(1));
            }
        }
        Ok(())
    }

    fn alone(&self, family: usize) -> [(usize, Term); 1] {
        [(family, Term { sort: self.families.list[family].sort, weight: 1, lag: 0 })]
    }

    fn by_family(&self, terms: &[Term]) -> Vec<(usize, Term)> {
        let sorts = &self.families.sorts;
        let each = |&term: &Term| sorts[term.sort].families.clone().map(move |it| (it, term));
        terms.iter().flat_map(each).filter(|it| self.servings[it.0].most > 0).collect()
    }

    /// The columns of these families in these days, with their weights.
    fn row(
        &self,
        terms: &[(usize, Term)],
        days: Range<usize>,
        meter: &mut Meter,
    ) -> Result<Vec<(usize, i64)>, Halt> {
        meter.spend(50 + 4 * days.len() * terms.len())?;
        meter.hold(self.program.bytes)?;
        let cells = days.flat_map(|day| terms.iter().map(move |&(family, it)| (family, it, day)));
        let weighted = |(family, term, day): (usize, Term, usize)| {
            Some((self.column_of[family][day - term.lag]?, term.weight))
        };
        Ok(cells.filter_map(weighted).collect())
    }
}
