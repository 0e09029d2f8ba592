//! What the gap and the quotas mean for the number of servings. `docs/algorithm.md` has the
//! reasons.

use super::{DayRule, TagId, Total};
use crate::model::{DishId, Problem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quota {
    /// As the caller spelled it. In [`Rules`], as a message shows it.
    pub(crate) tag: String,
    pub(crate) min: i64,
    pub(crate) max: i64,
    pub(crate) per_days: Option<u32>,
    pub(crate) min_gap: Option<u32>,
}

impl Quota {
    /// One that asks for nothing.
    pub(crate) fn on(tag: String) -> Self {
        Self { tag, min: 0, max: u32::MAX.into(), per_days: None, min_gap: None }
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.min > 0 || self.max < u32::MAX.into()
    }

    /// Whether some number of servings in so many days would break it.
    pub(crate) fn binds(&self, days: u32) -> bool {
        self.min > 0 || self.max < days.into()
    }
}

/// The lists that go by dish are empty where they would say nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    /// The least of any dish.
    pub(crate) min_gap: u32,
    /// By dish, if any has its own.
    pub(super) gaps: Vec<u32>,
    /// By dish: on how many of the first days the history and the gap forbid it.
    pub(super) rests: Vec<u32>,
    /// By dish, in order.
    pub(super) tags: Vec<Vec<TagId>>,
    pub(crate) quotas: Vec<Quota>,
    /// By dish: a bit for each quota that counts it.
    pub(super) counts_for: Vec<u32>,
    pub(crate) totals: Vec<Total>,
    /// By dish: a number that it shares with those that weigh the same in every total.
    pub(super) weighs_like: Vec<u16>,
    pub(crate) day_rules: Vec<DayRule>,
    /// No rule, but a wish: an earlier menu for the first days. `None` has no dish to keep.
    pub(crate) previous: Vec<Option<DishId>>,
}

impl Rules {
    pub(crate) const NONE: Self = Self {
        min_gap: 1,
        gaps: Vec::new(),
        rests: Vec::new(),
        tags: Vec::new(),
        quotas: Vec::new(),
        counts_for: Vec::new(),
        totals: Vec::new(),
        weighs_like: Vec::new(),
        day_rules: Vec::new(),
        previous: Vec::new(),
    };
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
        let (days, gap) = (self.days.saturating_sub(self.rest(dish)), self.gap(dish));
        self.dish(dish).max_servings.min(if gap == 1 { days } else { days.div_ceil(gap) })
    }

    /// With what follows from the rules, the dishes and the history together.
    pub(super) fn completed(mut self) -> Self {
        self.weigh();
        let rest = |((dish, _), day)| self.gap(dish).saturating_add_signed(day);
        self.rules.rests = self.dishes().zip(self.last_cooked()).map(rest).collect();
        self
    }

    pub(crate) fn rest(&self, dish: DishId) -> u32 {
        self.rules.rests.get(dish.index()).copied().unwrap_or(0)
    }

    pub(crate) fn rounds(&self) -> Rounds {
        Rounds::of(self.days, self.rules.min_gap)
    }

    pub(crate) fn tags(&self, dish: DishId) -> &[TagId] {
        self.rules.tags.get(dish.index()).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn gap(&self, dish: DishId) -> u32 {
        self.rules.gaps.get(dish.index()).copied().unwrap_or(self.rules.min_gap)
    }

    pub(super) fn gaps_differ(&self) -> bool {
        self.rules.gaps.iter().any(|&gap| gap != self.rules.min_gap)
    }

    /// Whether some dish may not repeat.
    pub(crate) fn has_gap(&self) -> bool {
        self.rules.min_gap > 1 || self.gaps_differ()
    }

    /// The same for dishes that weigh the same in every quota and total. The low bits are those of
    /// [`Self::counts_for`], and those from 48 on are the totals'.
    pub(crate) fn weighs_like(&self, dish: DishId) -> u64 {
        let totals = self.rules.weighs_like.get(dish.index()).copied().unwrap_or(0);
        u64::from(totals) << 48 | u64::from(self.counts_for(dish))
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
