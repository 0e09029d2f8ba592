//! What it means to change a previous menu as little as possible.
//!
//! Within a day's course, a change is one serving for another, or one more, or one fewer. So a course
//! has as many changes as it has places that are not *kept*: a place is kept if it holds one of the
//! previous dishes, or if it is one of the last places, which were empty, and stays so.

use std::ops::Range;

use crate::model::plan::{Plan, Serving};
use crate::model::problem::Problem;
use crate::model::rules::Rules;
use crate::model::stated::StatedMenu;
use crate::model::values::DishId;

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

/// What a day's course had.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct PreviousCourse {
    /// In order.
    dishes: Vec<DishId>,
    /// Its servings of dishes that are not in the list, each of which must change.
    unlisted: usize,
}

impl PreviousCourse {
    fn servings(&self) -> usize {
        self.dishes.len() + self.unlisted
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    /// By day and then by course. `None` on a day that is free.
    courses: Vec<Option<PreviousCourse>>,
    a_day: usize,
    keepers: Keepers,
}

impl Edit {
    /// `dishes` is the length of the list, which the filler follows.
    pub(in crate::model) fn of(
        rules: &Rules,
        dishes: usize,
        previous: &StatedMenu<DishId>,
    ) -> Self {
        let a_day = rules.courses.len().max(1);
        let index = |day: u32, course: u8| day as usize * a_day + usize::from(course);
        let mut courses = vec![Some(PreviousCourse::default()); previous.days * a_day];
        for &day in &previous.null_days {
            courses[index(day, 0)..][..a_day].fill(None);
        }
        for &Serving { day, course, dish } in &previous.servings {
            courses[index(day, course)].get_or_insert_default().dishes.push(dish);
        }
        for &Serving { day, course, .. } in &previous.unlisted {
            courses[index(day, course)].get_or_insert_default().unlisted += 1;
        }
        for PreviousCourse { dishes, .. } in courses.iter_mut().flatten() {
            dishes.sort_unstable();
            dishes.dedup();
        }
        let mut keepers = Vec::new();
        for (index, old) in courses.iter().enumerate() {
            let places = rules.courses.get(index % a_day).map_or(1, |it| it.max as usize);
            for rank in 0..places {
                let own: &mut Vec<DishId> = keepers.push_mut(Vec::new());
                let Some(old) = old else { continue };
                own.extend(&old.dishes);
                if !rules.courses.is_empty() && rank >= old.servings() {
                    own.push(DishId::from_index(dishes));
                }
            }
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
        stated.map(|(index, old)| places(index).max(old.servings() as u32)).sum()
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
                kept += usize::from(old.dishes.contains(&dish));
            }
        }
        let sizes = courses
            .iter()
            .zip(served)
            .map(|(old, new)| old.as_ref().map_or(0, PreviousCourse::servings).max(new));
        Some((sizes.sum::<usize>() - kept) as u32)
    }
}
