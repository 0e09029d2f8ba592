//! Picks a rule that a walk breaks, and raises its weight for as long as it stays broken.

use super::tables::PricedSum;
use super::walk::{Breach, HEAVIEST, Walk};
use super::{BUMP, BUMP_FOR_TRAYS};
use crate::model::Interval;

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
        let bump = if self.moves_days { BUMP_FOR_TRAYS } else { BUMP };
        let raise = |weight: &mut f32| *weight = (*weight + bump * (1.0 + *weight)).min(HEAVIEST);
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

    /// A place in which another dish could lessen the breach, if it has one.
    fn place_of(&mut self, breach: Breach) -> usize {
        let all = (0..self.menu.len()).into();
        let Self { menu, rng, .. } = self;
        let mut any = |places: Interval, can_help: &dyn Fn(usize) -> bool| {
            let mut all =
                places.iter().chain(places.iter()).skip(rng.u32(..places.len() as u32) as usize);
            let first = all.clone().next().expect("a rule has a place");
            all.find(|&it| can_help(it)).unwrap_or(first)
        };
        match breach {
            Breach::Window(sum, window) => {
                let PricedSum { ref sum, first, .. } = self.sums[sum];
                let (total, span) = self.windows.totals[window];
                let useless = if total > span.most { 0 } else { sum.heaviest };
                let places = sum.windows[window - first].places;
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
}
