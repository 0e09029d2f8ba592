//! The complete search: an integer program with a column for each family and cell of days, solved
//! by the tree alone or through its trays.

mod rows;
mod scale;

use std::iter::repeat_n;

use std::ops::Range;

use self::rows::{Column, Rows, Sources};
use self::scale::Scale;
use super::families::{Families, Multiple};
use super::rules::Calendar;
use crate::model::DishId;
use crate::solver::integer::IntegerTree;
use crate::solver::knapsack::{OpenSpan, Span};
use crate::solver::meter::{Halt, Meter};
use crate::solver::trays::TraySearch;

/// What the tree can maximise. These are the program's first rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Gain,
    /// The cost, negated.
    Savings,
    /// The days that have the dish of a given menu.
    Kept,
}

impl Aim {
    fn sign(self) -> i64 {
        if self == Self::Savings { -1 } else { 1 }
    }
}

const AIMS: [Aim; 3] = [Aim::Gain, Aim::Savings, Aim::Kept];

/// How the days are grouped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Grain {
    /// Within each stretch of so many, those that allow the same dishes are one cell.
    pub(super) cell: usize,
    /// So many make a tray, if the search is by trays. It is a multiple of `cell`.
    pub(super) tray: Option<usize>,
}

impl Grain {
    /// The coarsest at which no rule tells the days of a cell apart: the places of one course.
    pub(super) fn exact(calendar: &Calendar) -> Self {
        Self { cell: calendar.problem.rules.width(), tray: None }
    }
}

enum Engine {
    Tree(Box<IntegerTree>),
    Trays(Box<TraySearch>),
}

pub(super) struct DayTree<'a> {
    families: &'a Families,
    aim: Aim,
    cells: Vec<Vec<usize>>,
    columns: Vec<Column>,
    /// By aim: its row counts the steps of this.
    scales: [Scale; 3],
    sources: Sources<'a>,
    engine: Engine,
}

impl<'a> DayTree<'a> {
    /// `servings` is by family. `menu` is the one to keep if that is the aim, and else the best that
    /// is known. It may end early.
    pub(super) fn new(
        (calendar, families): (&Calendar, &'a Families),
        servings: &[Span],
        menu: &[Option<DishId>],
        (aim, grain): (Aim, Grain),
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let (Families { days, list, .. }, cells) = (families, calendar.cells(grain.cell));
        let mut rows = Rows::new(families, servings, &cells, meter)?;
        let weight = |own, &Column { cell, family, .. }: &Column| match own {
            Aim::Gain => list[family].each.gain,
            Aim::Savings => list[family].each.cost,
            Aim::Kept => {
                let mut kept = calendar
                    .problem
                    .course_at(cells[cell][0])
                    .1
                    .filter_map(|day| *menu.get(day)?);
                (aim == Aim::Kept && kept.any(|it| list[family].dishes.contains(&it))).into()
            }
        };
        // What every day has decides nothing, but would hide the differences that do.
        let scales = AIMS.map(|aim| {
            let weights = rows.columns.iter().map(|column| weight(aim, column));
            let scale = Scale::of(weights.clone(), *days);
            let is_down = aim == Aim::Savings && grain.tray.is_none();
            let scale = if is_down { scale.counted_down() } else { scale };
            let steps = weights.map(|weight| scale.steps(weight) * aim.sign());
            let [least, most] =
                [i64::min, i64::max].map(|end| steps.clone().fold(0, end) * *days as i64);
            let terms = steps.enumerate().filter(|term| term.1 != 0).collect();
            rows.program.add_row(terms, Span { least, most });
            scale
        });
        let sources = rows.add_sums(meter)?;
        for family in (0..list.len()).filter(|&it| servings[it].most > 0) {
            rows.add_family(family, meter)?;
            // Cliques slow every pivot, and tighten the bound only for dishes that good menus have.
            let is_good = |dish| menu.is_empty() || menu.contains(&Some(dish));
            let may_repeat = aim != Aim::Kept && grain.tray.is_none() && servings[family].most > 1;
            if may_repeat && matches!(list[family].dishes[..], [dish] if is_good(dish)) {
                rows.add_cliques(family, meter)?;
            }
        }
        let Rows { columns, program, .. } = rows;
        let witness = calendar.witness.restated(|known| {
            let order = families.order(calendar.problem, known)?;
            let is_within =
                families.servings(&order).iter().zip(servings).all(|(&it, span)| span.contains(it));
            is_within.then(|| values(&columns, &cells, &order))
        });
        witness.survives("a row on the days", |values| program.is_kept_by(values));
        let engine = match grain.tray {
            None => {
                meter.expect(program.bytes / 8)?;
                Engine::Tree(
                    IntegerTree::new(program, aim as usize, meter)?.watching(&witness).into(),
                )
            }
            Some(length) => {
                let first = |day| cells.partition_point(|cell| cell[0] < day);
                let blocks = (0..*days).step_by(length).map(|day| first(day)..first(day + length));
                let blocks: Vec<Range<usize>> = blocks.collect();
                Engine::Trays(
                    TraySearch::new(program, &blocks, [AIMS.len(), aim as usize], meter)?
                        .watching(&witness)
                        .into(),
                )
            }
        };
        Ok(Self { families, aim, cells, columns, scales, sources, engine })
    }

    /// The tree whose menus keep every rule, and as much of `menu` as they can.
    pub(super) fn near(
        calendar: &Calendar,
        families: &'a Families,
        servings: &[Span],
        menu: &[Option<DishId>],
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        Self::new((calendar, families), servings, menu, (Aim::Kept, Grain::exact(calendar)), meter)
    }

    /// Turns to another aim and forgets all demands, if that is quicker than a new tree.
    pub(super) fn turned_to(mut self, aim: Aim) -> Option<Self> {
        match &mut self.engine {
            _ if aim == self.aim => {}
            Engine::Trays(trays) => trays.maximise(aim as usize),
            Engine::Tree(_) => return None,
        }
        Some(Self { aim, ..self })
    }

    pub(super) fn bytes(&self) -> usize {
        match &self.engine {
            Engine::Tree(tree) => tree.bytes(),
            Engine::Trays(trays) => trays.bytes(),
        }
    }

    /// No menu that it has yet to return has more of the aim.
    pub(super) fn bound(&self) -> Option<i64> {
        let steps = match &self.engine {
            Engine::Tree(tree) => tree.bound(),
            Engine::Trays(trays) => trays.bound(),
        };
        steps.map(|steps| {
            self.aim.sign() * self.scales[self.aim as usize].total(self.aim.sign() * steps)
        })
    }

    /// Lets a search by trays start from this family on each day.
    pub(super) fn suggest(&mut self, order: &[usize]) {
        if let Engine::Trays(trays) = &mut self.engine {
            trays.suggest(&values(&self.columns, &self.cells, order));
        }
    }

    /// A day of some block that no tray fills, once that is proved.
    pub(super) fn void_day(&self) -> Option<usize> {
        let Engine::Trays(trays) = &self.engine else { return None };
        Some(self.cells[self.columns.get(trays.void_column()?)?.cell][0])
    }

    /// Multiples that seem to show that not even split servings fit the days.
    pub(super) fn refute(&mut self, meter: &mut Meter) -> Result<Option<Vec<Multiple<'a>>>, Halt> {
        let Engine::Tree(tree) = &mut self.engine else { return Ok(None) };
        let Some(mut rows) = tree.refute(meter)? else { return Ok(None) };
        rows.sort_unstable();
        let multiples = |(row, times)| {
            let (sum, windows) = self.sources.get(&row)?;
            Some(windows.iter().map(move |&window| (*sum, window, times)))
        };
        Ok(Some(rows.into_iter().filter_map(multiples).flatten().collect()))
    }

    /// By day: the family of a solution that has at least so much of each aim, as
    /// [`IntegerTree::next`] finds it. At the [exact](Grain::exact) grain it keeps the rules.
    pub(super) fn next(
        &mut self,
        least: [Option<i64>; 3],
        meter: &mut Meter,
    ) -> Result<Option<Vec<usize>>, Halt> {
        let demands =
            AIMS.into_iter().zip(&self.scales).zip(least).filter_map(|((aim, scale), least)| {
                let steps = match aim {
                    Aim::Savings => -scale.steps_to(-least?),
                    Aim::Gain | Aim::Kept => scale.steps_past(least?),
                };
                Some((aim as usize, steps))
            });
        let values = match &mut self.engine {
            Engine::Tree(tree) => {
                demands.for_each(|(row, least)| tree.demand(row, OpenSpan::at_least(least)));
                tree.next(meter)?
            }
            Engine::Trays(trays) => {
                demands.for_each(|(row, least)| trays.demand(row, least));
                trays.next(meter)?
            }
        };
        Ok(values.map(|values| self.laid_out(&values)))
    }

    /// Within a cell, the families with the fewest days choose first.
    fn laid_out(&self, values: &[i64]) -> Vec<usize> {
        let Families { days, list, sorts, .. } = self.families;
        let taken =
            self.columns.iter().zip(values).flat_map(|(it, &value)| repeat_n(it, value as usize));
        let (mut taken, mut order) = (Vec::from_iter(taken), vec![None; *days]);
        taken.sort_by_key(|column| column.open);
        for &Column { cell, family, .. } in taken {
            let free = self.cells[cell].iter().filter(|&&day| order[day].is_none());
            let day = free.min_by_key(|&&day| !sorts[list[family].sort].days[day]);
            order[*day.expect("a cell has a day for each serving")] = Some(family);
        }
        order.into_iter().flatten().collect()
    }
}

/// By column: its servings, where each day has the family that `order` gives.
fn values(columns: &[Column], cells: &[Vec<usize>], order: &[usize]) -> Vec<i64> {
    let servings =
        |it: &Column| cells[it.cell].iter().filter(|&&day| order[day] == it.family).count();
    columns.iter().map(|column| servings(column) as i64).collect()
}
