//! Refuses at once the rules that counting shows no budget could meet. Other [`conflict`]s show
//! only in the search.

mod conflict;
mod void_day;

use std::convert::Infallible;

use self::conflict::RuleId;
use super::Rounds;
use crate::model::{DishId, Faults, InvalidProblem, Phrase, Place, Problem};

impl Problem {
    pub(super) fn check_rules(&self) -> Result<(), InvalidProblem> {
        if self.has_gap() {
            self.check_gap()?;
        }
        self.check_days()?;
        let mut faults = Faults::default();
        self.check_totals(&mut faults);
        // Where gaps differ, counting is not exact, and might blame a quota that plays no part.
        let quotas = self.rules.quotas.iter().enumerate().filter(|_| !self.gaps_differ());
        for (index, quota) in quotas.filter(|(_, quota)| quota.per_days.is_none()) {
            let is_counted = |dish| self.counts_for(dish) & 1 << index != 0;
            let most = |it: &Self| it.most_of(is_counted);
            let least = |it: &Self| it.days - it.most_of(|dish| !is_counted(dish));
            let mut refuse = |field, number, verb, possible: &dyn Fn(&Self) -> u32, sign: i64| {
                let is_missed = |it: &Self| sign * (number - i64::from(possible(it))) > 0;
                if is_missed(self) {
                    faults.add(Place::Quota(index, field), || {
                        let (eased, under) = self.eased_while(is_missed);
                        let (name, possible, days) = (&quota.tag, possible(&eased), self.days);
                        Phrase::from(format!(
                            "quota {name}: {field} is {number}, but {verb} {possible} of the {days} days have that tag in any menu"
                        ))
                        .then(&under)
                    });
                }
            };
            refuse("min_servings", quota.min, "at most", &most, 1);
            refuse("max_servings", quota.max, "at least", &least, -1);
        }
        faults.into_result()
    }

    /// With only those rules on single dishes that keep it refused, and the words that name them.
    fn eased_while(&self, is_refused: impl Fn(&Self) -> bool) -> (Self, Phrase) {
        let mut rules = RuleId::ON_DISHES.to_vec();
        let Ok(()) = self.cut_down(&mut rules, |it| Ok::<_, Infallible>(!is_refused(it)));
        let under = Phrase::from(if rules.is_empty() { "" } else { " under " });
        (self.under(&rules), under.then(&self.list(&rules)))
    }

    /// The most servings that a group of dishes can have, under their limits and the gap. Where
    /// gaps differ it may be too high.
    fn most_of(&self, is_member: impl Fn(DishId) -> bool) -> u32 {
        let Rounds { count, last_days } = self.rounds();
        let (mut most, mut in_every_round, mut days, mut last_days) = (0, 0, self.days, last_days);
        for (id, dish) in self.dishes() {
            if is_member(id) {
                most += self.most_servings(id).min(count - 1);
                in_every_round += u32::from(self.most_servings(id) == count);
            } else {
                days -= dish.min_servings;
                last_days = last_days.saturating_sub((dish.min_servings == count).into());
            }
        }
        days.min(most + in_every_round.min(last_days))
    }

    fn check_gap(&self) -> Result<(), InvalidProblem> {
        let (days, gap, Rounds { count, last_days }) =
            (self.days, self.rules.min_gap, self.rounds());
        if let Some((id, dish)) =
            self.dishes().find(|it| it.1.min_servings > self.most_servings(it.0))
        {
            let (min, gap) = (dish.min_servings, self.gap(id));
            let count = days.div_ceil(gap);
            let (most, rest) = match self.most_servings(id) {
                most if min <= count => (most, " after its last day in history"),
                _ => (count, ""),
            };
            let why = format!(
                "min_servings is {min}, but min_gap {gap} leaves room for {most} in {days} days{rest}"
            );
            return Err(InvalidProblem::new(Place::Dish(id, "min_servings"), why));
        }
        let demanding = self.dishes.iter().filter(|dish| dish.min_servings == count).count();
        let why = if demanding > last_days as usize && !self.gaps_differ() {
            format!(
                "{demanding} dishes have min_servings {count}, but min_gap {gap} leaves room for {last_days} such in {days} days"
            )
            .into()
        } else if let (needed, given) = (gap.min(days) as usize, self.dishes.len())
            && given < needed
            && !self.gaps_differ()
        {
            format!("min_gap {gap} needs {needed} dishes, and there are {given}").into()
        } else if self.most_of(|_| true) < days {
            let (eased, under) = self.eased_while(|it| it.most_of(|_| true) < days);
            let filled = eased.most_of(|_| true);
            Phrase::from(format!("the dishes can fill at most {filled} of the {days} days"))
                .then(&under)
        } else {
            return Ok(());
        };
        Err(InvalidProblem::new(
            if self.rules.gaps.is_empty() { Place::MinGap } else { Place::Dishes },
            why,
        ))
    }
}
