//! The search over orders: a local search that moves only days which are at fault.
//!
//! A move exchanges two dishes along a Kempe chain: on two days, and on all further days that the
//! gap then forces. Where dishes come round as often as the gap allows, no smaller move keeps it.

use std::mem::take;

use fastrand::Rng;

use super::timetable::{Penalty, Timetable};
use crate::model::DishId;

// These three are tuned, for the fewest clashes in a given time.
/// Moves that are tried for one day before the next gets its turn.
const TRIES: usize = 4;
/// How far most moves reach.
const REACH: usize = 12;
/// A longer chain takes more time than it is worth.
const LONGEST_CHAIN: usize = 128;

/// Exchanges two dishes on some of their days.
struct Exchange {
    dishes: [DishId; 2],
    days: Vec<usize>,
    /// If so, it makes and mends no repeat within the gap.
    is_chain: bool,
}

impl Exchange {
    fn partner(&self, dish: DishId) -> DishId {
        self.dishes[usize::from(dish == self.dishes[0])]
    }

    /// It is its own inverse.
    fn apply(&self, menu: &mut [DishId]) {
        self.days.iter().for_each(|&day| menu[day] = self.partner(menu[day]));
    }
}

impl<A: Fn(DishId, usize) -> bool> Timetable<'_, A> {
    /// Looks for an order with no penalty, for about so many steps. Returns the best that it saw.
    pub(super) fn search(mut self, steps: usize) -> (Vec<DishId>, Penalty) {
        let (days, mut rng) = (self.menu.len(), Rng::with_seed(0));
        let mut exchange =
            Exchange { dishes: [self.menu[0]; 2], days: Vec::new(), is_chain: false };
        let (mut best, mut least) = (self.menu.clone(), self.penalty);
        // Copying waits until the search leaves the best order, since it often improves on it first.
        let mut is_best_unsaved = false;
        for day in (0..days).cycle() {
            if self.steps >= steps || least == Penalty::default() {
                break;
            }
            let gap = if self.penalty.violations > 0 { self.gap } else { 1 };
            self.steps += 1 + gap.min(days) / 16;
            if self.blame(day, gap) == Penalty::default() {
                continue;
            }
            if !(0..TRIES).any(|_| self.try_move(day, &mut exchange, &mut rng)) {
                continue;
            }
            if self.penalty < least {
                (least, is_best_unsaved) = (self.penalty, true);
            } else if take(&mut is_best_unsaved) {
                best.copy_from_slice(&self.menu);
                exchange.apply(&mut best);
            }
        }
        (if is_best_unsaved { self.menu } else { best }, least)
    }

    /// Returns whether it has made `exchange`, with this day and another.
    fn try_move(&mut self, day: usize, exchange: &mut Exchange, rng: &mut Rng) -> bool {
        let (days, before) = (self.menu.len(), self.penalty);
        let reach = if rng.u8(..4) == 0 { days } else { REACH };
        let other = rng.u32(day.saturating_sub(reach) as u32..days.min(day + reach + 1) as u32);
        // Now and then it takes a worse order, to get out of a dead end.
        let is_forced = rng.u32(..2 * days as u32) == 0;
        if !self.link([day, other as usize], exchange) {
            return false;
        }
        let is_allowed = |&day: &usize| (self.allows)(exchange.partner(self.menu[day]), day);
        let is_safe = exchange.is_chain && exchange.days.iter().all(is_allowed);
        if !is_safe && !is_forced && before.violations == 0 {
            return false;
        }
        let gap = if exchange.is_chain { 1 } else { self.gap };
        for &day in &exchange.days {
            self.put(day, exchange.partner(self.menu[day]), gap);
            self.steps += 3 + gap.min(days) / 8;
        }
        let is_kept = self.penalty <= before || is_forced;
        if !is_kept {
            exchange.apply(&mut self.menu);
            self.penalty = before;
        }
        is_kept
    }

    /// Makes `exchange` the chain through these two days, or the two alone if that chain would
    /// change the number of servings. Returns whether their dishes differ.
    fn link(&mut self, ends: [usize; 2], exchange: &mut Exchange) -> bool {
        let (Self { menu, gap, .. }, Exchange { dishes, days, is_chain }) = (&*self, exchange);
        *dishes = ends.map(|day| menu[day]);
        let is_member = |dish: &DishId| *dish == dishes[0] || *dish == dishes[1];
        let mut looked = 16;
        days.clear();
        for start in ends {
            if days.contains(&start) || dishes[0] == dishes[1] {
                continue;
            }
            days.push(start);
            let (mut first, mut last) = (start, start);
            while days.len() < LONGEST_CHAIN
                && let from = (first + 1).saturating_sub(*gap)
                && let Some(offset) = menu[from..first].iter().rposition(is_member)
            {
                first = from + offset;
                days.push(first);
            }
            while days.len() < LONGEST_CHAIN
                && let Some(offset) = menu[last + 1..].iter().take(gap - 1).position(is_member)
            {
                last += 1 + offset;
                days.push(last);
            }
            looked += menu.len().min(last - first + 2 * gap);
        }
        let firsts = days.iter().filter(|&&day| menu[day] == dishes[0]).count();
        *is_chain = 2 * firsts == days.len() && days.len() < LONGEST_CHAIN;
        if !*is_chain {
            days.clear();
            days.extend(ends);
        }
        self.steps += looked / 4;
        !days.is_empty()
    }
}
