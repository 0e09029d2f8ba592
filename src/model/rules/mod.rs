//! The rules that every menu keeps, and what they mean for the number of servings.
//! `docs/algorithm.md` has the reasons.

mod calendar;
mod courses;
mod gap;
mod history;
mod pairs;
mod quotas;
mod share;
mod totals;

use std::collections::HashMap;

pub(crate) use self::calendar::{Block, DayRule};
pub(crate) use self::courses::Course;
pub(crate) use self::gap::Gap;
pub(super) use self::gap::{GapSource, OwnGap};
pub(crate) use self::history::History;
pub(crate) use self::pairs::Pair;
pub(crate) use self::quotas::{Quota, QuotaBits};
pub(crate) use self::share::Share;
pub(crate) use self::totals::Total;
pub(super) use self::totals::{SOFT_ADVICE, costs};

use crate::model::problem::Problem;
use crate::model::refusal::Location;
use crate::model::values::{Count, DishId, Phrase};

/// The lists that go by dish are empty where they would say nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    /// The request's gap, if it was given.
    pub(super) shared_gap: Option<u32>,
    /// By dish: the gap that replaces that one.
    pub(super) own_gaps: Vec<Option<OwnGap>>,
    /// The least of any dish.
    pub(crate) min_gap: u32,
    /// If the gaps differ: a dish whose own gap is a cause of that.
    pub(super) odd_gap: Option<DishId>,
    pub(crate) courses: Vec<Course>,
    pub(crate) quotas: Vec<Quota>,
    /// By dish: a bit for each quota that counts it.
    pub(super) counts_for: Vec<QuotaBits>,
    pub(crate) totals: Vec<Total>,
    /// By dish: a number that it shares with those that weigh the same in every total and pair.
    pub(super) weighs_like: Vec<u16>,
    pub(crate) day_rules: Vec<DayRule>,
    pub(crate) pairs: Vec<Pair>,
    /// The days after which the plan repeats.
    pub(crate) cycle: Option<u32>,
    /// Whether a quota's minimum is rounded down in a block with closed days, and not up.
    pub(super) rounds_down: bool,
}

impl Rules {
    pub(crate) const NONE: Self = Self {
        min_gap: 1,
        shared_gap: None,
        own_gaps: Vec::new(),
        odd_gap: None,
        courses: Vec::new(),
        quotas: Vec::new(),
        counts_for: Vec::new(),
        totals: Vec::new(),
        weighs_like: Vec::new(),
        day_rules: Vec::new(),
        pairs: Vec::new(),
        cycle: None,
        rounds_down: false,
    };

    /// Of a dish that has none of its own.
    pub(super) fn usual_gap(&self) -> u32 {
        self.shared_gap.unwrap_or(if self.courses.is_empty() { 1 } else { 2 })
    }

    fn own_gap(&self, dish: usize) -> Option<OwnGap> {
        self.own_gaps.get(dish).copied().flatten()
    }

    /// Whether the request, a course or the dish at this index states its gap.
    pub(super) fn is_gap_stated(&self, dish: usize) -> bool {
        self.shared_gap.is_some()
            || self.own_gap(dish).is_some_and(|it| it.source != GapSource::SmallCourse)
    }

    pub(super) fn gap_of(&self, days: u32) -> Gap {
        let gap = Gap::new(days, self.width());
        self.cycle.map_or(gap, |cycle| gap.in_cycle(cycle))
    }

    /// Works out the least gap, and whether all dishes have it.
    pub(super) fn compare_gaps(&mut self) {
        let usual = self.usual_gap();
        let gaps = self.own_gaps.iter().map(|own| own.map_or(usual, |it| it.days));
        self.min_gap = gaps.clone().min().unwrap_or(usual);
        let odd = gaps.clone().position(|gap| gap != usual).map(DishId::from_index);
        self.odd_gap = if gaps.max() > Some(self.min_gap) { odd } else { None };
    }
}

/// What a dish adds to the rules.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weighing {
    /// A number that it shares with the dishes that weigh the same in every total and pair.
    pub(crate) totals: u16,
    /// As [`Problem::counts_for`].
    pub(crate) quotas: QuotaBits,
}

/// Days cut into rounds as long as the gap. Servings can be ordered to keep the gap exactly when
/// each dish's own servings fit, and no more dishes are in every round than the last has days.
#[derive(Clone, Copy)]
pub(crate) struct Rounds {
    pub(crate) count: u32,
    pub(crate) last_days: u32,
}

impl Rounds {
    pub(crate) fn of(days: u32, gap: u32) -> Self {
        let count = days.div_ceil(gap);
        Self { count, last_days: days - (count - 1) * gap }
    }
}

impl Problem {
    /// By `max_servings`, and by what fits the days after the dish's rest, or one lap of a cycle.
    pub(crate) fn most_servings(&self, dish: DishId) -> u32 {
        let gap = self.gap(dish);
        let places = self.places().saturating_sub(self.rest(dish));
        self.dish(dish).max_servings.min(gap.per_cycle()).min(if gap.binds() {
            places.div_ceil(gap.length())
        } else {
            places
        } as u32)
    }

    /// Numbers the dishes by their weights in all totals and pairs, and compares their gaps.
    pub(super) fn completed(mut self) -> Self {
        let Rules { totals, pairs, .. } = &self.rules;
        let weighed = if totals.is_empty() && pairs.is_empty() { 0 } else { self.dishes.len() };
        let mut dishes = Vec::from_iter((0..weighed).map(DishId::from_index));
        dishes.sort_by_key(|&dish| self.precedence(dish));
        let mut numbers = HashMap::new();
        let mut weighs_like = vec![0; weighed];
        for dish in dishes {
            let others = totals.iter().filter_map(|total| Some(&total.share.as_ref()?.others));
            let amounts =
                totals.iter().map(|total| &total.weights).chain(others).map(|it| it[dish.index()]);
            let weights =
                Vec::from_iter(amounts.chain(pairs.iter().map(|pair| pair.weight(dish, 1))));
            let next = numbers.len() as u16;
            weighs_like[dish.index()] = *numbers.entry(weights).or_insert(next);
        }
        self.rules.weighs_like = weighs_like;
        self.rules.compare_gaps();
        self
    }

    /// How many of the first places the history and the gap forbid to a dish.
    pub(crate) fn rest(&self, dish: DishId) -> usize {
        self.gap(dish).rest(self.history.last_cooked(dish))
    }

    pub(crate) fn rounds(&self) -> Rounds {
        Rounds::of(self.days, self.rules.min_gap)
    }

    pub(crate) fn gap(&self, dish: DishId) -> Gap {
        let own = self.rules.own_gap(dish.index()).map(|it| it.days);
        match self.filler() == Some(dish) {
            true => Gap::NONE,
            false => self.rules.gap_of(own.unwrap_or(self.rules.usual_gap())),
        }
    }

    /// Such as `min_gap is 3`, and whose it is.
    pub(crate) fn gap_in_words(&self, dish: DishId) -> Phrase {
        let days = self.gap(dish).days();
        let rule = self.gap_rule(dish);
        let words = match rule {
            Location::MinGap => format!("min_gap is {days}"),
            Location::Courses => format!("min_gap is {days} by default with courses"),
            Location::Course(..) => format!("its course's min_gap is {days}"),
            _ => format!("its own min_gap is {days}"),
        };
        let words = Phrase::from(words).citing(rule);
        match self.gap(dish).wraps() {
            true => words
                .text(format_args!(" in a cycle of {}", Count(self.days, "day")))
                .citing(Location::Cycle),
            false => words,
        }
    }

    /// What sets the gap of a dish.
    pub(crate) fn gap_rule(&self, dish: DishId) -> Location {
        match self.rules.own_gap(dish.index()).map(|it| it.source) {
            Some(GapSource::Dish) => Location::Dish(dish, "min_gap"),
            Some(GapSource::Course(index)) => Location::Course(index.into(), "min_gap"),
            None if self.rules.shared_gap.is_some() => Location::MinGap,
            Some(GapSource::SmallCourse) | None => Location::Courses,
        }
    }

    pub(super) fn gaps_differ(&self) -> bool {
        self.rules.odd_gap.is_some()
    }

    /// Whether some dish may not repeat.
    pub(crate) fn has_gap(&self) -> bool {
        self.rules.min_gap > 1 || self.gaps_differ()
    }

    /// The same for dishes that weigh the same in every quota, total and pair.
    pub(crate) fn weighs_like(&self, dish: DishId) -> Weighing {
        let totals = self.rules.weighs_like.get(dish.index()).copied().unwrap_or(0);
        Weighing { totals, quotas: self.counts_for(dish) }
    }

    /// A bit for each quota that counts the dish.
    pub(crate) fn counts_for(&self, dish: DishId) -> QuotaBits {
        self.rules.counts_for.get(dish.index()).copied().unwrap_or(0)
    }

    /// Whether the dish has the tag of the quota at this position.
    pub(crate) fn has_tag_of(&self, quota: usize, dish: DishId) -> bool {
        self.counts_for(dish) >> quota & 1 == 1
    }

    /// The bits, as in [`Self::counts_for`], of the quotas that are `wanted`.
    pub(crate) fn quota_bits(&self, wanted: impl Fn(&Quota) -> bool) -> QuotaBits {
        self.rules
            .quotas
            .iter()
            .rev()
            .fold(0, |bits, quota| bits << 1 | QuotaBits::from(wanted(quota)))
    }
}
