//! Translates between a formulation's columns and the places of a menu.

use super::rows::{Column, Debit};
use crate::solver::calendar::complete::trays::Trays;
use crate::solver::calendar::families::Families;

pub(super) struct Layout<'a> {
    pub(super) families: &'a Families,
    /// Each with its places, in order.
    pub(super) cells: Vec<Vec<usize>>,
    /// Cell by cell, and then by family.
    pub(super) columns: Vec<Column>,
    pub(super) debits: Vec<Debit>,
}

impl Layout<'_> {
    /// By place: its column, where it has the family that `order` gives. `None` if there is no such column.
    fn columns_of(&self, order: &[usize]) -> Option<Vec<usize>> {
        let mut columns = vec![0; order.len()];
        for (cell, places) in self.cells.iter().enumerate() {
            for &place in places {
                let key = (cell, order[place]);
                columns[place] =
                    self.columns.binary_search_by_key(&key, |it| (it.cell, it.family)).ok()?;
            }
        }
        Some(columns)
    }

    /// The same in trays of `length` places.
    pub(super) fn trays(&self, order: &[usize], length: usize) -> Option<Trays> {
        Some(self.columns_of(order)?.chunks(length).map(<[usize]>::to_vec).collect())
    }

    /// By column of the program.
    pub(super) fn values(&self, order: &[usize]) -> Option<Vec<i64>> {
        let mut values = vec![0; self.columns.len()];
        self.columns_of(order)?.into_iter().for_each(|column| values[column] += 1);
        let servings = self.families.servings(order);
        for &Debit { family, earlier } in &self.debits {
            let dishes = self.families.list[family].dishes.len() as i64;
            let later = (servings[family] - earlier as i64 * dishes).max(0);
            values.push(if earlier < self.families.list[family].drops() {
                later.min(dishes)
            } else {
                later
            });
        }
        Some(values)
    }

    /// By place: its family. Each of `parts` has the columns that are taken, as often as they are, and
    /// gets the first places of their cells that are left.
    pub(super) fn order(&self, parts: &[Vec<usize>]) -> Vec<usize> {
        let mut order = vec![0; self.families.places];
        let mut left = Vec::from_iter(self.cells.iter().map(|places| &places[..]));
        for taken in parts {
            self.lay_out(
                taken,
                |cell, count| {
                    left[cell].split_off(..count).expect("a cell has a place for each serving")
                },
                |place, family| order[place] = family,
            );
        }
        order
    }

    /// By place of a day that has `width`: its family, where the day has this tray of its kind.
    pub(super) fn day(&self, tray: &[usize], width: usize) -> Vec<usize> {
        let mut order = vec![0; width];
        // The last day is the furthest from the history.
        let places =
            |cell: usize, count: usize| &self.cells[cell][self.cells[cell].len() - count..];
        self.lay_out(tray, places, |place, family| order[place % width] = family);
        order
    }

    /// Gives each `taken` column one of the `places` that its cell has for that many servings. The families
    /// with the fewest places choose first.
    fn lay_out<'p>(
        &self,
        taken: &[usize],
        mut places: impl FnMut(usize, usize) -> &'p [usize],
        mut put: impl FnMut(usize, usize),
    ) {
        let Families { list, groups, .. } = self.families;
        let mut taken = Vec::from_iter(taken.iter().map(|&column| self.columns[column]));
        taken.sort_by_key(|column| (column.cell, column.open));
        for same in taken.chunk_by(|a, b| a.cell == b.cell) {
            let mut free = places(same[0].cell, same.len()).to_vec();
            for &Column { family, .. } in same {
                let allowed =
                    free.iter().position(|&place| groups[list[family].group].places[place]);
                put(free.remove(allowed.unwrap_or(0)), family);
            }
        }
    }
}
