//! A menu that knows what is wrong with its order, and keeps track as its days change.

use std::ops::{Add, Sub};

use super::clash::{Clashes, Neighbours};
use crate::model::DishId;

const STEPS_A_LOOK: usize = 3;

/// Less is better, and each field outweighs all that follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Penalty {
    /// Days whose dish is not allowed, pairs of days within a gap, and servings that a block misses
    /// by.
    pub(crate) violations: i32,
    /// The gain that the repeat rule takes.
    pub(crate) loss: i64,
    pub(crate) clashes: Clashes,
}

impl Add for Penalty {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let Self { violations, loss, clashes } = other;
        Self {
            violations: self.violations + violations,
            loss: self.loss + loss,
            clashes: self.clashes + clashes,
        }
    }
}

impl Sub for Penalty {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + Self { violations: -other.violations, loss: -other.loss, clashes: -other.clashes }
    }
}

/// What an order must keep besides the gap. Days count from 0.
pub(crate) trait Constraints {
    fn allows(&self, dish: DishId, day: usize) -> bool;

    /// The further penalty that this day shares with those around it.
    fn blame(&self, _menu: &[DishId], _day: usize) -> Penalty {
        Penalty::default()
    }

    /// Is told of every change to the menu.
    fn replace(&mut self, _day: usize, _old: DishId, _new: DishId) {}

    /// The violations that belong to a block of days, and to none of them alone.
    fn block_violations(&self) -> i32 {
        0
    }

    /// Whether another dish on this day could lessen those.
    fn strains(&self, _dish: DishId, _day: usize) -> bool {
        false
    }
}

pub(crate) struct Timetable<'a, C> {
    pub(super) menu: Vec<DishId>,
    pub(super) gap: usize,
    pub(super) constraints: C,
    /// `None` where clashes do not matter.
    neighbours: Option<&'a Neighbours>,
    /// All but the blocks'.
    pub(super) of_days: Penalty,
    /// The work done on it since it was last asked, in looks at one day.
    pub(super) looks: usize,
}

impl<'a, C: Constraints> Timetable<'a, C> {
    /// `constraints` must have counted `days`.
    pub(crate) fn new(
        days: &[DishId],
        gap: usize,
        constraints: C,
        neighbours: Option<&'a Neighbours>,
    ) -> Self {
        let (menu, of_days) = (Vec::with_capacity(days.len()), Penalty::default());
        let mut timetable = Self { menu, gap, constraints, neighbours, of_days, looks: 0 };
        for (day, &dish) in days.iter().enumerate() {
            timetable.menu.push(dish);
            timetable.of_days = timetable.of_days + timetable.blame(day, gap);
        }
        timetable
    }

    pub(crate) fn menu(&self) -> &[DishId] {
        &self.menu
    }

    pub(crate) fn penalty(&self) -> Penalty {
        let violations = self.of_days.violations + self.constraints.block_violations();
        Penalty { violations, ..self.of_days }
    }

    /// Whether another dish on this day could lower the penalty.
    #[inline]
    pub(crate) fn is_at_fault(&mut self, day: usize) -> bool {
        let gap = if self.of_days.violations > 0 { self.gap } else { 1 };
        self.looks += 1 + gap.min(self.menu.len()) / 16;
        self.blame(day, gap) != Penalty::default() || self.constraints.strains(self.menu[day], day)
    }

    /// The part of the penalty that involves this day. Repeats count if they are within `gap`, so a
    /// caller who knows that they do not matter passes 1, and spares the time to look.
    #[inline(always)]
    fn blame(&self, day: usize, gap: usize) -> Penalty {
        let (menu, dish) = (&self.menu, self.menu[day]);
        let mut penalty = self.constraints.blame(menu, day);
        penalty.violations += i32::from(!self.constraints.allows(dish, day));
        if gap > 1 {
            penalty.violations += i32::from(self.repeats(dish, day, gap) - 1);
        }
        penalty.clashes = self.neighbours.map_or(0, |neighbours| neighbours.around(menu, day));
        penalty
    }

    /// The steps since it was last asked.
    pub(crate) fn take_steps(&mut self) -> usize {
        STEPS_A_LOOK * std::mem::take(&mut self.looks)
    }

    /// As [`Self::try_change`] for one day, if the dish `is_promising`, is allowed there and keeps
    /// the gap.
    #[inline]
    pub(crate) fn try_dish(
        &mut self,
        day: usize,
        dish: DishId,
        is_promising: bool,
        is_wanted: impl FnOnce(Penalty) -> bool,
    ) -> bool {
        self.looks += 2;
        is_promising
            && self.constraints.allows(dish, day)
            && self.repeats(dish, day, self.gap) == 0
            && self.try_change(&mut [(day, dish)], self.gap, is_wanted)
    }

    #[inline(always)]
    fn repeats(&self, dish: DishId, day: usize, gap: usize) -> u16 {
        let around = &self.menu[(day + 1).saturating_sub(gap)..self.menu.len().min(day + gap)];
        around.iter().map(|&it| u16::from(it == dish)).sum()
    }

    /// Gives each of the days its dish, and keeps that if `is_wanted` says so of the new penalty.
    /// Then `change` is left with the dishes that they had. `gap` is as for [`Self::blame`].
    #[inline]
    pub(super) fn try_change(
        &mut self,
        change: &mut [(usize, DishId)],
        gap: usize,
        is_wanted: impl FnOnce(Penalty) -> bool,
    ) -> bool {
        let before = self.of_days;
        self.looks += change.len() * (3 + gap.min(self.menu.len()) / 8);
        for (day, dish) in &mut *change {
            let blamed = self.blame(*day, gap);
            *dish = self.set(*day, *dish);
            self.of_days = self.of_days + self.blame(*day, gap) - blamed;
        }
        let is_kept = is_wanted(self.penalty());
        if !is_kept {
            for &(day, dish) in &*change {
                self.set(day, dish);
            }
            self.of_days = before;
        }
        is_kept
    }

    #[inline]
    fn set(&mut self, day: usize, dish: DishId) -> DishId {
        self.constraints.replace(day, self.menu[day], dish);
        std::mem::replace(&mut self.menu[day], dish)
    }
}
