//! A menu that knows what is wrong with its order, and keeps track as its places change.

use std::ops::{Add, Sub};

use super::clash::{Clashes, Neighbours};
use crate::model::{DishId, Gap};

const STEPS_A_LOOK: usize = 3;

/// What it counts to break a rule by one serving. A total can be missed by less.
pub(crate) const BREACH: i64 = 64;

/// Less is better, and each field outweighs all that follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Penalty {
    /// Places whose dish is not allowed, pairs of places within a gap, and what each window is missed
    /// by, in parts of a [`BREACH`].
    pub(crate) breaches: i64,
    /// The gain that the repeat rule takes.
    pub(crate) loss: i64,
    /// Places that have another dish than in the previous menu.
    pub(crate) moved: i32,
    /// Pairs of days in one run of a dish.
    pub(crate) crowding: i32,
    pub(crate) clashes: Clashes,
}

impl Add for Penalty {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let Self { breaches, loss, moved, crowding, clashes } = other;
        Self {
            breaches: self.breaches + breaches,
            loss: self.loss + loss,
            moved: self.moved + moved,
            crowding: self.crowding + crowding,
            clashes: self.clashes + clashes,
        }
    }
}

impl Sub for Penalty {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + Self {
            breaches: -other.breaches,
            loss: -other.loss,
            moved: -other.moved,
            crowding: -other.crowding,
            clashes: -other.clashes,
        }
    }
}

/// What an order must keep. Places count from 0.
pub(crate) trait Constraints {
    fn allows(&self, dish: DishId, place: usize) -> bool;

    fn gap(&self, dish: DishId) -> Gap;

    /// The gain that the repeat rule takes from this place, and from those that it bears on.
    fn loss(&self, _menu: &[DishId], _place: usize) -> i64 {
        0
    }

    /// Whether the previous menu has another dish in this place.
    fn is_moved(&self, _dish: DishId, _place: usize) -> bool {
        false
    }

    /// Is told of every change to the menu. Returns how many windows that changes.
    fn replace(&mut self, _place: usize, _old: DishId, _new: DishId) -> usize {
        0
    }

    /// Those that belong to a window of places, and to none of them alone.
    fn breaches(&self) -> i64 {
        0
    }

    /// Whether another dish in this place could lessen those, and how many windows it read to tell.
    fn strains(&self, _dish: DishId, _place: usize) -> (bool, usize) {
        (false, 0)
    }
}

pub(crate) struct Timetable<'a, C> {
    pub(super) menu: Vec<DishId>,
    pub(super) constraints: C,
    /// `None` where clashes do not matter.
    neighbours: Option<&'a Neighbours>,
    /// All but the windows'.
    pub(super) of_places: Penalty,
    /// The work done on it since it was last asked, in looks at one place.
    pub(super) looks: usize,
}

impl<'a, C: Constraints> Timetable<'a, C> {
    /// `constraints` must have counted `places`.
    pub(crate) fn new(
        places: &[DishId],
        constraints: C,
        neighbours: Option<&'a Neighbours>,
    ) -> Self {
        let menu = Vec::with_capacity(places.len());
        let of_places = Penalty::default();
        let mut timetable = Self { menu, constraints, neighbours, of_places, looks: 0 };
        for (place, &dish) in places.iter().enumerate() {
            timetable.menu.push(dish);
            timetable.of_places = timetable.of_places + timetable.blame(place, true);
        }
        timetable
    }

    pub(crate) fn penalty(&self) -> Penalty {
        let breaches = self.of_places.breaches + self.constraints.breaches();
        Penalty { breaches, ..self.of_places }
    }

    /// Whether another dish in this place could lower the penalty.
    #[inline]
    pub(crate) fn is_at_fault(&mut self, place: usize) -> bool {
        let dish = self.menu[place];
        let may_repeat = self.of_places.breaches > 0;
        self.looks += 1 + usize::from(may_repeat) * self.reach(dish) / 16;
        if self.blame(place, may_repeat) != Penalty::default() {
            return true;
        }
        let (is_strained, windows) = self.constraints.strains(dish, place);
        self.looks += windows / 16;
        is_strained
    }

    /// The places that a dish's gap keeps it from, on one side. It is a measure of work.
    #[inline(always)]
    fn reach(&self, dish: DishId) -> usize {
        self.constraints.gap(dish).length().min(self.menu.len())
    }

    /// The part of the penalty that involves this place. A caller who knows that repeats do not
    /// matter says so, and spares the time to look.
    #[inline(always)]
    fn blame(&self, place: usize, may_repeat: bool) -> Penalty {
        let menu = &self.menu;
        let dish = self.menu[place];
        let repeats = if may_repeat { self.repeats(dish, place) - 1 } else { 0 };
        Penalty {
            breaches: BREACH
                * (i64::from(repeats) + i64::from(!self.constraints.allows(dish, place))),
            loss: self.constraints.loss(menu, place),
            moved: self.constraints.is_moved(dish, place).into(),
            crowding: match self.neighbours {
                Some(it) if self.constraints.gap(dish).days() == 1 => it.crowding(menu, place),
                _ => 0,
            },
            clashes: self.neighbours.map_or(0, |neighbours| neighbours.around(menu, place)),
        }
    }

    /// The steps since it was last asked.
    pub(crate) fn take_steps(&mut self) -> usize {
        STEPS_A_LOOK * std::mem::take(&mut self.looks)
    }

    #[inline(always)]
    fn repeats(&self, dish: DishId, place: usize) -> u16 {
        self.constraints.gap(dish).around(place, self.menu.len()).count(&self.menu, &dish)
    }

    /// Gives each of the places its dish, and keeps that if `is_wanted` says so of the new penalty.
    /// Then `change` is left with the dishes that they had. `may_repeat` is as for [`Self::blame`].
    #[inline]
    pub(super) fn try_change(
        &mut self,
        change: &mut [(usize, DishId)],
        may_repeat: bool,
        is_wanted: impl FnOnce(Penalty) -> bool,
    ) -> bool {
        let before = self.of_places;
        for (place, dish) in &mut *change {
            self.looks += 3 + usize::from(may_repeat) * self.reach(*dish) / 8;
            let blamed = self.blame(*place, may_repeat);
            *dish = self.set(*place, *dish);
            self.of_places = self.of_places + self.blame(*place, may_repeat) - blamed;
        }
        let is_kept = is_wanted(self.penalty());
        if !is_kept {
            for &(place, dish) in &*change {
                self.set(place, dish);
            }
            self.of_places = before;
        }
        is_kept
    }

    #[inline]
    fn set(&mut self, place: usize, dish: DishId) -> DishId {
        self.looks += self.constraints.replace(place, self.menu[place], dish) / 4;
        std::mem::replace(&mut self.menu[place], dish)
    }
}
