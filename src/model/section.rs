//! Some days of a plan as a problem of their own, beside the servings of the other days.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::model::aims::Aims;
use crate::model::plan::Streak;
use crate::model::problem::Problem;
use crate::model::rules::{Course, History, Rules};
use crate::model::values::{Benefit, Dish};

/// What the days outside a section have.
pub(crate) struct Outside {
    /// By dish.
    pub(crate) servings: Vec<u32>,
    /// The streak that is under way when the section begins.
    pub(crate) streak: Option<Streak>,
    /// Whether some of those days are yet to be planned.
    pub(crate) is_open: bool,
}

impl Problem {
    /// Each dish earns what its next serving would, and has what is left of its limits. It keeps the
    /// courses and the gaps. What the other rules leave for these days is for the caller to state.
    pub(crate) fn section(&self, days: Range<usize>, outside: &Outside, has_aims: bool) -> Self {
        let left = |(dish, &served): (&Dish, &u32)| Dish {
            benefit: if has_aims { dish.benefit } else { Benefit::default() },
            min_servings: if outside.is_open {
                0
            } else {
                dish.min_servings.saturating_sub(served)
            },
            max_servings: dish.max_servings - served,
            ..*dish
        };
        let course = |course: &Course| {
            let mut skipped = FixedBitSet::with_capacity(days.len());
            skipped.extend(
                days.clone().filter(|&day| course.skipped[day]).map(|day| day - days.start),
            );
            Course { skipped, ..course.clone() }
        };
        let own = &self.rules;
        let rules = Rules {
            shared_gap: own.shared_gap,
            own_gaps: own.own_gaps.clone(),
            min_gap: own.min_gap,
            odd_gap: own.odd_gap,
            courses: own.courses.iter().map(course).collect(),
            counts_for: own.counts_for.clone(),
            weighs_like: own.weighs_like.clone(),
            cycle: own.cycle,
            ..Rules::NONE
        };
        let mut aims = Aims { seed: self.aims.seed, ..Aims::NONE };
        if has_aims {
            let fades = self.aims.fades.iter().zip(&outside.servings);
            aims.fades = fades.map(|(fade, &served)| fade.after(served as usize)).collect();
            aims.edit = self.aims.edit.as_ref().map(|edit| edit.during(days.clone(), own.width()));
        }
        Self {
            days: days.len() as u32,
            budget: self.budget,
            dishes: self.dishes.iter().zip(&outside.servings).map(left).collect(),
            history: History::only(outside.streak),
            rules,
            aims,
        }
    }
}
