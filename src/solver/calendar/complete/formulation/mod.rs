//! The complete search: an integer program with a column for each family and cell of places, solved
//! by the tree alone or through its trays.

mod kinds;
mod layout;
mod measure;
mod rows;
mod scale;

use std::iter::repeat_n;

pub(crate) use self::kinds::Kinds;
use self::layout::Layout;
use self::measure::Measure;
use self::rows::{Rows, Sources};
use super::integer::IntegerTree;
use super::trays::{Decomposition, TraySearch};
use crate::model::Keepers;
use crate::solver::calendar::families::{Families, Multiple};
use crate::solver::calendar::rules::Calendar;
use crate::solver::calendar::schedule::DayTrays;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::{OpenSpan, Span};
use crate::solver::outcome::merit::{AIMS, Aim, Merit};

/// Which places are one cell, and so have their order left open.
#[derive(Clone, Copy)]
pub(crate) enum Aggregation<'a> {
    /// Those that allow the same dishes, within each block of this length. At the length of a day they
    /// are the places of one course, which no rule tells apart.
    Blocks(usize),
    /// Those of one course on all days of a kind.
    Kinds(&'a Kinds),
}

impl Aggregation<'_> {
    pub(crate) fn exact(calendar: &Calendar) -> Self {
        Self::Blocks(calendar.problem.rules.width())
    }

    pub(crate) fn is_exact(self, calendar: &Calendar) -> bool {
        matches!(self, Self::Blocks(length) if length == calendar.problem.rules.width())
    }
}

enum Engine {
    Tree(Box<IntegerTree>),
    Trays(Box<TraySearch>),
}

/// At the [exact](Aggregation::exact) aggregation it keeps the rules. At a coarser one, it may break them within
/// its cells.
pub(crate) struct Assignment {
    /// By place: its family.
    pub(crate) order: Vec<usize>,
    pub(crate) merit: Merit,
}

/// Which menus a formulation has, and what it is after.
struct Specification<'a> {
    /// By family.
    servings: &'a [Span],
    /// For [`Aim::Kept`].
    keepers: &'a Keepers,
    aim: Aim,
    aggregation: Aggregation<'a>,
    /// The places of a tray, if the search is by trays.
    tray: Option<usize>,
}

/// The program's first rows are those of the [`AIMS`].
pub(crate) struct Formulation<'a> {
    aim: Aim,
    tray: Option<usize>,
    layout: Layout<'a>,
    /// By aim.
    measures: [Measure; 3],
    sources: Sources<'a>,
    engine: Engine,
}

impl<'a> Formulation<'a> {
    /// All menus. With a `tray` of that many places, the search is by trays.
    pub(crate) fn whole(
        calendar: &Calendar,
        families: &'a Families,
        aim: Aim,
        aggregation: Aggregation,
        tray: Option<usize>,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let keepers = calendar.problem.keepers();
        let specification =
            Specification { servings: &families.limits(), keepers, aim, aggregation, tray };
        Self::new(calendar, families, &specification, meter)
    }

    /// The menus with these `servings` of each family. The aim is to keep places.
    pub(crate) fn near(
        calendar: &Calendar,
        families: &'a Families,
        servings: &[Span],
        keepers: &Keepers,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let aggregation = Aggregation::exact(calendar);
        let specification =
            Specification { servings, keepers, aim: Aim::Kept, aggregation, tray: None };
        Self::new(calendar, families, &specification, meter)
    }

    fn new(
        calendar: &Calendar,
        families: &'a Families,
        specification: &Specification,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Specification { servings, keepers, aim, aggregation, tray } = *specification;
        meter.spend(100 + 10 * families.places)?;
        let cells = match aggregation {
            Aggregation::Blocks(length) => calendar.cells(length),
            Aggregation::Kinds(kinds) => kinds.cells.clone(),
        };
        let mut rows = Rows::new(families, servings, &cells, meter)?;
        let measures = AIMS.map(|aim| Measure::add(aim, keepers, &mut rows));
        let (sources, pooled) = match aggregation {
            Aggregation::Blocks(_) => (rows.add_windows(meter)?, None),
            Aggregation::Kinds(kinds) => (Sources::new(), Some(rows.add_pooled(kinds, meter)?)),
        };
        let Rows { columns, debits, program, .. } = rows;
        let layout = Layout { families, cells, columns, debits };
        let known = calendar.witness.restated(|known| {
            let order = families.order(calendar.problem, known)?;
            let is_within =
                families.servings(&order).iter().zip(servings).all(|(&it, span)| span.contains(it));
            is_within.then_some(order)
        });
        known.survives("a row on the places", |it| {
            layout.values(it).is_some_and(|it| program.is_kept_by(&it))
        });
        let engine = match tray {
            None => {
                meter.expect(program.bytes / 8)?;
                let tree = IntegerTree::new(program, aim as usize, meter)?;
                Engine::Tree(tree.watching(&known.restated(|it| layout.values(it))).into())
            }
            Some(length) => {
                let parts = match pooled {
                    Some((blocks, links)) => {
                        Decomposition::pooled(program, blocks, links, AIMS.len())
                    }
                    None => {
                        let first = |place| layout.cells.partition_point(|cell| cell[0] < place);
                        let starts = (0..families.places).step_by(length);
                        let blocks = Vec::from_iter(starts.map(|it| first(it)..first(it + length)));
                        Decomposition::of(program, &blocks, AIMS.len(), meter)?
                    }
                };
                let witness = known.restated(|it| layout.trays(it, length));
                Engine::Trays(TraySearch::new(parts, aim as usize, &witness).into())
            }
        };
        Ok(Self { aim, tray, layout, measures, sources, engine })
    }

    /// Turns to another aim and forgets all demands, if that is quicker than a new tree.
    pub(crate) fn retargeted(mut self, aim: Aim) -> Option<Self> {
        match &mut self.engine {
            _ if aim == self.aim => {}
            Engine::Trays(trays) => trays.maximise(aim as usize),
            Engine::Tree(_) => return None,
        }
        Some(Self { aim, ..self })
    }

    pub(crate) fn bytes(&self) -> usize {
        match &self.engine {
            Engine::Tree(tree) => tree.bytes(),
            Engine::Trays(trays) => trays.bytes(),
        }
    }

    /// No menu that it has yet to return has more of the aim.
    pub(crate) fn bound(&self) -> Option<i64> {
        let ticks = match &self.engine {
            Engine::Tree(tree) => tree.bound(),
            Engine::Trays(trays) => trays.bound(),
        };
        ticks.map(|ticks| self.measures[self.aim as usize].value(ticks))
    }

    /// Lets a search by trays start from this family in each place.
    pub(crate) fn suggest(&mut self, order: &[usize]) {
        if let (Engine::Trays(search), Some(length)) = (&mut self.engine, self.tray) {
            self.layout.trays(order, length).inspect(|trays| search.suggest(trays));
        }
    }

    /// For the days of each kind: the `count` trays that promise the most, as far as they are known.
    pub(crate) fn promising(
        &self,
        kinds: &Kinds,
        count: usize,
        meter: &mut Meter,
    ) -> Result<Vec<DayTrays>, Halt> {
        let Engine::Trays(search) = &self.engine else { return Ok(Vec::new()) };
        let mut all = Vec::new();
        for trays in search.promising(count, meter)?.into_iter().filter(|it| !it.is_empty()) {
            meter.build(30 * trays.len() * kinds.width)?;
            let cell = self.layout.columns[trays[0][0]].cell;
            let kind =
                kinds.list.iter().find(|it| it.cells.contains(&cell)).expect("a cell has a kind");
            let order =
                Vec::from_iter(trays.iter().flat_map(|tray| self.layout.day(tray, kinds.width)));
            all.push(DayTrays {
                days: kind.days.clone(),
                dishes: self.layout.families.menu(&order),
            });
        }
        Ok(all)
    }

    /// A place of some block that no tray fills, once that is proved.
    pub(crate) fn void_place(&self) -> Option<usize> {
        let Engine::Trays(trays) = &self.engine else { return None };
        Some(self.layout.cells[self.layout.columns.get(trays.void_column()?)?.cell][0])
    }

    /// Multiples that seem to show that not even split servings fit the places.
    pub(crate) fn refute(&mut self, meter: &mut Meter) -> Result<Option<Vec<Multiple<'a>>>, Halt> {
        let Engine::Tree(tree) = &mut self.engine else { return Ok(None) };
        let Some(mut rows) = tree.refute(meter)? else { return Ok(None) };
        rows.sort_unstable();
        let multiples = |(row, times)| {
            let (sum, windows) = self.sources.get(&row)?;
            Some(windows.iter().map(move |&window| (*sum, window, times)))
        };
        Ok(Some(rows.into_iter().filter_map(multiples).flatten().collect()))
    }

    /// A solution that has the `least` of each aim, as [`IntegerTree::next`] finds it.
    pub(crate) fn next(
        &mut self,
        least: [Option<i64>; 3],
        meter: &mut Meter,
    ) -> Result<Option<Assignment>, Halt> {
        let demands = self.measures.iter().zip(least).enumerate();
        let demands =
            demands.filter_map(|(row, (measure, least))| Some((row, measure.ticks(least?))));
        let solution = match &mut self.engine {
            Engine::Tree(tree) => {
                demands.for_each(|(row, least)| tree.demand(row, OpenSpan::at_least(least)));
                tree.next(meter)?.map(|values| {
                    let served = values[..self.layout.columns.len()].iter().enumerate();
                    let taken = served
                        .flat_map(|(column, &times)| repeat_n(column, times as usize))
                        .collect();
                    (values, vec![taken])
                })
            }
            Engine::Trays(trays) => {
                demands.for_each(|(row, least)| trays.demand(row, least));
                trays.next(meter)?
            }
        };
        Ok(solution.map(|(values, parts)| Assignment {
            order: self.layout.order(&parts),
            merit: self.measures.each_ref().map(|measure| measure.of(&values)).into(),
        }))
    }
}
