//! The one form in which the searches know quotas, gaps by tag, totals and pairs: bounds on a weighted sum
//! of the servings in some places.

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use crate::model::{Block, Dish, Gap, Interval, Problem};
use crate::solver::control::trial::Trial;
use crate::solver::numbers::{Progression, Span};

#[derive(Clone)]
pub(crate) struct Sum<W = Vec<i64>> {
    /// What one serving adds. Unless said otherwise they are by dish, and none is below zero.
    pub(crate) weights: W,
    /// No place adds more, or less than its negation.
    pub(crate) heaviest: i64,
    /// In the order of their first places, and of their last. Those that cross a seam come last.
    pub(crate) windows: Rc<[Window]>,
    /// The gap by tag that the windows state, if it binds.
    pub(crate) gap: Gap,
}

/// In these places, counted from 0, the sum lies within `span`.
#[derive(Clone)]
pub(crate) struct Window {
    pub(crate) places: Interval,
    pub(crate) span: Span,
}

impl Window {
    pub(crate) fn new(places: impl Into<Interval>, least: i64, most: i64) -> Self {
        Self { places: places.into(), span: Span { least, most } }
    }

    /// At most `most` within any gap.
    pub(crate) fn sliding(places: usize, gap: Gap, most: i64) -> impl Iterator<Item = Self> {
        gap.windows(places).map(move |places| Self::new(places, 0, most))
    }
}

impl Sum {
    /// All but the quotas that no menu could break.
    pub(crate) fn all(Trial { problem, stretch, .. }: Trial) -> Vec<Self> {
        let places = problem.places();
        let width = problem.rules.width();
        let mut sums = Vec::new();
        for (index, quota) in problem.rules.quotas.iter().enumerate() {
            let tagged = || {
                let has_tag = |(dish, _)| i64::from(problem.has_tag_of(index, dish));
                problem.dishes().map(has_tag).collect()
            };
            if quota.binds(places) {
                sums.push(Self::by_block(tagged(), quota.blocks(problem).into_iter(), width));
            }
            let gap = quota.gap(problem);
            if gap.binds() {
                let rest = if gap.per_cycle() == 0 {
                    places
                } else {
                    places.min(gap.rest(problem.last_tagged(index)))
                };
                let resting = (rest > 0).then(|| Window::new(0..rest, 0, 0));
                let windows = resting.into_iter().chain(Window::sliding(places, gap, 1)).collect();
                sums.push(Self { weights: tagged(), heaviest: 1, windows, gap });
            }
        }
        for (index, total) in problem.rules.totals.iter().enumerate() {
            if total.share.is_none() {
                sums.push(Self::by_block(
                    total.weights.to_vec(),
                    stretch.blocks(index, total),
                    width,
                ));
            }
            for weights in total.balances() {
                let weights = weights.into_iter().map(|weight| weight as i64).collect();
                sums.push(Self::balance(
                    weights,
                    total.blocks.iter().map(|block| block.days),
                    width,
                ));
            }
        }
        for pair in &problem.rules.pairs {
            let most = pair.most_needy(problem);
            let weights = problem.dishes().map(|(dish, _)| pair.weight(dish, most)).collect();
            sums.push(Self::balance(
                weights,
                (0..problem.days as usize).map(|day| (day..day + 1).into()),
                width,
            ));
        }
        sums
    }

    /// `None` if `budget` pays for any menu.
    pub(crate) fn of_budget(problem: &Problem, budget: i64) -> Option<Self> {
        // A dish that is over the budget by itself is never served.
        let cost = |dish: &Dish| Some(dish.cost.thousandths() as i64).filter(|&it| it <= budget);
        let weights: Vec<i64> = problem.dishes.iter().map(|it| cost(it).unwrap_or(0)).collect();
        let heaviest = weights.iter().copied().max()?;
        let windows = [Window::new(0..problem.places(), 0, budget)].into();
        let binds = heaviest * problem.places() as i64 > budget;
        binds.then_some(Self { weights, heaviest, windows, gap: Gap::NONE })
    }

    /// By place: the lightest and the heaviest weight that it may have. `domains` is by dish.
    pub(crate) fn reach(&self, domains: &[FixedBitSet]) -> Vec<Span> {
        let places = domains[0].len();
        let mut dishes: Vec<usize> =
            (0..domains.len()).filter(|&it| !domains[it].is_clear()).collect();
        dishes.sort_unstable_by_key(|&dish| self.weights[dish]);
        // By place: the weight of the first of these dishes that it may have.
        let first = |dishes: &mut dyn Iterator<Item = &usize>| {
            let mut firsts = vec![0; places];
            let mut seen = FixedBitSet::with_capacity(places);
            while !seen.is_full()
                && let Some(&dish) = dishes.next()
            {
                domains[dish]
                    .difference(&seen)
                    .for_each(|place| firsts[place] = self.weights[dish]);
                seen.union_with(&domains[dish]);
            }
            firsts
        };
        let ends = first(&mut dishes.iter()).into_iter().zip(first(&mut dishes.iter().rev()));
        ends.map(|(least, most)| Span { least, most }).collect()
    }

    /// Whether it is more than a count.
    pub(crate) fn is_weighted(&self) -> bool {
        self.heaviest > 1
    }

    /// That `weights` of either sign add up to at least 0 in each of the `blocks` of days. Every place has
    /// one dish, so raising all weights and the bound alike leaves no weight below zero.
    fn balance(weights: Vec<i64>, blocks: impl Iterator<Item = Interval>, width: usize) -> Self {
        let raise = -weights.iter().copied().fold(0, i64::min);
        let block = |days: Interval| Block {
            days,
            lacking: 0,
            min: raise * (days.len() * width) as i64,
            max: None,
            earlier: None,
        };
        Self::by_block(
            weights.into_iter().map(|weight| weight + raise).collect(),
            blocks.map(block),
            width,
        )
    }

    /// Divides by what the weights share, and cuts the bounds to about what the places can add up to,
    /// which bounds all later arithmetic.
    fn by_block(mut weights: Vec<i64>, blocks: impl Iterator<Item = Block>, width: usize) -> Self {
        let scale = Progression::through(weights.iter().copied().chain([0]));
        weights.iter_mut().for_each(|weight| *weight = scale.ticks_to(*weight));
        let heaviest = weights.iter().copied().max().unwrap_or(0);
        let window = |Block { days, min, max, .. }| {
            let places = days.times(width);
            let beyond = heaviest * places.len() as i64 + 1;
            Window::new(
                places,
                scale.ticks_past(min).min(beyond),
                max.map_or(beyond, |max| scale.ticks_to(max).min(beyond)),
            )
        };
        Self { windows: blocks.map(window).collect(), weights, heaviest, gap: Gap::NONE }
    }
}

impl<W> Sum<W> {
    /// Whether each window is one day of `width` places.
    pub(crate) fn is_daily(&self, width: usize) -> bool {
        self.windows.iter().all(|it| it.places.len() == width)
    }

    /// Whether some window runs across the seam of a cycle.
    pub(crate) fn has_seam(&self) -> bool {
        self.windows.last().is_some_and(|it| it.places.wrapped > 0)
    }

    /// The fewest windows that cover the places which are `wanted`, as far as any has them.
    pub(crate) fn cover(&self, wanted: impl Fn(usize) -> bool) -> Vec<&Window> {
        let mut cover = Vec::new();
        let mut covered = 0;
        let end = self.windows.last().map_or(0, |last| last.places.end);
        while let Some(place) = (covered..end).find(|&place| wanted(place)) {
            let begun = self.windows.partition_point(|it| it.places.start <= place);
            covered = match self.windows[..begun].last().filter(|it| it.places.contains(place)) {
                Some(latest) => cover.push_mut(latest).places.end,
                None => place + 1,
            };
        }
        cover
    }
}
