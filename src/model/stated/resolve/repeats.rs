//! Gives each dish its gap and its fade: those that are stated for it, or else the defaults.

use crate::model::aims::Fade;
use crate::model::plan::Serving;
use crate::model::rules::{GapSource, OwnGap, Rules};
use crate::model::stated::Statement;
use crate::model::values::{Benefit, Dish, THOUSANDTHS};

/// A serving of the history counts in units of 2 to the power of minus this, rounded up. That is so fine
/// that a sum of them reaches a whole percent just where the exact fractions do.
const PRECISION: u32 = 96;

/// How long a course takes to go through its dishes. Without courses, the whole list is one.
#[derive(Clone, Copy)]
struct Rotation {
    dishes: u32,
    /// The most of a day.
    servings: u32,
}

impl Rotation {
    /// By course.
    fn all(rules: &Rules, dishes: usize) -> Vec<Self> {
        if rules.courses.is_empty() {
            return vec![Self { dishes: dishes as u32, servings: 1 }];
        }
        let courses = rules.courses.iter();
        courses
            .map(|it| Self { dishes: it.dishes.count_ones(..) as u32, servings: it.max })
            .collect()
    }

    /// How often a plan of `days` could go through it.
    fn rounds(self, days: u32) -> u32 {
        (days * self.servings).div_ceil(self.dishes)
    }

    /// The age in days at which a serving no longer counts for a fade.
    fn recovery(self) -> u128 {
        2 * u128::from(self.dishes.div_ceil(self.servings))
    }
}

impl Statement {
    /// Gives a dish without a gap of its own the least that its courses state. Where nothing is stated,
    /// the dishes of a course that is too small for the default gap may come every day.
    pub(super) fn add_course_gaps(&self, rules: &mut Rules, dishes: usize) {
        for (index, (stated, course)) in (0..).zip(self.courses.iter().zip(&rules.courses)) {
            let is_small = course.dishes.count_ones(..) < 2 * course.min as usize;
            let gap = match stated.min_gap {
                Some(days) => OwnGap { source: GapSource::Course(index), days },
                None if is_small && self.min_gap.is_none() => {
                    OwnGap { source: GapSource::SmallCourse, days: 1 }
                }
                None => continue,
            };
            rules.own_gaps.resize(dishes, None);
            for dish in course.dishes.ones() {
                let own = &mut rules.own_gaps[dish];
                if own.is_none_or(|own| gap.overrides(own)) {
                    *own = Some(gap);
                }
            }
        }
    }

    /// By dish, or nothing if none has a fade. Without ratings each dish is worth 1, since with
    /// nothing to fade no menu would be more varied than another.
    pub(super) fn fades(&self, rules: &Rules, days: u32, dishes: &[Dish]) -> Vec<Fade> {
        let has_defaults = !rules.courses.is_empty() || self.is_from_table;
        if !has_defaults && !self.has_fade() {
            return Vec::new();
        }
        let rotations = Rotation::all(rules, dishes.len());
        let default = |dish: usize| {
            if !has_defaults || rules.is_gap_stated(dish) {
                return None;
            }
            let is_member =
                |course: usize| rules.courses.get(course).is_none_or(|it| it.dishes[dish]);
            let own = rotations.iter().enumerate().filter(|it| is_member(it.0));
            let rounds = own.map(|(_, rotation)| rotation.rounds(days)).fold(1, u32::max);
            Some((100 / (3 + rounds)).max(1) as u8)
        };
        let mut percents =
            Vec::from_iter((0..dishes.len()).map(|it| self.fade.or_else(|| default(it))));
        self.dish_fades.iter().for_each(|&(dish, percent)| percents[dish.index()] = Some(percent));
        if percents.iter().all(Option::is_none) {
            return Vec::new();
        }
        let remembered = self.remembered(&rotations, dishes.len());
        let fade = |(index, dish): (usize, &Dish)| {
            let percent = percents[index].unwrap_or(0);
            let faded = remembered[index].saturating_mul(percent.into()) >> PRECISION;
            let full =
                if self.is_unrated { Benefit::from_thousandths(THOUSANDTHS) } else { dish.benefit };
            Fade::new(full, percent, faded.min(100) as u8)
        };
        dishes.iter().enumerate().map(fade).collect()
    }

    /// By dish: its servings in the history, each of which counts less the older it is.
    fn remembered(&self, rotations: &[Rotation], dishes: usize) -> Vec<u128> {
        let mut remembered = vec![0_u128; dishes];
        for &Serving { day, course, dish } in &self.history.servings {
            let recovery = rotations[usize::from(course)].recovery();
            let age = (self.history.days - 1 - day as usize) as u128;
            let weight = (recovery.saturating_sub(age) << PRECISION).div_ceil(recovery);
            remembered[dish.index()] = remembered[dish.index()].saturating_add(weight);
        }
        remembered
    }
}
