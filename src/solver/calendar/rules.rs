//! A calendar as every search sees it: the [sums](Sum), and the places that are left to each dish.

use std::collections::BTreeMap;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::model::{DishId, Problem};
use crate::solver::control::meter::{Halt, Meter};
use crate::solver::control::trial::Trial;
use crate::solver::control::witness::Witness;
use crate::solver::linear::sums::{Sum, Window};
use crate::solver::numbers::Span;

#[derive(Clone)]
pub(crate) struct Calendar<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) sums: Vec<Sum>,
    /// A menu that the local search starts from. It may break any rule.
    pub(crate) start: Option<&'a [DishId]>,
    /// By dish, counted from 0. No menu has it in another place.
    pub(crate) domains: Vec<FixedBitSet>,
    /// By place: a number that it shares with those in which the day rules allow the same dishes.
    alike: Vec<usize>,
    /// The places that have only one dish left.
    pub(crate) locks: FixedBitSet,
    pub(crate) witness: Witness<Vec<DishId>>,
    /// The days of each total's blocks.
    pub(crate) periods: Vec<u32>,
    /// At the most, with what a search builds for each dish.
    pub(crate) bytes: usize,
}

impl<'a> Calendar<'a> {
    /// Its own error is a place that is left with no dish.
    pub(crate) fn of(
        trial: Trial<'a>,
        budget: i64,
        witness: Witness<Vec<DishId>>,
        meter: &mut Meter,
    ) -> Result<Result<Self, usize>, Halt> {
        let problem = trial.problem;
        let places = problem.places();
        let count = problem.dishes.len();
        let rules = &problem.rules;
        let shares = rules.totals.iter().filter(|total| total.share.is_some()).count();
        let bytes = bytes(
            problem,
            2 * rules.quotas.len() + rules.totals.len() + shares + rules.pairs.len(),
        );
        meter.hold(bytes)?;
        let mut domains = vec![FixedBitSet::with_capacity(places); count];
        // A placeholder price would put all the others below what floating point can follow.
        let is_affordable = |dish| problem.dish(dish).cost.thousandths() as i64 <= budget;
        for (dish, _) in
            problem.dishes().filter(|&(it, _)| problem.most_servings(it) > 0 && is_affordable(it))
        {
            domains[dish.index()].insert_range(problem.rest(dish)..);
        }
        let mut firsts = BTreeMap::new();
        let mut alike = Vec::new();
        for place in 0..places {
            meter.spend(count / 4 + problem.rules.day_rules.len() * (1 + count / 1024))?;
            let mut allowed = problem.dishes_at(place);
            allowed.zeroes().for_each(|dish| domains[dish].remove(place));
            // A course's places are alike, whether or not they may stay empty.
            problem.filler().inspect(|filler| allowed.remove(filler.index()));
            let keeps_empty =
                problem.filler().is_some_and(|filler| problem.keepers().keeps(filler, place));
            let kind = (problem.course_at(place).0, allowed, keeps_empty);
            alike.push(*firsts.entry(kind).or_insert(place));
        }
        let mut calendar = Self {
            problem,
            sums: Sum::all(trial),
            domains,
            alike,
            locks: FixedBitSet::new(),
            start: None,
            witness,
            periods: rules.totals.iter().filter_map(|total| total.per_days).collect(),
            bytes,
        };
        let void_place = calendar.narrow(meter)?;
        calendar.witness.survives("the narrowing of places", |known| calendar.allows(known));
        Ok(void_place.map_or(Ok(calendar), Err))
    }

    /// Takes from the places what the rules leave no room for. Returns a place that has no dish then.
    pub(crate) fn narrow(&mut self, meter: &mut Meter) -> Result<Option<usize>, Halt> {
        let mut before = usize::MAX;
        while self.choices() < before {
            before = self.choices();
            if let Some(place) = self.part_from_locks() {
                return Ok(Some(place));
            }
            for sum in &self.sums {
                propagate(sum, &mut self.domains, meter)?;
            }
            meter.spend(self.places() + self.domains.len() * (4 + self.places() / 64))?;
        }
        Ok(None)
    }

    /// Of some of its `places`, whose own are `problem`, `domains` and `sums`. It is yet to be narrowed.
    pub(crate) fn section<'b>(
        &self,
        problem: &'b Problem,
        places: Range<usize>,
        domains: Vec<FixedBitSet>,
        sums: Vec<Sum>,
    ) -> Calendar<'b> {
        Calendar {
            problem,
            bytes: bytes(problem, sums.len()),
            sums,
            start: None,
            domains,
            alike: self.alike[places].to_vec(),
            locks: FixedBitSet::new(),
            witness: Witness::NONE,
            periods: self.periods.clone(),
        }
    }

    pub(crate) fn places(&self) -> usize {
        self.alike.len()
    }

    /// The same for the places in which the day rules allow the same dishes.
    pub(crate) fn alike(&self, place: usize) -> usize {
        self.alike[place]
    }

    /// Whether each dish of `menu` stands in a place that is left to it.
    pub(crate) fn allows(&self, menu: &[DishId]) -> bool {
        menu.iter().enumerate().all(|(place, dish)| self.domains[dish.index()][place])
    }

    /// With only these dishes left to the places that they name. It is yet to be narrowed.
    pub(crate) fn with_only(&self, choices: &[(usize, DishId)]) -> Self {
        let places: FixedBitSet = choices.iter().map(|it| it.0).collect();
        let mut part = Self { start: None, witness: Witness::NONE, ..self.clone() };
        part.domains.iter_mut().for_each(|domain| domain.difference_with(&places));
        choices.iter().for_each(|&(place, dish)| part.domains[dish.index()].insert(place));
        part
    }

    /// Within each block of `length` places, those in which the day rules allow the same dishes.
    pub(crate) fn cells(&self, length: usize) -> Vec<Vec<usize>> {
        let key = |place: &usize| (place / length, self.alike[*place]);
        let mut places = Vec::from_iter(0..self.places());
        places.sort_by_key(key);
        places.chunk_by(|a, b| key(a) == key(b)).map(<[usize]>::to_vec).collect()
    }

    fn choices(&self) -> usize {
        self.domains.iter().map(|places| places.count_ones(..)).sum()
    }

    /// Takes a place's only dish off the places around it. Returns a place that has none.
    fn part_from_locks(&mut self) -> Option<usize> {
        let places = self.places();
        let [mut once, mut twice] = [(); 2].map(|()| FixedBitSet::with_capacity(places));
        for domain in &self.domains {
            let words = once.as_mut_slice().iter_mut().zip(twice.as_mut_slice());
            for ((once, twice), own) in words.zip(domain.as_slice()) {
                *twice |= *once & own;
                *once |= own;
            }
        }
        self.locks = &once ^ &twice;
        for (dish, domain) in self.domains.iter_mut().enumerate() {
            let gap = self.problem.gap(DishId::from_index(dish));
            for place in Vec::from_iter(domain.intersection(&self.locks)) {
                let is_left = domain[place];
                gap.around(place, places)
                    .ranges()
                    .into_iter()
                    .for_each(|near| domain.remove_range(near));
                domain.set(place, is_left);
            }
        }
        once.zeroes().next()
    }
}

fn bytes(problem: &Problem, sums: usize) -> usize {
    let places = problem.places();
    problem.dishes.len() * (places / 4 + 300 + 8 * sums) + 80 * places * sums
}

/// Takes from each place the dishes that would break a window, whatever its other places have.
fn propagate(sum: &Sum, domains: &mut [FixedBitSet], meter: &mut Meter) -> Result<(), Halt> {
    let places = domains[0].len();
    let weights = &sum.weights;
    meter.spend(places + domains.len() * (6 + places / 64))?;
    let reach = sum.reach(domains);
    let mut allowed = reach.clone();
    for Window { places, span } in sum.windows.iter() {
        meter.spend(places.len())?;
        let low: i64 = places.iter().map(|place| reach[place].least).sum();
        let high: i64 = places.iter().map(|place| reach[place].most).sum();
        for place in places.iter() {
            let least = span.least - high + reach[place].most;
            let most = span.most - low + reach[place].least;
            allowed[place] = allowed[place].and(Span { least, most });
        }
    }
    for (place, span) in allowed.into_iter().enumerate() {
        if span != reach[place] {
            meter.spend(domains.len() / 2)?;
            let outside = domains.iter_mut().zip(weights).filter(|it| span.distance(*it.1) > 0);
            outside.for_each(|(domain, _)| domain.remove(place));
        }
    }
    Ok(())
}
