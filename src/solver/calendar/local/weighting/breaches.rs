//! The rules that a walk breaks, and their weights.

use std::ops::Range;

use super::BUMP;
use super::tables::PricedSum;
use super::walk::Walk;
use crate::model::DishId;

/// Far beyond any score, and far below what would overflow.
pub(super) const HEAVIEST: f32 = 1e15;

/// A rule that was broken when it was listed.
#[derive(Clone, Copy)]
pub(super) enum Breach {
    /// A sum, and the position of one of its windows among all.
    Window(usize, usize),
    /// The dish of this place comes again within its gap.
    Repeat(usize),
    Servings(DishId),
}

impl Walk<'_> {
    /// Visits a place of some broken rule. Returns whether every rule is kept after that.
    pub(super) fn mend(&mut self) -> bool {
        if let Some(breach) = self.any_breach() {
            let place = self.place_of(breach);
            self.visit(place);
            if self.is_broken(breach) {
                self.bump(breach);
            }
        }
        let is_mended = self.any_breach().is_none();
        if is_mended && !self.has_aims {
            self.take_aim();
        }
        is_mended
    }

    fn bump(&mut self, breach: Breach) {
        let raise = |weight: &mut f32| *weight = (*weight + BUMP * (1.0 + *weight)).min(HEAVIEST);
        match breach {
            Breach::Window(_, window) => raise(&mut self.weights[window]),
            Breach::Repeat(place) => raise(&mut self.entries[self.menu[place].index()].weight),
            Breach::Servings(dish) => {
                raise(&mut self.entries[dish.index()].weight);
                self.rescore(dish.index());
            }
        }
    }

    /// Drops from the list those that it finds mended.
    fn any_breach(&mut self) -> Option<Breach> {
        while !self.breaches.is_empty() {
            self.steps += 4;
            let index = self.rng.u32(..self.breaches.len() as u32) as usize;
            if self.is_broken(self.breaches[index]) {
                return Some(self.breaches[index]);
            }
            let mended = self.breaches.swap_remove(index);
            let position = self.position(mended);
            self.is_listed[position] = false;
        }
        None
    }

    pub(super) fn is_broken(&self, breach: Breach) -> bool {
        match breach {
            Breach::Window(_, window) => {
                let (total, span) = self.windows.totals[window];
                !span.contains(total)
            }
            Breach::Repeat(place) => self.repeats(self.menu[place], place) > 0,
            Breach::Servings(dish) => {
                let entry = &self.entries[dish.index()];
                !entry.limits.contains(entry.servings)
            }
        }
    }

    /// A place in which another dish could lessen the breach, if it has one.
    fn place_of(&mut self, breach: Breach) -> usize {
        let all = 0..self.menu.len();
        let Self { menu, rng, .. } = self;
        let mut any = |places: Range<usize>, can_help: &dyn Fn(usize) -> bool| {
            let from = rng.u32(places.start as u32..places.end as u32) as usize;
            (from..places.end).chain(places.start..from).find(|&it| can_help(it)).unwrap_or(from)
        };
        match breach {
            Breach::Window(sum, window) => {
                let PricedSum { sum, first, .. } = self.sums[sum];
                let (total, span) = self.windows.totals[window];
                let useless = if total > span.most { 0 } else { sum.heaviest };
                let places = sum.windows[window - first].places.clone();
                any(places, &|place| sum.weights[menu[place].index()] != useless)
            }
            Breach::Repeat(place) => {
                let around = self.entries[menu[place].index()].gap.around(place, menu.len());
                any(around, &|other| menu[other] == menu[place])
            }
            Breach::Servings(dish) => {
                let entry = &self.entries[dish.index()];
                let domain = &self.calendar.domains[dish.index()];
                let is_over = entry.servings > entry.limits.most;
                any(all, &|place| domain[place] && (menu[place] == dish) == is_over)
            }
        }
    }

    /// Lists the rules that the dish of this place may have come to break.
    pub(super) fn list_breaches(&mut self, place: usize) {
        for sum in 0..self.sums.len() {
            for window in self.windows.at(place, sum) {
                self.list(Breach::Window(sum, window));
            }
        }
        self.list(Breach::Repeat(place));
        self.steps += 4 + 2 * self.sums.len();
    }

    pub(super) fn list_servings(&mut self, dish: DishId) {
        self.list(Breach::Servings(dish));
    }

    #[inline]
    fn list(&mut self, breach: Breach) {
        let position = self.position(breach);
        if self.is_broken(breach) && !self.is_listed[position] {
            self.is_listed[position] = true;
            self.breaches.push(breach);
        }
    }

    /// Among all rules: the windows, then the places, and then the dishes.
    #[inline]
    fn position(&self, breach: Breach) -> usize {
        match breach {
            Breach::Window(_, window) => window,
            Breach::Repeat(place) => self.weights.len() + place,
            Breach::Servings(dish) => self.weights.len() + self.menu.len() + dish.index(),
        }
    }
}
