//! The two moves: the best dish for a place, and an exchange with another day.

use std::mem::take;
use std::ops::Range;

use super::BREADTH;
use super::walk::{Breach, Walk};
use crate::model::{DishId, Streak};
use crate::solver::calendar::families::gain;
use crate::solver::numbers::Span;
use crate::solver::order::{Change, REACH, chain, exponential};
use crate::solver::outcome::merit::Aim;

/// For a window that is missed by `distance`, in usual differences. Any miss counts a half more, so
/// that near misses do not pile up.
#[inline(always)]
pub(super) fn miss(distance: f32) -> f32 {
    if distance > 0.0 { distance + 0.5 } else { 0.0 }
}

impl Walk<'_> {
    pub(super) fn visit(&mut self, place: usize) {
        self.steps += 2;
        let day = place / self.calendar.problem.rules.width();
        if self.moves_days
            && let Some(offering) = self.trays[day].clone()
        {
            self.replace_day(day, &offering);
            (0..super::DAY_EXCHANGES).for_each(|_| self.exchange_days(day));
        } else if !self.calendar.locks[place] {
            self.replace(place);
            self.exchange(place);
        }
    }

    /// Gives the place the dish with the least score, less a random number for the temperature.
    fn replace(&mut self, place: usize) {
        let old = self.menu[place];
        let problem = self.calendar.problem;
        let course = problem.course_at(place).0;
        self.count(old, -1);
        let count = self.offerings[course].dishes.len();
        let sample = match count > BREADTH {
            true => {
                let end = self.rng.u32(1..(count + BREADTH) as u32) as usize;
                end.saturating_sub(BREADTH)..end.min(count)
            }
            false => 0..count,
        };
        let mut best = self.best_of(place, course, sample.clone(), (f32::INFINITY, old));
        if count > BREADTH {
            for dish in problem.keepers().at(place).iter().copied().chain([old]) {
                let index = self.offerings[course].dishes.binary_search(&dish).ok();
                if let Some(index) = index.filter(|index| !sample.contains(index)) {
                    best = self.best_of(place, course, index..index + 1, best);
                }
            }
        }
        let new = best.1;
        self.count(new, 1);
        if new != old {
            self.set(place, new);
            self.list_breaches(place);
            self.list_servings(old);
            self.list_servings(new);
        }
    }

    /// The least score in this place, and its dish: among a `sample` of the course's dishes, and `best`.
    #[inline]
    fn best_of(
        &mut self,
        place: usize,
        course: usize,
        sample: Range<usize>,
        mut best: (f32, DishId),
    ) -> (f32, DishId) {
        let offering = &self.offerings[course];
        let dishes = &offering.dishes[sample.clone()];
        let noise = &self.noise[self.rng.u32(..(self.noise.len() - BREADTH) as u32) as usize..];
        let own =
            |(dish, noise): (&DishId, &f32)| self.scores[dish.index()] - self.temperature * noise;
        let mut scores = take(&mut self.scratch);
        scores.clear();
        scores.extend(dishes.iter().zip(noise).map(own));
        let mut passes = 4;
        for (sum, amounts) in offering.amounts.iter().enumerate() {
            passes += self.add_breaches(place, sum, &amounts[sample.clone()], &mut scores);
        }
        for dish in self.calendar.problem.keepers().at(place) {
            let index = dishes.binary_search(dish);
            index.into_iter().for_each(|index| scores[index] -= self.rates[Aim::Kept as usize]);
        }
        let mut steps = 25 + 4 * offering.amounts.len() + passes * scores.len() / 8;

        // What is left only adds to a score, so it is worked out only for those that may be best.
        for (&score, &dish) in scores.iter().zip(dishes) {
            if score < best.0 && self.calendar.domains[dish.index()][place] {
                steps += 4 + self.entries[dish.index()].gap.length().min(self.menu.len()) / 16;
                let score = score + self.score_of_neighbours(dish, place);
                if score < best.0 {
                    best = (score, dish);
                }
            }
        }
        self.steps += steps;
        self.scratch = scores;
        best
    }

    /// Adds to each dish's score what the windows of one sum would be missed by, with that dish in
    /// this place. Returns how often it went through the dishes.
    #[inline]
    fn add_breaches(&self, place: usize, sum: usize, amounts: &[f32], scores: &mut [f32]) -> usize {
        let priced = &self.sums[sum];
        let own = priced.sum.weights[self.menu[place].index()];
        // Each window's weight, and the amounts in this place that keep it.
        let windows = self.windows.at(place, sum).map(|window| {
            let (total, span) = self.windows.totals[window];
            (self.weights[window], span.less(total - own))
        });
        if !priced.sum.is_weighted() {
            let more = |(weight, span): (f32, Span)| {
                weight * (miss(span.distance(1) as f32) - miss(span.distance(0) as f32))
            };
            let more: f32 = windows.map(more).sum();
            if more != 0.0 {
                scores.iter_mut().zip(amounts).for_each(|(score, amount)| *score += more * amount);
            }
            return usize::from(more != 0.0);
        }
        let mut passes = 0;
        for (weight, span) in
            windows.filter(|(_, span)| span.least > 0 || span.most < priced.sum.heaviest)
        {
            let [least, most] = [span.least, span.most].map(|end| end as f32);
            for (score, &amount) in scores.iter_mut().zip(amounts) {
                let distance = if amount < least { least - amount } else { amount - most };
                *score += weight * miss(distance * priced.unit);
            }
            passes += 2;
        }
        passes
    }

    /// What the other servings of `dish` add to its score in this place.
    #[inline]
    fn score_of_neighbours(&self, dish: DishId, place: usize) -> f32 {
        let entry = &self.entries[dish.index()];
        match entry.gap.binds() {
            true => entry.weight * f32::from(self.repeats(dish, place)),
            false => self.rates[Aim::Gain as usize] * self.loss(dish, place) as f32,
        }
    }

    /// The gain that the repeat rule takes with `dish` in this place.
    #[inline]
    fn loss(&self, dish: DishId, place: usize) -> i64 {
        Streak::loss(self.calendar.problem, &self.menu, place, dish).half_thousandths() as i64
    }

    /// Tries an exchange with the same course on another day, by Metropolis's rule.
    fn exchange(&mut self, place: usize) {
        self.steps += 8;
        let ends = [place, self.other_place(place)];
        let [own, other] = ends.map(|place| self.menu[place]);
        let domains = &self.calendar.domains;
        let is_allowed = |&(place, dish): &(usize, DishId)| domains[dish.index()][place];
        let swap = [(ends[0], other), (ends[1], own)];
        if own == other || !swap.iter().all(is_allowed) {
            return;
        }
        let mut change = take(&mut self.change);
        let gap = self.entries[own.index()].gap.min(self.entries[other.index()].gap);
        let (is_even, looks) = chain(&self.menu, ends, gap, &mut change);
        self.steps += 2 * looks;
        // A chain makes no repeat within the gap, but mends none either.
        if !is_even || !change.iter().all(is_allowed) || self.is_broken(Breach::Repeat(place)) {
            change.clear();
            change.extend(swap);
        }
        self.try_change(&mut change);
        self.change = change;
    }

    /// Gives places other dishes of the same menu, and takes that back unless Metropolis's rule allows it.
    pub(super) fn try_change(&mut self, change: &mut Change) {
        let mut more = 0.0;
        for (place, dish) in change.iter_mut() {
            let old = self.menu[*place];
            more += self.set(*place, *dish);
            *dish = old;
        }
        if more <= self.temperature * exponential(&mut self.rng) as f32 {
            change.iter().for_each(|&(place, _)| self.list_breaches(place));
        } else {
            change.iter().for_each(|&(place, dish)| _ = self.set(place, dish));
        }
    }

    /// A place of the same course, most often on a day that is near.
    fn other_place(&mut self, place: usize) -> usize {
        let problem = self.calendar.problem;
        let width = problem.rules.width();
        let day = (place / width) as u32;
        let reach = if self.rng.u8(..4) == 0 { problem.days } else { REACH as u32 };
        let other = self.rng.u32(day.saturating_sub(reach)..problem.days.min(day + reach + 1));
        let course = problem.course_at(place % width).1;
        other as usize * width + self.rng.u8(course.start as u8..course.end as u8) as usize
    }

    /// Notes one serving more, or one fewer.
    #[inline]
    pub(super) fn count(&mut self, dish: DishId, more: i64) {
        let entry = &mut self.entries[dish.index()];
        let earlier = entry.servings.min(entry.servings + more);
        entry.servings += more;
        self.merit[Aim::Gain] += more * gain(entry.fade, earlier as usize);
        self.merit[Aim::Savings] -= more * entry.cost;
        self.rescore(dish.index());
    }

    /// Puts `new` in the place, but leaves its servings to be counted. Returns the rise in the score.
    #[inline]
    pub(super) fn set(&mut self, place: usize, new: DishId) -> f32 {
        let old = self.menu[place];
        let kept = self.kept(new, place) - self.kept(old, place);
        self.merit[Aim::Kept] += kept;
        self.merit[Aim::Gain] -= self.loss(new, place) - self.loss(old, place);
        let mut more = self.score_of_neighbours(new, place)
            - self.score_of_neighbours(old, place)
            - self.rates[Aim::Kept as usize] * kept as f32;
        self.menu[place] = new;
        self.steps +=
            10 + self.sums.len() + self.entries[new.index()].gap.length().min(self.menu.len()) / 8;
        for (index, priced) in self.sums.iter().enumerate() {
            let amount = priced.sum.weights[new.index()] - priced.sum.weights[old.index()];
            if amount == 0 {
                continue;
            }
            for window in self.windows.at(place, index) {
                let (total, span) = self.windows.totals[window];
                let breach = |total| miss(span.distance(total) as f32 * priced.unit);
                more += self.weights[window] * (breach(total + amount) - breach(total));
                self.windows.totals[window].0 += amount;
                self.steps += 2;
            }
        }
        more
    }
}
