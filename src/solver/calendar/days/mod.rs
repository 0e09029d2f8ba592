//! The complete search: branch and bound on a variable for each family and day.

mod rows;

use self::rows::{Rows, Sources};
use super::families::{Families, Family, Multiple};
use crate::model::DishId;
use crate::solver::binary::BinaryTree;
use crate::solver::knapsack::{Progression, Span};
use crate::solver::meter::{Halt, Meter};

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
    sources: Sources,
    tree: BinaryTree,
}

impl<'a> DayTree<'a> {
    /// `servings` is by family. `menu` is the one to keep if that is the aim, and else the best that
    /// is known. It may end early.
    pub(super) fn new(
        families: &'a Families,
        servings: &[Span],
        menu: &[Option<DishId>],
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Self, Halt> {
        let Families { days, ref list, .. } = *families;
        let mut rows = Rows::new(families, servings, meter)?;
        let weight = |aim, day: usize, family: &Family| match aim {
            Aim::Gain => family.each.gain,
            Aim::Savings => -family.each.cost,
            Aim::Kept => menu
                .get(day)
                .is_some_and(|it| it.is_some_and(|it| family.dishes.contains(&it)))
                .into(),
        };
        // What every day has decides nothing, but would hide the differences that do.
        let scales = [Aim::Gain, Aim::Savings, Aim::Kept].map(|aim| {
            let weights = rows.columns.iter().map(|&(day, family)| weight(aim, day, &list[family]));
            let scale = Progression::through(weights.clone());
            let steps = weights.map(|weight| scale.steps_to(weight));
            let span = Span::at_most(steps.clone().max().unwrap_or(0) * days as i64);
            rows.program.add_row(steps.enumerate().filter(|term| term.1 != 0).collect(), span);
            scale.times(days as i64)
        });
        let sources = rows.add_sums(meter)?;
        for family in (0..list.len()).filter(|&it| servings[it].most > 0) {
            rows.add_family(family, meter)?;
            // Cliques slow every pivot, and tighten the bound only for dishes that good menus have.
            let is_good = |dish| menu.is_empty() || menu.contains(&Some(dish));
            let may_repeat = aim != Aim::Kept && servings[family].most > 1;
            if may_repeat && matches!(list[family].dishes[..], [dish] if is_good(dish)) {
                rows.add_cliques(family, meter)?;
            }
        }
        let Rows { columns, program, .. } = rows;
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
