//! A menu that knows what is wrong with its order, and keeps track as its days change.

use std::ops::{Add, Sub};

use super::clash::{Clashes, Neighbours};
use crate::model::DishId;

/// Less is better, and each field outweighs all that follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Penalty {
    /// Days whose dish is not allowed there, and pairs of days within a gap.
    pub(crate) violations: i32,
    pub(crate) clashes: Clashes,
}

impl Add for Penalty {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            violations: self.violations + other.violations,
            clashes: self.clashes + other.clashes,
        }
    }
}

impl Sub for Penalty {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self {
            violations: self.violations - other.violations,
            clashes: self.clashes - other.clashes,
        }
    }
}

pub(crate) struct Timetable<'a, A> {
    pub(super) menu: Vec<DishId>,
    pub(super) gap: usize,
    /// Whether a dish may have a day, counted from 0.
    pub(super) allows: A,
    neighbours: &'a Neighbours,
    pub(super) penalty: Penalty,
    /// The work done on it so far.
    pub(super) steps: usize,
}

impl<'a, A: Fn(DishId, usize) -> bool> Timetable<'a, A> {
    pub(super) fn new(days: &[DishId], gap: usize, allows: A, neighbours: &'a Neighbours) -> Self {
        let (menu, penalty) = (Vec::with_capacity(days.len()), Penalty::default());
        let mut timetable = Self { menu, gap, allows, neighbours, penalty, steps: 0 };
        for (day, &dish) in days.iter().enumerate() {
            timetable.menu.push(dish);
            timetable.penalty = timetable.penalty + timetable.blame(day, gap);
        }
        timetable
    }

    /// The part of the penalty that involves this day. Repeats count if they are within `gap`, so a
    /// caller who knows that they do not matter passes 1, and spares the time to look.
    #[inline(always)]
    pub(super) fn blame(&self, day: usize, gap: usize) -> Penalty {
        let (menu, dish) = (&self.menu, self.menu[day]);
        let mut violations = i32::from(!(self.allows)(dish, day));
        if gap > 1 {
            let around = &menu[(day + 1).saturating_sub(gap)..menu.len().min(day + gap)];
            violations +=
                i32::from(around.iter().map(|&it| u16::from(it == dish)).sum::<u16>() - 1);
        }
        Penalty { violations, clashes: self.neighbours.around(menu, day) }
    }

    /// `gap` is as for [`Self::blame`].
    #[inline]
    pub(super) fn put(&mut self, day: usize, dish: DishId, gap: usize) {
        let before = self.blame(day, gap);
        self.menu[day] = dish;
        self.penalty = self.penalty + self.blame(day, gap) - before;
    }
}
