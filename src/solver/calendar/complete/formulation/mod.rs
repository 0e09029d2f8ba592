//! The complete search: an integer program with a column for each family and cell of places, solved
//! by the tree alone or through its trays.

mod measure;
mod rows;
mod scale;

use std::iter::repeat_n;

use self::measure::Measure;
use self::rows::{Column, Credit, Rows, Sources};
use super::integer::IntegerTree;
use super::trays::TraySearch;
use crate::model::{DishId, Keepers};
use crate::solver::calendar::families::{Families, Multiple};
use crate::solver::calendar::rules::Calendar;
use crate::solver::control::mechanism::Mechanism;
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::numbers::{OpenSpan, Span};
use crate::solver::outcome::merit::{AIMS, Aim, Merit};

/// How the places are grouped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Aggregation {
    /// Within each block of this length, the places that allow the same dishes are one cell.
    pub(crate) cell: usize,
    /// The places of a tray, if the search is by trays. It is a multiple of `cell`.
    pub(crate) tray: Option<usize>,
}

impl Aggregation {
    /// The coarsest at which no rule tells the places of a cell apart: the places of one course.
    pub(crate) fn exact(calendar: &Calendar) -> Self {
        Self { cell: calendar.problem.rules.width(), tray: None }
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
    /// Whether a dish is worth its cliques, which slow every pivot.
    is_likely: &'a dyn Fn(DishId) -> bool,
    aim: Aim,
    aggregation: Aggregation,
}

/// The program's first rows are those of the [`AIMS`].
pub(crate) struct Formulation<'a> {
    families: &'a Families,
    aim: Aim,
    cells: Vec<Vec<usize>>,
    columns: Vec<Column>,
    credits: Vec<Credit>,
    /// By aim.
    measures: [Measure; 3],
    sources: Sources<'a>,
    engine: Engine,
}

impl<'a> Formulation<'a> {
    /// All menus. `best` is the best that is known.
    pub(crate) fn whole(
        calendar: &Calendar,
        families: &'a Families,
        best: Option<&[DishId]>,
        aim: Aim,
        aggregation: Aggregation,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let has_cliques = aggregation.tray.is_none() && Mechanism::Cliques.is_on();
        let specification = Specification {
            servings: &families.limits(),
            keepers: calendar.problem.keepers(),
            is_likely: &|dish| has_cliques && best.is_none_or(|menu| menu.contains(&dish)),
            aim,
            aggregation,
        };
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
        let specification = Specification {
            servings,
            keepers,
            is_likely: &|_| false,
            aim: Aim::Kept,
            aggregation: Aggregation::exact(calendar),
        };
        Self::new(calendar, families, &specification, meter)
    }

    fn new(
        calendar: &Calendar,
        families: &'a Families,
        specification: &Specification,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Specification { servings, aim, aggregation, .. } = *specification;
        meter.spend(100 + 10 * families.places)?;
        let cells = calendar.cells(aggregation.cell);
        let mut rows = Rows::new(families, servings, &cells, meter)?;
        let measures = AIMS.map(|aim| Measure::add(aim, specification.keepers, &mut rows));
        let sources = rows.add_sums(meter)?;
        rows.add_credits(meter)?;
        for (index, family) in families.list.iter().enumerate().filter(|it| servings[it.0].most > 0)
        {
            rows.add_family(index, meter)?;
            if servings[index].most > 1
                && matches!(family.dishes[..], [dish] if (specification.is_likely)(dish))
            {
                rows.add_cliques(index, meter)?;
            }
        }
        let Rows { columns, credits, program, .. } = rows;
        let witness = calendar.witness.restated(|known| {
            let order = families.order(calendar.problem, known)?;
            let is_within =
                families.servings(&order).iter().zip(servings).all(|(&it, span)| span.contains(it));
            is_within.then(|| values(families, &columns, &credits, &cells, &order))
        });
        witness.survives("a row on the places", |values| program.is_kept_by(values));
        let engine = match aggregation.tray {
            None => {
                meter.expect(program.bytes / 8)?;
                let tree = IntegerTree::new(program, aim as usize, meter)?;
                Engine::Tree(tree.watching(&witness).into())
            }
            Some(length) => {
                let first = |place| cells.partition_point(|cell| cell[0] < place);
                let starts = (0..families.places).step_by(length);
                let mut blocks = Vec::from_iter(starts.map(|it| first(it)..first(it + length)));
                // The credits of each family are a block too.
                blocks.extend((cells.len()..program.cells.len()).map(|cell| cell..cell + 1));
                let trays = TraySearch::new(program, &blocks, AIMS.len(), aim as usize, meter)?;
                Engine::Trays(trays.watching(&witness).into())
            }
        };
        Ok(Self { families, aim, cells, columns, credits, measures, sources, engine })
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
        if let Engine::Trays(trays) = &mut self.engine {
            trays.suggest(&values(self.families, &self.columns, &self.credits, &self.cells, order));
        }
    }

    /// A place of some block that no tray fills, once that is proved.
    pub(crate) fn void_place(&self) -> Option<usize> {
        let Engine::Trays(trays) = &self.engine else { return None };
        Some(self.cells[self.columns.get(trays.void_column()?)?.cell][0])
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
        Ok(values.map(|values| Assignment {
            order: self.laid_out(&values),
            merit: self.measures.each_ref().map(|measure| measure.of(&values)).into(),
        }))
    }

    /// Within a cell, the families with the fewest places choose first.
    fn laid_out(&self, values: &[i64]) -> Vec<usize> {
        let Families { places, list, groups, .. } = self.families;
        let taken =
            self.columns.iter().zip(values).flat_map(|(it, &value)| repeat_n(it, value as usize));
        let mut taken = Vec::from_iter(taken);
        let mut order = vec![None; *places];
        taken.sort_by_key(|column| column.open);
        for &Column { cell, family, .. } in taken {
            let free = self.cells[cell].iter().filter(|&&place| order[place].is_none());
            let place = free.min_by_key(|&&place| !groups[list[family].group].places[place]);
            order[*place.expect("a cell has a place for each serving")] = Some(family);
        }
        order.into_iter().flatten().collect()
    }
}

/// By column of the program, where each place has the family that `order` gives.
fn values(
    families: &Families,
    columns: &[Column],
    credits: &[Credit],
    cells: &[Vec<usize>],
    order: &[usize],
) -> Vec<i64> {
    let servings = families.servings(order);
    let in_cell =
        |it: &Column| cells[it.cell].iter().filter(|&&place| order[place] == it.family).count();
    let credited = |it: &Credit| {
        let family = &families.list[it.family];
        let rotation =
            |dish| (dish..servings[it.family] as usize).step_by(family.dishes.len()).len();
        (0..family.dishes.len())
            .filter(|&dish| rotation(dish).min(family.drops()) == it.servings)
            .count()
    };
    columns.iter().map(in_cell).chain(credits.iter().map(credited)).map(|it| it as i64).collect()
}
