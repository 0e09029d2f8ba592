//! The complete search: branch and bound on a variable for each family and day.
//!
//! A family's dishes can take its days in turn exactly when no window of the gap has more of them
//! than the family has dishes.

use std::collections::BTreeMap;
use std::ops::Range;

use super::families::{Families, Family, Multiple, Term};
use crate::model::DishId;
use crate::solver::binary::{BinaryProgram, BinaryTree};
use crate::solver::knapsack::{Progression, Span};
use crate::solver::meter::{Halt, Meter};
use crate::solver::sums::Window;

/// What the tree can maximise. These are the program's first rows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Gain,
    /// The cost, negated.
    Savings,
    /// The days that have the dish of a given menu.
    Kept,
}

pub(super) struct DayTree<'a> {
    families: &'a Families,
    pub(super) aim: Aim,
    /// Each one's day and family, in order.
    columns: Vec<(usize, usize)>,
    /// By aim: its row counts the steps of this.
    scales: [Progression; 3],
    /// By row, if it is a window of a sum: the positions of both.
    sources: BTreeMap<usize, (usize, usize)>,
    tree: BinaryTree,
}

impl<'a> DayTree<'a> {
    /// `servings` is by family. `wish` is the menu to keep, and may end early.
    pub(super) fn new(
        families: &'a Families,
        servings: &[Span],
        wish: &[Option<DishId>],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Families { days, ref list, ref sorts, ref sums, .. } = *families;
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
        let mut program = BinaryProgram::new(columns.len(), days);
        let weight = |aim, day: usize, family: &Family| match aim {
            Aim::Gain => family.each.gain,
            Aim::Savings => -family.each.cost,
            Aim::Kept => wish
                .get(day)
                .is_some_and(|it| it.is_some_and(|it| family.dishes.contains(&it)))
                .into(),
        };
        // What every day has decides nothing, but would hide the differences that do.
        let scales = [Aim::Gain, Aim::Savings, Aim::Kept].map(|aim| {
            let weights = columns.iter().map(|&(day, family)| weight(aim, day, &list[family]));
            let scale = Progression::through(weights.clone());
            let steps = weights.map(|weight| scale.steps_to(weight));
            let span = Span::at_most(steps.clone().max().unwrap_or(0) * days as i64);
            program.add_row(steps.enumerate().filter(|term| term.1 != 0).collect(), span);
            scale.times(days as i64)
        });

        let by_family = |terms: &[Term]| -> Vec<(usize, Term)> {
            let each = |&term: &Term| sorts[term.sort].families.clone().map(move |it| (it, term));
            terms.iter().flat_map(each).filter(|it| servings[it.0].most > 0).collect()
        };
        let mut row = |terms: &[(usize, Term)], days: Range<usize>, program: &BinaryProgram| {
            meter.spend(50 + 4 * days.len() * terms.len())?;
            meter.hold(program.bytes)?;
            let cells =
                days.flat_map(|day| terms.iter().map(move |&(family, it)| (family, it, day)));
            let cells = cells.filter_map(|(family, it, day)| {
                Some((column_of[family][day - it.lag]?, it.weight))
            });
            Ok(cells.collect())
        };
        let mut sources = BTreeMap::new();
        for (index, sum) in sums.iter().enumerate() {
            let terms = by_family(&sum.weights);
            for (window, Window { days, span }) in sum.windows.iter().enumerate() {
                let added = program.add_bound(row(&terms, days.clone(), &program)?, *span);
                sources.extend(added.map(|row| (row, (index, window))));
            }
            // A relaxation blurs which days have a tag that must stand apart, and how many do.
            let quarters = (0..4).map(|it| days * it / 4..days * (it + 1) / 4);
            let stretches = (0..days).map(|day| day..day + 1).chain(quarters).chain(Some(0..days));
            for days in stretches.filter(|_| sum.is_sliding()) {
                program.add_count(row(&terms, days, &program)?, Span::ANY);
            }
        }
        for &family in &served {
            let Family { sort, ref dishes, .. } = list[family];
            let (alone, most) = ([(family, Term { sort, weight: 1, lag: 0 })], dishes.len() as i64);
            program.add_count(row(&alone, 0..days, &program)?, servings[family]);
            // A window that has gained no day says nothing new.
            let is_new = |it: &Window| it.days.start == 0 || sorts[sort].days[it.days.end - 1];
            let windows = Window::sliding(days, sorts[sort].gap, most).filter(is_new);
            for Window { days, span } in windows.filter(|_| servings[family].most > most) {
                program.add_bound(row(&alone, days, &program)?, span);
            }
        }
        meter.spend(program.bytes / 8)?;
        let tree = BinaryTree::new(program, aim as usize);
        Ok(Self { families, aim, columns, scales, sources, tree })
    }

    pub(super) fn bytes(&self) -> usize {
        self.tree.bytes()
    }

    /// No menu that it has yet to return has more of the aim.
    pub(super) fn bound(&self) -> Option<i64> {
        self.tree.bound().map(|steps| self.scales[self.aim as usize].after(steps))
    }

    /// Multiples that seem to show that not even split servings fit the days.
    pub(super) fn refute(&mut self, meter: &mut Meter) -> Result<Option<Vec<Multiple<'a>>>, Halt> {
        let multiple = |(row, times)| {
            let &(sum, window) = self.sources.get(&row)?;
            Some((sum, &self.families.sums[sum].windows[window], times))
        };
        Ok(self.tree.refute(meter)?.map(|rows| rows.into_iter().filter_map(multiple).collect()))
    }

    /// A menu that has at least so much of each aim, as [`BinaryTree::next`] finds it.
    pub(super) fn next(
        &mut self,
        least: [i64; 3],
        meter: &mut Meter,
    ) -> Result<Option<Vec<DishId>>, Halt> {
        for (row, (scale, least)) in self.scales.iter().zip(least).enumerate() {
            self.tree.demand(row, Span::at_least(scale.steps_past(least)));
        }
        let mut turns: Vec<_> =
            self.families.list.iter().map(|it| it.dishes.iter().cycle()).collect();
        let dish = |column: usize| turns[self.columns[column].1].next().copied();
        Ok(self.tree.next(meter)?.map(|columns| columns.into_iter().filter_map(dish).collect()))
    }
}
