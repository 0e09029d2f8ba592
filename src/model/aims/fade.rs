//! Under a fade, each serving of a dish earns less than the one before.

use crate::model::problem::Problem;
use crate::model::values::{Benefit, DishId};

/// What the servings of one dish earn, before any rule on days in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fade {
    full: Benefit,
    percent: u8,
    /// The percent that its earlier servings have taken already.
    faded: u8,
}

impl Fade {
    /// `faded` is the percent that the history has taken.
    pub(in crate::model) fn new(full: Benefit, percent: u8, faded: u8) -> Self {
        Self { full, percent, faded: faded.min(100) }
    }

    /// Of its first serving, had there been none before.
    pub(in crate::model) fn full(self) -> Benefit {
        self.full
    }

    /// What a serving earns after `earlier` ones. It is rounded down to a thousandth.
    #[inline]
    pub(crate) fn earns(self, earlier: usize) -> Benefit {
        let left = u64::from(100 - self.after(earlier).faded);
        Benefit::from_thousandths(self.full.half_thousandths() / 2 * left / 100)
    }

    /// The same dish, once it has had `servings`.
    #[inline]
    pub(crate) fn after(self, servings: usize) -> Self {
        let faded = usize::from(self.faded) + servings * usize::from(self.percent);
        Self { faded: faded.min(100) as u8, ..self }
    }

    /// How many servings earn more than all later ones do.
    pub(crate) fn drops(self) -> usize {
        let fades = self.percent > 0 && self.earns(0) > Benefit::default();
        if fades { (100 - self.faded).div_ceil(self.percent).into() } else { 0 }
    }
}

impl Problem {
    pub(crate) fn has_fade(&self) -> bool {
        !self.aims.fades.is_empty()
    }

    /// Whether the rule on days in a row holds. Courses and a fade each take its place.
    pub(crate) fn has_streaks(&self) -> bool {
        !self.has_courses() && !self.has_fade()
    }

    /// From day 1 on, with the servings of the history counted.
    pub(crate) fn fade(&self, dish: DishId) -> Fade {
        let none = || Fade::new(self.dish(dish).benefit, 0, 0);
        self.aims.fades.get(dish.index()).copied().unwrap_or_else(none)
    }
}
