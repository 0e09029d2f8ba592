//! A menu that is best by the aims as they were stated, and probably not what was meant.

use std::collections::BTreeMap;
use std::ptr;

use super::{Day, Plan};
use crate::model::{Benefit, Count, DishId, Location, Money, Phrase, Problem, Warning};

/// A dish is spent if this many of its servings earn nothing.
const SPENT: u32 = 3;
/// The most optional servings that are tried. Each takes a review of the whole menu.
const TRIED: usize = 4;

impl Plan {
    /// It is the answer to `problem`. Unless that `is_rated`, a fade has given each dish a benefit of 1.
    pub(crate) fn warnings(&self, problem: &Problem, is_rated: bool) -> Vec<Warning> {
        if !problem.has_fade() {
            return Vec::new();
        }
        let is_free = !is_rated && problem.budget == Money::UNLIMITED && !problem.is_edit();
        let filled = is_free.then(|| self.optional_filled(problem));
        self.fade_spent(problem).into_iter().chain(filled.flatten()).collect()
    }

    fn fade_spent(&self, problem: &Problem) -> Option<Warning> {
        let mut idle: BTreeMap<DishId, u32> = BTreeMap::new();
        for &Day { dish, benefit, .. } in &self.days {
            if benefit == Benefit::default() && problem.dish(dish).benefit > benefit {
                *idle.entry(dish).or_default() += 1;
            }
        }
        idle.retain(|_, servings| *servings >= SPENT);
        let (&dish, servings) = idle.iter().rev().max_by_key(|it| it.1)?;
        let others = match idle.len() - 1 {
            0 => String::new(),
            count => format!(", as do {SPENT} or more of {}", Count(count as u32, "other dish")),
        };
        let reason = Phrase::about(dish).text(format_args!(
            "{servings} of its servings earn nothing because of its fade{others}, so only their cost counts; lower fade_percent, shorten history or set min_gap"
        ));
        Some(Warning { code: "fade_spent", place: Location::Entry("dishes", dish.index()), reason })
    }

    /// If the menu keeps the rules as well without one of its optional servings.
    fn optional_filled(&self, problem: &Problem) -> Option<Warning> {
        let courses = self.days.chunk_by(|a, b| (a.day, a.course) == (b.day, b.course));
        let has_extra = |servings: &&[Day]| {
            let course = problem.rules.courses.get(usize::from(servings[0].course));
            course.is_some_and(|course| servings.len() > course.min as usize)
        };
        let optional =
            courses.filter(has_extra).flatten().filter(|it| it.benefit > Benefit::default());
        let optional = Vec::from_iter(optional);
        let breaches = optional.first().map(|_| self.violations(problem).len())?;
        let is_needless = |extra: &&Day| {
            let others = self.servings().zip(&self.days).filter(|it| !ptr::eq(it.1, *extra));
            Self::of(problem, others.map(|it| it.0)).violations(problem).len() <= breaches
        };
        let extra =
            optional.iter().copied().step_by(optional.len().div_ceil(TRIED)).find(is_needless)?;
        let course = usize::from(extra.course);
        let reason = format!(
            "course {}: its optional places are filled only because each serving counts 1 under a fade without ratings; set a budget to limit that",
            problem.rules.courses[course].name
        );
        Some(Warning {
            code: "optional_filled",
            place: Location::Entry("courses", course),
            reason: reason.into(),
        })
    }
}
