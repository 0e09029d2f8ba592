//! What it means to change a previous menu as little as possible.
//!
//! Within a day's course, a change is one serving for another, or one more, or one fewer. So a course
//! has as many changes as it has places that are not *kept*: a place is kept if it holds one of the
//! previous dishes, or if it is one of the last places, which were empty, and stays so.

use super::Rules;
use crate::model::{DishId, Plan, Problem, Serving};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    /// By day and then by course: its previous dishes, in order. `None` on a day that is free.
    courses: Vec<Option<Vec<DishId>>>,
    a_day: usize,
}

impl Edit {
    /// `is_stated` is by day.
    pub(super) fn of(
        rules: &Rules,
        is_stated: impl Iterator<Item = bool>,
        servings: &[Serving],
    ) -> Self {
        let a_day = rules.courses.len().max(1);
        let courses = is_stated.flat_map(|it| vec![it.then(Vec::new); a_day]).collect();
        let mut edit = Self { courses, a_day };
        for &Serving { day, course, dish } in servings {
            edit.courses[day as usize * a_day + usize::from(course)]
                .get_or_insert_default()
                .push(dish);
        }
        for dishes in edit.courses.iter_mut().flatten() {
            dishes.sort_unstable();
            dishes.dedup();
        }
        edit
    }
}

impl Problem {
    pub(crate) fn is_edit(&self) -> bool {
        self.rules.edit.is_some()
    }

    /// Whether the place is kept if it holds this dish.
    pub(crate) fn keeps(&self, dish: DishId, place: usize) -> bool {
        self.kept_by(place).any(|it| it == dish)
    }

    /// The dishes with which this place is kept.
    pub(crate) fn kept_by(&self, place: usize) -> impl Iterator<Item = DishId> {
        let old = self.rules.edit.as_ref().and_then(|edit| {
            let (course, places) = self.course_at(place);
            let old =
                edit.courses.get(place / self.rules.width() * edit.a_day + course)?.as_ref()?;
            Some((old, place - places.start >= old.len()))
        });
        let filler = self.filler().filter(|_| old.is_some_and(|(_, was_empty)| was_empty));
        old.into_iter().flat_map(|(old, _)| old).copied().chain(filler)
    }

    /// The changes of a menu that keeps no place.
    pub(crate) fn most_changes(&self) -> u32 {
        let Some(Edit { courses, a_day }) = &self.rules.edit else { return 0 };
        let places = |index: usize| self.rules.courses.get(index % a_day).map_or(1, |it| it.max);
        let stated =
            courses.iter().enumerate().filter_map(|(index, old)| Some((index, old.as_ref()?)));
        stated.map(|(index, old)| places(index).max(old.len() as u32)).sum()
    }
}

impl Plan {
    /// Against the previous menu, if the fewest changes are asked for.
    pub(crate) fn changes(&self, problem: &Problem) -> Option<u32> {
        let Edit { courses, a_day } = problem.rules.edit.as_ref()?;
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
