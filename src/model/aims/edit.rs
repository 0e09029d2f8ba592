//! What it means to change a previous menu as little as possible.
//!
//! Within a day's course, a change is one serving for another, or one more, or one fewer. So a course
//! has as many changes as it has places that are not *kept*: a place is kept if it holds one of the
//! previous dishes, or if it is one of the last places, which were empty, and stays so.

use std::ops::Range;

use crate::model::Rules;
use crate::model::{DishId, Plan, Problem, Serving};

/// By place: the dishes with which it is kept. A later place has none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Keepers(Vec<Vec<DishId>>);

impl Keepers {
    pub(crate) const NONE: Self = Self(Vec::new());

    /// A place is kept by each dish that `menu` has in the same day's course.
    pub(crate) fn of(problem: &Problem, menu: &[Option<DishId>]) -> Self {
        let course = |place| menu[problem.course_at(place).1].iter().flatten().copied().collect();
        Self((0..menu.len()).map(course).collect())
    }

    #[inline]
    pub(crate) fn at(&self, place: usize) -> &[DishId] {
        self.0.get(place).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub(crate) fn keeps(&self, dish: DishId, place: usize) -> bool {
        self.at(place).contains(&dish)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    /// By day and then by course: its previous dishes, in order. `None` on a day that is free.
    courses: Vec<Option<Vec<DishId>>>,
    a_day: usize,
    keepers: Keepers,
}

impl Edit {
    /// `is_stated` is by day. `dishes` is the length of the list, which the filler follows.
    pub(in crate::model) fn of(
        rules: &Rules,
        dishes: usize,
        is_stated: impl Iterator<Item = bool>,
        servings: &[Serving],
    ) -> Self {
        let a_day = rules.courses.len().max(1);
        let mut courses: Vec<Option<Vec<DishId>>> =
            is_stated.flat_map(|it| vec![it.then(Vec::new); a_day]).collect();
        for &Serving { day, course, dish } in servings {
            courses[day as usize * a_day + usize::from(course)].get_or_insert_default().push(dish);
        }
        for dishes in courses.iter_mut().flatten() {
            dishes.sort_unstable();
            dishes.dedup();
        }
        let filler = (!rules.courses.is_empty()).then(|| DishId::from_index(dishes));
        let mut keepers = Vec::new();
        for (index, old) in courses.iter().enumerate() {
            let places = rules.courses.get(index % a_day).map_or(1, |it| it.max as usize);
            keepers.extend((0..places).map(|rank| match old {
                Some(old) => {
                    old.iter().copied().chain(filler.filter(|_| rank >= old.len())).collect()
                }
                None => Vec::new(),
            }));
        }
        Self { courses, a_day, keepers: Keepers(keepers) }
    }

    /// Of these `days` alone, each of which has `width` places.
    pub(in crate::model) fn during(&self, days: Range<usize>, width: usize) -> Self {
        let courses = self.courses.iter().take(days.end * self.a_day).skip(days.start * self.a_day);
        let keepers = self.keepers.0.iter().take(days.end * width).skip(days.start * width);
        Self {
            courses: courses.cloned().collect(),
            a_day: self.a_day,
            keepers: Keepers(keepers.cloned().collect()),
        }
    }
}

impl Problem {
    pub(crate) fn is_edit(&self) -> bool {
        self.aims.edit.is_some()
    }

    /// None, unless the fewest changes are asked for.
    pub(crate) fn keepers(&self) -> &Keepers {
        static NONE: Keepers = Keepers::NONE;
        self.aims.edit.as_ref().map_or(&NONE, |edit| &edit.keepers)
    }

    /// The changes of a menu that keeps no place.
    pub(crate) fn most_changes(&self) -> u32 {
        let Some(Edit { courses, a_day, .. }) = &self.aims.edit else { return 0 };
        let places = |index: usize| self.rules.courses.get(index % a_day).map_or(1, |it| it.max);
        let stated =
            courses.iter().enumerate().filter_map(|(index, old)| Some((index, old.as_ref()?)));
        stated.map(|(index, old)| places(index).max(old.len() as u32)).sum()
    }
}

impl Plan {
    /// Against the previous menu, if the fewest changes are asked for.
    pub(crate) fn changes(&self, problem: &Problem) -> Option<u32> {
        let Edit { courses, a_day, .. } = problem.aims.edit.as_ref()?;
        let mut served = vec![0; courses.len()];
        let mut kept = 0;
        for Serving { day, course, dish } in self.servings() {
            let index = day as usize * a_day + usize::from(course);
            if let Some(Some(old)) = courses.get(index) {
                served[index] += 1;
                kept += usize::from(old.contains(&dish));
            }
        }
        let sizes =
            courses.iter().zip(served).map(|(old, new)| old.as_ref().map_or(0, Vec::len).max(new));
        Some((sizes.sum::<usize>() - kept) as u32)
    }
}
