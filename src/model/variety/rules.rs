//! What the gap and the quotas mean for the number of servings. `docs/algorithm.md` has the
//! reasons.

use std::fmt;

use super::{DayRule, TagId, quoted};
use crate::model::{DishId, Faults, InvalidProblem, Place, Problem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Quota {
    /// As the caller spelled it.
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

    pub(crate) fn name(&self) -> String {
        quoted(&self.tag)
    }
}

/// The lists that go by dish are empty where they would say nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    pub(crate) min_gap: u32,
    /// By dish: on how many of the first days the history and the gap forbid it.
    pub(super) rests: Vec<u32>,
    /// By dish, in order.
    pub(super) tags: Vec<Vec<TagId>>,
    pub(crate) quotas: Vec<Quota>,
    /// By dish: a bit for each quota that counts it.
    pub(super) counts_for: Vec<u32>,
    pub(crate) day_rules: Vec<DayRule>,
}

impl Rules {
    pub(crate) const NONE: Self = Self {
        min_gap: 1,
        rests: Vec::new(),
        tags: Vec::new(),
        quotas: Vec::new(),
        counts_for: Vec::new(),
        day_rules: Vec::new(),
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
        let (days, gap) = (self.days.saturating_sub(self.rest(dish)), self.rules.min_gap);
        self.dish(dish).max_servings.min(if gap == 1 { days } else { days.div_ceil(gap) })
    }

    fn rest(&self, dish: DishId) -> u32 {
        self.rules.rests.get(dish.index()).copied().unwrap_or(0)
    }

    /// Whether `max_servings` and the history leave the dish this day, counted from 0.
    pub(crate) fn may_cook(&self, dish: DishId, day: usize) -> bool {
        self.dish(dish).max_servings > 0 && day >= self.rest(dish) as usize
    }

    pub(crate) fn rounds(&self) -> Rounds {
        Rounds::of(self.days, self.rules.min_gap)
    }

    pub(crate) fn tags(&self, dish: DishId) -> &[TagId] {
        self.rules.tags.get(dish.index()).map_or(&[], Vec::as_slice)
    }

    /// A bit for each quota that counts the dish.
    pub(crate) fn counts_for(&self, dish: DishId) -> u32 {
        self.rules.counts_for.get(dish.index()).copied().unwrap_or(0)
    }

    /// The bits, as in [`Self::counts_for`], of the quotas that are `wanted`.
    pub(crate) fn quota_bits(&self, wanted: impl Fn(&Quota) -> bool) -> u32 {
        self.rules.quotas.iter().rev().fold(0, |bits, quota| bits << 1 | u32::from(wanted(quota)))
    }

    /// The most servings that a group of dishes can have, under every rule but the quotas.
    fn most_of(&self, is_member: impl Fn(DishId) -> bool) -> u32 {
        let Rounds { count, last_days } = self.rounds();
        let (mut most, mut in_every_round, mut days, mut last_days) = (0, 0, self.days, last_days);
        for (id, dish) in self.dishes() {
            if is_member(id) {
                most += self.most_servings(id).min(count - 1);
                in_every_round += u32::from(self.most_servings(id) == count);
            } else {
                days -= dish.min_servings;
                last_days -= u32::from(dish.min_servings == count);
            }
        }
        days.min(most + in_every_round.min(last_days))
    }

    /// Refuses a gap, a single day or a single quota on all days that no budget could meet.
    pub(super) fn check_rules(&self) -> Result<(), InvalidProblem> {
        if self.rules.min_gap > 1 {
            self.check_gap()?;
        }
        self.check_days()?;
        let mut faults = Faults::default();
        for (index, quota) in
            self.rules.quotas.iter().enumerate().filter(|it| it.1.per_days.is_none())
        {
            let is_counted = |dish| self.counts_for(dish) & 1 << index != 0;
            let (most, least) =
                (self.most_of(is_counted), self.days - self.most_of(|it| !is_counted(it)));
            let (field, number, verb, possible) = match quota {
                _ if quota.min > most.into() => ("min_servings", quota.min, "at most", most),
                _ if quota.max < least.into() => ("max_servings", quota.max, "at least", least),
                _ => continue,
            };
            let (name, days, under) = (quota.name(), self.days, self.other_rules());
            let why = format!(
                "quota {name}: {field} is {number}, but {verb} {possible} of the {days} days have that tag in any menu{under}"
            );
            faults.add(Place::Quota(index, field), || why);
        }
        faults.into_result()
    }

    fn check_gap(&self) -> Result<(), InvalidProblem> {
        let (days, gap, Rounds { count, last_days }) =
            (self.days, self.rules.min_gap, self.rounds());
        if let Some((id, dish)) =
            self.dishes().find(|it| it.1.min_servings > self.most_servings(it.0))
        {
            let (min, most) = (dish.min_servings, self.most_servings(id));
            let rest = if most < count { " after its last day in the history" } else { "" };
            let why = format!(
                "min_servings is {min}, but min_gap {gap} leaves room for {most} in {days} days{rest}"
            );
            return Err(InvalidProblem::new(Place::Dish(id, "min_servings"), why));
        }
        let demanding = self.dishes.iter().filter(|dish| dish.min_servings == count).count();
        let usable = self.dishes().filter(|&(id, _)| self.most_servings(id) > 0).count();
        let why = if demanding > last_days as usize {
            format!(
                "{demanding} dishes have min_servings {count}, but min_gap {gap} leaves room for {last_days} such in {days} days"
            )
        } else if usable < gap.min(days) as usize {
            format!("min_gap {gap} needs {} dishes, and {usable} can be cooked", gap.min(days))
        } else if let filled = self.most_of(|_| true)
            && filled < days
        {
            format!(
                "with min_gap {gap}, max_servings and the history, the dishes can fill {filled} of the {days} days"
            )
        } else {
            return Ok(());
        };
        Err(InvalidProblem::new(Place::MinGap, why))
    }

    /// Names the rules that are never part of a conflict, but may be why there is one.
    pub(super) fn other_rules(&self) -> impl fmt::Display {
        let is_limited =
            self.dishes.iter().any(|it| it.min_servings > 0 || it.max_servings < self.days);
        fmt::from_fn(move |f| match (self.rules.min_gap, is_limited) {
            (1, false) => Ok(()),
            (1, true) => f.write_str(" that keeps the serving limits"),
            (gap, false) => write!(f, " that keeps min_gap {gap}"),
            (gap, true) => write!(f, " that keeps min_gap {gap} and the serving limits"),
        })
    }
}
