//! The two moves on whole days: the best tray for a day, and an exchange with another day.
//!
//! Under narrow daily totals, hardly any change of one dish keeps a day valid. A tray always does.

use std::mem::take;

use super::moves::miss;
use super::tables::PricedSum;
use super::walk::Walk;
use crate::model::DishId;
use crate::solver::calendar::schedule::DayTrays;

/// The trays of one kind of day, laid out for a move.
pub(super) struct TrayOffering {
    /// By place of a day, and then by tray.
    dishes: Vec<Vec<DishId>>,
    /// Those that any tray has.
    members: Vec<DishId>,
    /// For each sum that joins days: its position, and each tray's amount.
    amounts: Vec<(usize, Vec<f32>)>,
}

impl TrayOffering {
    pub(super) fn of(trays: &DayTrays, sums: &[PricedSum], width: usize) -> Self {
        let at = |offset: usize| trays.dishes[offset..].iter().step_by(width).copied().collect();
        let mut members = trays.dishes.clone();
        members.sort_unstable();
        members.dedup();
        let amounts = |(index, priced): (usize, &PricedSum)| {
            let amount =
                |tray: &[DishId]| tray.iter().map(|it| priced.sum.weights[it.index()]).sum::<i64>();
            (index, trays.dishes.chunks(width).map(|tray| amount(tray) as f32).collect())
        };
        let joining = sums.iter().enumerate().filter(|it| !it.1.sum.is_daily(width));
        Self {
            dishes: (0..width).map(at).collect(),
            members,
            amounts: joining.map(amounts).collect(),
        }
    }
}

impl Walk<'_> {
    /// Gives the day the tray with the least score, less a random number for the temperature, unless
    /// its own dishes score less.
    pub(super) fn replace_day(&mut self, day: usize, offering: &TrayOffering) {
        let width = offering.dishes.len();
        let places = day * width..(day + 1) * width;
        let old = self.menu[places.clone()].to_vec();
        old.iter().for_each(|&dish| self.count(dish, -1));
        let (tray, bonus) = self.best_tray(day, offering);
        let new = Vec::from_iter(offering.dishes.iter().map(|dishes| dishes[tray]));
        let is_allowed = places
            .clone()
            .zip(&new)
            .all(|(place, dish)| self.calendar.domains[dish.index()][place]);
        if is_allowed && new != old {
            let score =
                |dishes: &[DishId]| dishes.iter().map(|it| self.scores[it.index()]).sum::<f32>();
            let mut more = score(&new) - score(&old);
            places.clone().zip(&new).for_each(|(place, &dish)| more += self.set(place, dish));
            if more > bonus {
                places.clone().zip(&old).for_each(|(place, &dish)| _ = self.set(place, dish));
            }
        }
        places.clone().for_each(|place| self.count(self.menu[place], 1));
        if self.menu[places.clone()] != old {
            for (place, dish) in places.zip(old) {
                self.list_breaches(place);
                self.list_servings(dish);
                self.list_servings(self.menu[place]);
            }
        }
    }

    /// Its position, and what the temperature has taken off its score.
    fn best_tray(&mut self, day: usize, offering: &TrayOffering) -> (usize, f32) {
        let width = offering.dishes.len();
        let own = day * width..(day + 1) * width;
        let of_dishes = self.scores_on(day, offering);
        let all = offering.dishes[0].len();
        let count = all.min(self.noise.len() / 2);
        let first = self.rng.u32(..=(all - count) as u32) as usize;
        let noise =
            &self.noise[self.rng.u32(..(self.noise.len() - count) as u32) as usize..][..count];
        let mut scores = take(&mut self.scratch);
        scores.clear();
        scores.extend(noise.iter().map(|noise| -self.temperature * noise));
        for dishes in &offering.dishes {
            scores
                .iter_mut()
                .zip(&dishes[first..])
                .for_each(|(score, dish)| *score += of_dishes[dish.index()]);
        }
        let mut passes = 2 * width + 2;
        for (sum, amounts) in &offering.amounts {
            let priced = &self.sums[*sum];
            let had: i64 =
                self.menu[own.clone()].iter().map(|it| priced.sum.weights[it.index()]).sum();
            for window in self.windows.at(own.start, *sum) {
                let (total, span) = self.windows.totals[window];
                let [least, most] = [span.least, span.most].map(|end| (end - total + had) as f32);
                let weight = self.weights[window];
                for (score, &amount) in scores.iter_mut().zip(&amounts[first..]) {
                    *score += weight * miss((least - amount).max(amount - most) * priced.unit);
                }
                passes += 1;
            }
        }
        let least =
            scores.iter().fold(f32::INFINITY, |least, &it| if it < least { it } else { least });
        let best = scores.iter().position(|&it| it == least).unwrap_or(0);
        self.steps += 50 + passes * count / 10 + offering.members.len() + of_dishes.len() / 16;
        self.scratch = scores;
        (first + best, self.temperature * noise[best])
    }

    /// By dish: the score of one more serving on this day, with its gap.
    fn scores_on(&self, day: usize, offering: &TrayOffering) -> Vec<f32> {
        let width = offering.dishes.len();
        let own = day * width..(day + 1) * width;
        let mut scores = self.scores.clone();
        for place in
            self.widest_gap.around(own.start, self.menu.len()).iter().filter(|it| !own.contains(it))
        {
            let dish = self.menu[place].index();
            if self.entries[dish].gap.around(place, self.menu.len()).contains(own.start) {
                scores[dish] += self.entries[dish].weight;
            }
        }
        for dish in &offering.members {
            if !self.calendar.domains[dish.index()].contains_any_in_range(own.clone()) {
                scores[dish.index()] = f32::INFINITY;
            }
        }
        scores
    }

    /// Tries an exchange with another day, by Metropolis's rule.
    pub(super) fn exchange_days(&mut self, day: usize) {
        let problem = self.calendar.problem;
        let width = problem.rules.width();
        let other = self.rng.u32(..problem.days) as usize;
        let mut change = take(&mut self.change);
        change.clear();
        for (own, others) in (day * width..(day + 1) * width).zip(other * width..) {
            change.extend([(own, self.menu[others]), (others, self.menu[own])]);
        }
        self.steps += 4 * width;
        if other != day
            && change.iter().all(|&(place, dish)| self.calendar.domains[dish.index()][place])
        {
            self.try_change(&mut change);
        }
        self.change = change;
    }
}
