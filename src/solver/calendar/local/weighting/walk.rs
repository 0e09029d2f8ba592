//! A menu that may break rules, with all that scores a change to it.

use std::mem::take;
use std::rc::Rc;

use fastrand::Rng;

use super::tables::{DishState, Offering, PricedSum, offerings, priced, rates};
use super::trays::TrayOffering;
use super::{BREADTH, FEASIBILITY_TEMPERATURE, HOTTEST, LIGHTEST, PACE, SAFETY_MARGIN};
use crate::model::{DishId, Gap};
use crate::solver::calendar::families::gain;
use crate::solver::calendar::local::windows::RunningTotals;
use crate::solver::calendar::rules::Calendar;
use crate::solver::calendar::schedule::{DayTrays, Standing};
use crate::solver::counting::servings::limits;
use crate::solver::numbers::Worth;
use crate::solver::order::{Change, exponential};
use crate::solver::outcome::merit::{Aim, Merit};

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

/// Invariant: every place has a dish that it allows, and every broken rule is in `breaches`.
pub(super) struct Walk<'a> {
    pub(super) calendar: &'a Calendar<'a>,
    pub(super) menu: Vec<DishId>,
    /// At most that of the menu.
    pub(super) merit: Merit,
    pub(super) sums: Vec<PricedSum<'a>>,
    pub(super) windows: RunningTotals,
    /// By window.
    pub(super) weights: Vec<f32>,
    /// By [position](Self::position).
    pub(super) is_listed: Vec<bool>,
    pub(super) breaches: Vec<Breach>,
    /// By dish.
    pub(super) entries: Vec<DishState>,
    /// By dish: the score of one more serving, wherever it is. Less is better.
    pub(super) scores: Vec<f32>,
    pub(super) offerings: Vec<Offering>,
    /// By day, if it has any.
    pub(super) trays: Vec<Option<Rc<TrayOffering>>>,
    /// Whether a visit to such a day changes all of it.
    pub(super) moves_days: bool,
    /// Of any dish.
    pub(super) widest_gap: Gap,
    /// Whether the aims count yet.
    pub(super) has_aims: bool,
    /// By aim: what one of it is worth in a score once they do.
    full_rates: [f32; 3],
    /// The same now.
    pub(super) rates: [f32; 3],
    /// The least gain and cost of any serving, which scores leave out.
    pub(super) least: Worth,
    pub(super) temperature: f32,
    next_place: usize,
    pub(super) rng: Rng,
    /// Random numbers of mean 1, of which a visit takes a sample.
    pub(super) noise: Vec<f32>,
    /// Room for the moves.
    pub(super) scratch: Vec<f32>,
    pub(super) change: Change,
    pub(super) steps: usize,
}

impl<'a> Walk<'a> {
    pub(super) fn bytes(calendar: &Calendar) -> usize {
        let problem = calendar.problem;
        let members = problem.rules.courses.iter().map(|it| it.dishes.count_ones(..) + 1).sum();
        let dishes = problem.dishes.len().max(members);
        (dishes * 4 + calendar.places() * 40) * (calendar.sums.len() + 2) + dishes * 80
    }

    /// `dishes` are those worth cooking. It starts from the first that there is of the draft, the best
    /// menu, the calendar's menu, and any dishes.
    pub(super) fn new(calendar: &'a Calendar, dishes: &[DishId], standing: &Standing) -> Self {
        let problem = calendar.problem;
        let mut rng = problem.rng();
        let start = standing.draft.as_deref().or(standing.menu.as_deref()).or(calendar.start);
        let first_dish = |place: usize| {
            let any = &dishes[rng.u32(..dishes.len() as u32) as usize..];
            let given = start
                .map(|menu| menu[place])
                .into_iter()
                .chain(problem.keepers().at(place).iter().copied());
            let mut all = given.chain(any.iter().chain(dishes).copied());
            all.find(|dish| calendar.domains[dish.index()][place]).expect("a place has a dish")
        };
        let menu: Vec<DishId> = (0..calendar.places()).map(first_dish).collect();

        let entry = |(id, dish)| DishState {
            gap: problem.gap(id),
            fade: problem.fade(id),
            cost: problem.dish(id).cost.thousandths() as i64,
            limits: limits(dish),
            servings: 0,
            weight: LIGHTEST,
            price: 0.0,
        };
        let mut entries: Vec<DishState> = problem.dishes().map(entry).collect();
        menu.iter().for_each(|dish| entries[dish.index()].servings += 1);
        let sums = priced(calendar, standing.budget, dishes);
        let windows = RunningTotals::of(sums.iter().map(|it| &*it.sum), &menu);
        let (full_rates, least) = rates(calendar, dishes, &entries);
        let mut walk = Self {
            calendar,
            merit: Merit::of(problem, &menu),
            weights: vec![LIGHTEST; windows.totals.len()],
            is_listed: vec![false; windows.totals.len() + menu.len() + entries.len()],
            breaches: Vec::new(),
            scores: vec![0.0; entries.len()],
            offerings: offerings(calendar, dishes, &sums),
            trays: vec![None; problem.days as usize],
            moves_days: false,
            widest_gap: entries.iter().map(|it| it.gap).max().unwrap_or(Gap::NONE),
            full_rates,
            rates: [0.0; 3],
            least,
            temperature: 0.0,
            next_place: 0,
            noise: (0..4 * BREADTH).map(|_| exponential(&mut rng) as f32).collect(),
            scratch: Vec::new(),
            change: Vec::new(),
            steps: 0,
            menu,
            sums,
            windows,
            entries,
            rng,
            has_aims: false,
        };
        walk.merit[Aim::Kept] = (0..walk.menu.len()).map(|it| walk.kept(walk.menu[it], it)).sum();
        (0..walk.menu.len()).for_each(|place| walk.list_breaches(place));
        problem.dishes().for_each(|(dish, _)| walk.list_servings(dish));
        // An edit that looked only at the rules would change more than it must.
        if problem.is_edit() || standing.draft.is_some() {
            walk.take_aim();
        }
        walk
    }

    /// From now on it has these `trays` for their days.
    pub(super) fn take_trays(&mut self, trays: &[DayTrays]) {
        let width = self.calendar.problem.rules.width();
        for own in trays {
            let offering = Rc::new(TrayOffering::of(own, &self.sums, width));
            own.days.iter().for_each(|&day| self.trays[day] = Some(Rc::clone(&offering)));
            self.steps += own.dishes.len() * (8 + self.sums.len() / 4);
            while self.noise.len() < 2 * own.dishes.len() / width {
                self.noise.push(exponential(&mut self.rng) as f32);
            }
        }
    }

    pub(super) fn take_steps(&mut self) -> usize {
        take(&mut self.steps)
    }

    /// From now on the aims count.
    pub(super) fn take_aim(&mut self) {
        self.has_aims = true;
        self.rates = self.full_rates;
        self.begin_pass(HOTTEST as f32);
    }

    /// Lets the weights sink, and moves each price toward the one at which its sum is just met.
    pub(super) fn begin_pass(&mut self, temperature: f32) {
        self.temperature = if self.has_aims { temperature } else { FEASIBILITY_TEMPERATURE };
        let of_dishes = self.entries.iter_mut().map(|entry| &mut entry.weight);
        self.weights.iter_mut().chain(of_dishes).for_each(|it| *it += PACE * (LIGHTEST - *it));
        self.entries.iter_mut().for_each(|entry| entry.price = 0.0);
        let priced = if self.has_aims { &mut self.sums[..] } else { &mut [] };
        for PricedSum { sum, unit, span, price, .. } in priced {
            let total: i64 = self.menu.iter().map(|dish| sum.weights[dish.index()]).sum();
            let pace = PACE * (price.abs() + temperature);
            let change = |end: i64, margin: f32| {
                pace * ((total - end) as f32 * *unit + margin).clamp(-1.0, 1.0)
            };
            let too_much = price.max(0.0) + change(span.most, SAFETY_MARGIN);
            let too_little = price.min(0.0) + change(span.least, -SAFETY_MARGIN);
            *price = (too_much.max(0.0) + too_little.min(0.0)).clamp(-HEAVIEST, HEAVIEST);
            if *price != 0.0 {
                let amounts = self.entries.iter_mut().zip(&sum.weights);
                amounts.for_each(|(entry, &amount)| entry.price += *price * *unit * amount as f32);
            }
        }
        (0..self.entries.len()).for_each(|dish| self.rescore(dish));
        self.steps += (self.entries.len() + self.menu.len()) * (4 + self.sums.len() / 2);
    }

    /// The places that one visit changes.
    pub(super) fn stride(&self) -> usize {
        if self.moves_days { self.calendar.problem.rules.width() } else { 1 }
    }

    /// Visits the next place of the pass, once the aims count.
    pub(super) fn visit_next(&mut self) {
        if self.has_aims {
            self.next_place = (self.next_place + self.stride()) % self.menu.len();
            self.visit(self.next_place);
        }
    }

    /// Works out the score of one more serving of a dish.
    #[inline]
    pub(super) fn rescore(&mut self, dish: usize) {
        let DishState { fade, cost, limits, servings, weight, price, .. } = self.entries[dish];
        let outside = limits.distance(servings + 1) - limits.distance(servings);
        let more_gain = gain(fade, servings as usize) - self.least.gain;
        self.scores[dish] = price
            + weight * outside as f32
            + self.rates[Aim::Savings as usize] * (cost - self.least.cost) as f32
            - self.rates[Aim::Gain as usize] * more_gain as f32;
    }

    /// The other places within its gap that have `dish`.
    #[inline]
    pub(super) fn repeats(&self, dish: DishId, place: usize) -> u16 {
        let around = self.entries[dish.index()].gap.around(place, self.menu.len());
        around.count(&self.menu, &dish) - u16::from(self.menu[place] == dish)
    }

    #[inline]
    pub(super) fn kept(&self, dish: DishId, place: usize) -> i64 {
        self.calendar.problem.keepers().keeps(dish, place).into()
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
    pub(super) fn position(&self, breach: Breach) -> usize {
        match breach {
            Breach::Window(_, window) => window,
            Breach::Repeat(place) => self.weights.len() + place,
            Breach::Servings(dish) => self.weights.len() + self.menu.len() + dish.index(),
        }
    }
}
