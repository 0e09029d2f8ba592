//! A few days as a calendar of their own, beside the days that are planned already.

use std::iter::repeat;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::model::{DishId, Interval, Outside, Problem, Streak, running_sums};
use crate::solver::calendar::rules::Calendar;
use crate::solver::linear::sums::{Sum, Window};
use crate::solver::numbers::Span;

/// How much a section may take of a sum that it shares with days which are yet to be planned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Allowance {
    /// As much as those get.
    Even,
    /// All that could leave a menu.
    Any,
}

/// The lightest and the heaviest weight that each place may have in one sum, added up over the places
/// before each.
pub(super) struct Reach {
    lightest: Vec<i64>,
    heaviest: Vec<i64>,
}

impl Reach {
    pub(super) fn of(sum: &Sum, whole: &Calendar) -> Self {
        let by_place = sum.reach(&whole.domains);
        Self {
            lightest: running_sums(by_place.iter().map(|it| it.least)),
            heaviest: running_sums(by_place.iter().map(|it| it.most)),
        }
    }

    /// Of those places of `window` that lie in `section`.
    fn over(&self, window: Interval, section: &Range<usize>) -> Span {
        let own = window.within(section).unwrap_or((0..0).into());
        let sum = |before: &[i64]| own.sum(&before[section.start..]) - before[section.start];
        Span { least: sum(&self.lightest), most: sum(&self.heaviest) }
    }
}

pub(super) struct Section<'a> {
    pub(super) whole: &'a Calendar<'a>,
    /// The first places, or all. What it has within the section does not count.
    pub(super) menu: &'a [DishId],
    pub(super) places: Range<usize>,
    pub(super) allowance: Allowance,
}

impl Section<'_> {
    /// The places outside it that have their dishes.
    fn fixed(&self) -> impl Iterator<Item = (usize, DishId)> {
        let all = self.menu.iter().copied().enumerate();
        all.filter(|(place, _)| !self.places.contains(place))
    }

    /// The first place that is yet to be planned, after the section.
    fn open(&self) -> usize {
        self.menu.len().max(self.places.end)
    }

    pub(super) fn problem(&self, has_aims: bool) -> Problem {
        let problem = self.whole.problem;
        let width = problem.rules.width();
        let mut servings = vec![0; problem.dishes.len()];
        self.fixed().for_each(|(_, dish)| servings[dish.index()] += 1);
        let earlier = self.menu[..self.places.start].iter();
        let streak = earlier
            .fold(Streak::before(problem), |streak, &dish| Some(Streak::after(streak, dish)));
        let outside = Outside { servings, streak, is_open: self.open() < self.whole.places() };
        problem.section(self.places.start / width..self.places.end / width, &outside, has_aims)
    }

    /// `problem` is its [own](Self::problem), and `reaches` is by sum. It is yet to be narrowed.
    pub(super) fn calendar<'b>(
        &self,
        problem: &'b Problem,
        budget: i64,
        reaches: &[Reach],
    ) -> Calendar<'b> {
        let Range { start, end } = self.places;
        let domain = |(dish, whole): (DishId, &FixedBitSet)| {
            let mut own = FixedBitSet::with_capacity(end - start);
            let is_affordable = problem.dish(dish).cost.thousandths() as i64 <= budget;
            if is_affordable && problem.dish(dish).max_servings > 0 {
                own.extend((start..end).filter(|&place| whole[place]).map(|place| place - start));
            }
            own
        };
        let dishes = problem.dishes().map(|it| it.0);
        let mut domains: Vec<FixedBitSet> = dishes.zip(&self.whole.domains).map(domain).collect();
        for (place, dish) in self.fixed() {
            let near = problem.gap(dish).around(place, self.whole.places()).within(&self.places);
            near.iter()
                .flat_map(|it| it.ranges())
                .for_each(|it| domains[dish.index()].remove_range(it));
        }
        let sums = self.whole.sums.iter().zip(reaches).map(|(sum, reach)| self.sum(sum, reach));
        self.whole.section(problem, self.places.clone(), domains, sums.collect())
    }

    /// The windows that reach into the section, each with what the other days leave of it.
    pub(super) fn sum(&self, sum: &Sum, reach: &Reach) -> Sum {
        let weight = |(place, dish): (usize, &DishId)| match self.places.contains(&place) {
            true => 0,
            false => sum.weights[dish.index()],
        };
        let fixed = self.menu.iter().enumerate().map(weight).chain(repeat(0));
        let fixed = running_sums(fixed.take(self.whole.places()));
        let open = self.open()..self.whole.places();
        let own = |&Window { places, span }: &Window| {
            let own = places.within(&self.places)?;
            let left = span.less(places.sum(&fixed));
            let span = self.allowance.of(
                left,
                reach.over(places, &self.places),
                reach.over(places, &open),
            );
            Some(Window { places: own, span })
        };
        let mut windows = Vec::from_iter(sum.windows.iter().filter_map(own));
        windows.sort_by_key(|window| window.places);
        windows.dedup_by(|later, first| {
            let is_same = later.places == first.places;
            first.span = if is_same { first.span.and(later.span) } else { first.span };
            is_same
        });
        Sum { weights: sum.weights.clone(), windows: windows.into(), ..*sum }
    }
}

impl Allowance {
    /// Of what is `left`, where the section can add up to `own`, and the open days to `later`.
    fn of(self, left: Span, own: Span, later: Span) -> Span {
        let any = Span { least: left.least - later.most, most: left.most - later.least };
        let span = match (self, later.width()) {
            (Self::Any, _) | (_, 0) => any,
            (Self::Even, _) => {
                // Both stand at the same point between their least and their most.
                let scaled =
                    |end: i64| i128::from(end - own.least - later.least) * i128::from(own.width());
                let both = i128::from(own.width() + later.width());
                let least = own.least + scaled(left.least).div_euclid(both) as i64;
                let most = own.least - (-scaled(left.most)).div_euclid(both) as i64;
                any.and(Span { least, most })
            }
        };
        // Ends far beyond what it can add up to would only threaten the arithmetic.
        Span { least: span.least.clamp(0, own.most + 1), most: span.most.clamp(-1, own.most + 1) }
    }
}
