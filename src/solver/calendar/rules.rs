//! A calendar as every search sees it: the [sums](Sum), and the days that are left to each dish.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::model::{DishId, Problem};
use crate::solver::knapsack::Span;
use crate::solver::meter::{Halt, Meter};
use crate::solver::sums::{Sum, Window};
use crate::solver::witness::Witness;

#[derive(Clone)]
pub(crate) struct Calendar<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) sums: Vec<Sum>,
    /// By dish, counted from 0. No menu has it on another day.
    pub(crate) domains: Vec<FixedBitSet>,
    /// By day: the first day on which the day rules allow the same dishes.
    alike: Vec<usize>,
    /// The days that have only one dish left.
    pub(crate) locks: FixedBitSet,
    /// The menu that the local search is to stay near, if any.
    pub(crate) previous: &'a [Option<DishId>],
    pub(crate) witness: Witness<&'a [DishId]>,
}

impl<'a> Calendar<'a> {
    /// Its own error is a day that is left with no dish.
    pub(crate) fn of(
        problem: &'a Problem,
        budget: i64,
        witness: Witness<&'a [DishId]>,
        meter: &mut Meter,
    ) -> Result<Result<Self, usize>, Halt> {
        let (days, count) = (problem.places(), problem.dishes.len());
        meter.hold(Self::bytes(problem))?;
        let mut domains = vec![FixedBitSet::with_capacity(days); count];
        // A placeholder price would put all the others below what floating point can follow.
        let is_affordable = |dish| problem.dish(dish).cost.thousandths() as i64 <= budget;
        for (dish, _) in
            problem.dishes().filter(|&(it, _)| problem.most_servings(it) > 0 && is_affordable(it))
        {
            domains[dish.index()].insert_range(problem.rest(dish)..);
        }
        let (mut firsts, mut alike) = (BTreeMap::new(), Vec::new());
        for day in 0..days {
            meter.spend(count / 4 + problem.rules.day_rules.len() * (1 + count / 1024))?;
            let mut allowed = problem.dishes_at(day);
            allowed.zeroes().for_each(|dish| domains[dish].remove(day));
            // A course's places are alike, whether or not they may stay empty.
            problem.filler().inspect(|filler| allowed.remove(filler.index()));
            alike.push(*firsts.entry((problem.course_at(day).0, allowed)).or_insert(day));
        }
        let mut calendar = Self {
            problem,
            sums: Sum::all(problem),
            domains,
            alike,
            locks: FixedBitSet::new(),
            previous: &[],
            witness,
        };
        let void_day = calendar.narrow(meter)?;
        witness.survives("the narrowing of days", |known| {
            known.iter().enumerate().all(|(day, dish)| calendar.domains[dish.index()][day])
        });
        Ok(void_day.map_or(Ok(calendar), Err))
    }

    /// Takes from the days what the rules leave no room for. Returns a day that has no dish then.
    pub(crate) fn narrow(&mut self, meter: &mut Meter) -> Result<Option<usize>, Halt> {
        let mut before = usize::MAX;
        while self.choices() < before {
            before = self.choices();
            if let Some(day) = self.part_from_locks() {
                return Ok(Some(day));
            }
            for sum in &self.sums {
                propagate(sum, &mut self.domains, meter)?;
            }
            meter.spend(self.days() + self.domains.len() * (4 + self.days() / 64))?;
        }
        Ok(None)
    }

    /// Whether the previous menu has this dish on this day, in any place of the same course.
    #[inline]
    pub(crate) fn keeps(&self, dish: DishId, day: usize) -> bool {
        self.previous.get(self.problem.course_at(day).1).is_some_and(|it| it.contains(&Some(dish)))
    }

    /// At the most, with what a search builds for each dish.
    pub(crate) fn bytes(problem: &Problem) -> usize {
        let (days, sums) =
            (problem.places(), 2 * problem.rules.quotas.len() + problem.rules.totals.len());
        problem.dishes.len() * (days / 4 + 300 + 8 * sums) + 80 * days * sums
    }

    pub(crate) fn days(&self) -> usize {
        self.alike.len()
    }

    /// Within each stretch of so many days, those on which the day rules allow the same dishes.
    pub(crate) fn cells(&self, length: usize) -> Vec<Vec<usize>> {
        let (key, mut days) =
            (|day: &usize| (day / length, self.alike[*day]), Vec::from_iter(0..self.days()));
        days.sort_by_key(key);
        days.chunk_by(|a, b| key(a) == key(b)).map(<[usize]>::to_vec).collect()
    }

    fn choices(&self) -> usize {
        self.domains.iter().map(|days| days.count_ones(..)).sum()
    }

    /// Takes a day's only dish off the days around it. Returns a day that has none.
    fn part_from_locks(&mut self) -> Option<usize> {
        let days = self.days();
        let [mut once, mut twice] = [(); 2].map(|()| FixedBitSet::with_capacity(days));
        for domain in &self.domains {
            let words = once.as_mut_slice().iter_mut().zip(twice.as_mut_slice());
            for ((once, twice), own) in words.zip(domain.as_slice()) {
                (*once, *twice) = (*once | own, *twice | *once & own);
            }
        }
        self.locks = &once ^ &twice;
        for (dish, domain) in self.domains.iter_mut().enumerate() {
            let gap = self.problem.gap(DishId::from_index(dish));
            for day in Vec::from_iter(domain.intersection(&self.locks)) {
                domain.remove_range(gap.before(day)..day);
                domain.remove_range(day + 1..days.min(gap.after(day)));
            }
        }
        once.zeroes().next()
    }
}

/// Takes from each day the dishes that would break a window, whatever its other days have.
fn propagate(sum: &Sum, domains: &mut [FixedBitSet], meter: &mut Meter) -> Result<(), Halt> {
    let (days, weights) = (domains[0].len(), &sum.weights);
    meter.spend(days + domains.len() * (6 + days / 64))?;
    let mut dishes: Vec<usize> = (0..domains.len()).collect();
    dishes.sort_unstable_by_key(|&dish| weights[dish]);
    // By day: the weight of the first of these dishes that it may have.
    let first = |dishes: &mut dyn Iterator<Item = &usize>| {
        let (mut firsts, mut seen) = (vec![0; days], FixedBitSet::with_capacity(days));
        while let Some(&dish) = dishes.next().filter(|_| !seen.is_full()) {
            domains[dish].difference(&seen).for_each(|day| firsts[day] = weights[dish]);
            seen.union_with(&domains[dish]);
        }
        firsts
    };
    let (lows, highs) = (first(&mut dishes.iter()), first(&mut dishes.iter().rev()));
    let mut allowed: Vec<Span> =
        lows.iter().zip(&highs).map(|(&least, &most)| Span { least, most }).collect();
    for Window { days, span } in sum.windows.iter() {
        meter.spend(days.len())?;
        let [low, high] = [&lows, &highs].map(|ends| ends[days.clone()].iter().sum::<i64>());
        for day in days.clone() {
            let (least, most) = (span.least - high + highs[day], span.most - low + lows[day]);
            allowed[day] = allowed[day].and(Span { least, most });
        }
    }
    for (day, span) in allowed.into_iter().enumerate() {
        if span.least > lows[day] || span.most < highs[day] {
            meter.spend(domains.len() / 2)?;
            let outside = domains.iter_mut().zip(weights).filter(|it| span.distance(*it.1) > 0);
            outside.for_each(|(domain, _)| domain.remove(day));
        }
    }
    Ok(())
}
