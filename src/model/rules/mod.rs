//! The rules that every menu keeps, and what they mean for the number of servings.
//! `docs/algorithm.md` has the reasons.

mod calendar;
mod courses;
mod gap;
mod history;
mod totals;

use std::collections::HashMap;

pub(crate) use self::calendar::{Block, DayRule};
pub(crate) use self::courses::Course;
pub(crate) use self::gap::Gap;
pub(crate) use self::history::History;
pub(crate) use self::totals::Total;
pub(super) use self::totals::{SOFT_ADVICE, costs};

use super::{DishId, Location, Phrase, Problem, StatedQuota, quoted};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quota {
    /// Its tag, as a message shows it.
    pub(crate) name: String,
    pub(crate) min: i64,
    pub(crate) max: i64,
    pub(crate) per_days: Option<u32>,
    pub(crate) min_gap: Option<u32>,
}

impl Quota {
    /// One that asks for nothing.
    pub(super) const IDLE: Self =
        Self { name: String::new(), min: 0, max: u32::MAX as i64, per_days: None, min_gap: None };

    pub(super) fn of(stated: &StatedQuota) -> Self {
        Self {
            name: quoted(&stated.tag),
            min: stated.min.unwrap_or(Self::IDLE.min),
            max: stated.max.unwrap_or(Self::IDLE.max),
            per_days: stated.per_days,
            min_gap: stated.min_gap,
        }
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.min > 0 || self.max < u32::MAX.into()
    }

    /// Whether some number of servings in `places` would break it.
    pub(crate) fn binds(&self, places: usize) -> bool {
        self.min > 0 || self.max < places as i64
    }
}

/// The lists that go by dish are empty where they would say nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    /// The request's gap and each dish's own, as far as they were given.
    pub(super) shared_gap: Option<u32>,
    pub(super) own_gaps: Vec<Option<u32>>,
    /// The least of any dish.
    pub(crate) min_gap: u32,
    /// If the gaps differ: a dish whose own gap is a cause of that.
    pub(super) odd_gap: Option<DishId>,
    pub(crate) courses: Vec<Course>,
    pub(crate) quotas: Vec<Quota>,
    /// By dish: a bit for each quota that counts it.
    pub(super) counts_for: Vec<u32>,
    pub(crate) totals: Vec<Total>,
    /// By dish: a number that it shares with those that weigh the same in every total.
    pub(super) weighs_like: Vec<u16>,
    pub(crate) day_rules: Vec<DayRule>,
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
    };

    /// Of a dish that has none of its own.
    pub(super) fn usual_gap(&self) -> u32 {
        self.shared_gap.unwrap_or(if self.courses.is_empty() { 1 } else { 2 })
    }

    /// Works out the least gap, and whether all dishes have it.
    pub(super) fn compare_gaps(&mut self) {
        let usual = self.usual_gap();
        let gaps = self.own_gaps.iter().map(|own| own.unwrap_or(usual));
        self.min_gap = gaps.clone().min().unwrap_or(usual);
        let odd = gaps.clone().position(|gap| gap != usual).map(DishId::from_index);
        self.odd_gap = odd.filter(|_| gaps.max() > Some(self.min_gap));
    }
}

/// What a dish adds to the rules.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weighing {
    /// A number that it shares with the dishes that weigh the same in every total.
    pub(crate) totals: u16,
    /// As [`Problem::counts_for`].
    pub(crate) quotas: u32,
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
    /// By `max_servings`, and by what fits the days after the dish's rest.
    pub(crate) fn most_servings(&self, dish: DishId) -> u32 {
        let gap = self.gap(dish);
        let places = self.places().saturating_sub(self.rest(dish));
        self.dish(dish).max_servings.min(if gap.binds() {
            places.div_ceil(gap.length())
        } else {
            places
        } as u32)
    }

    /// Numbers the dishes by their weights in all totals, and compares their gaps.
    pub(super) fn completed(mut self) -> Self {
        let totals = &self.rules.totals;
        let weighed = if totals.is_empty() { 0 } else { self.dishes.len() };
        let mut dishes = Vec::from_iter((0..weighed).map(DishId::from_index));
        dishes.sort_by_key(|&dish| self.precedence(dish));
        let mut numbers = HashMap::new();
        let mut weighs_like = vec![0; weighed];
        for dish in dishes {
            let weights = Vec::from_iter(totals.iter().map(|total| total.weights[dish.index()]));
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
        let own = self.rules.own_gaps.get(dish.index()).copied().flatten();
        match self.filler() == Some(dish) {
            true => Gap::NONE,
            false => Gap::new(own.unwrap_or(self.rules.usual_gap()), self.rules.width()),
        }
    }

    /// Such as `min_gap is 3`, and whose it is.
    pub(crate) fn gap_in_words(&self, dish: DishId) -> Phrase {
        let days = self.gap(dish).days();
        let rule = self.gap_rule(dish);
        let words = match rule {
            Location::MinGap => format!("min_gap is {days}"),
            Location::Courses => format!("min_gap is {days} by default with courses"),
            _ => format!("its own min_gap is {days}"),
        };
        Phrase::from(words).citing(rule)
    }

    /// What sets the gap of a dish.
    pub(crate) fn gap_rule(&self, dish: DishId) -> Location {
        match (self.rules.own_gaps.get(dish.index()).copied().flatten(), self.rules.shared_gap) {
            (Some(_), _) => Location::Dish(dish, "min_gap"),
            (None, Some(_)) => Location::MinGap,
            (None, None) => Location::Courses,
        }
    }

    pub(super) fn gaps_differ(&self) -> bool {
        self.rules.odd_gap.is_some()
    }

    /// Whether some dish may not repeat.
    pub(crate) fn has_gap(&self) -> bool {
        self.rules.min_gap > 1 || self.gaps_differ()
    }

    /// The same for dishes that weigh the same in every quota and total.
    pub(crate) fn weighs_like(&self, dish: DishId) -> Weighing {
        let totals = self.rules.weighs_like.get(dish.index()).copied().unwrap_or(0);
        Weighing { totals, quotas: self.counts_for(dish) }
    }

    /// A bit for each quota that counts the dish.
    pub(crate) fn counts_for(&self, dish: DishId) -> u32 {
        self.rules.counts_for.get(dish.index()).copied().unwrap_or(0)
    }

    /// The bits, as in [`Self::counts_for`], of the quotas that are `wanted`.
    pub(crate) fn quota_bits(&self, wanted: impl Fn(&Quota) -> bool) -> u32 {
        self.rules.quotas.iter().rev().fold(0, |bits, quota| bits << 1 | u32::from(wanted(quota)))
    }
}
