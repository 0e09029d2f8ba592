//! Refuses at once the rules that counting shows no budget could meet. Other [`conflict`]s show
//! only in the search.

mod conflict;
mod invalid;
mod void_day;
mod wording;

use self::conflict::RuleId;
pub(crate) use self::conflict::Undecided;
pub use self::invalid::InvalidProblem;
pub(super) use self::invalid::{Faults, entry};
pub(crate) use self::invalid::{Location, MAX_FAULTS};
use crate::model::problem::Problem;
use crate::model::rules::Rounds;
use crate::model::values::{Count, DishId, Phrase};

impl Problem {
    /// The soft totals are wider by `stretch` percent.
    pub(crate) fn check(&self, stretch: u8) -> Result<(), InvalidProblem> {
        self.check_servings()?;
        self.check_room()?;
        // The counts below are for one dish a day.
        if self.has_courses() {
            return self.check_days();
        }
        if self.has_gap() {
            self.check_gap()?;
        }
        self.check_days()?;
        let mut faults = Faults::default();
        self.check_totals(stretch, &mut faults);
        // Where gaps differ, counting is not exact, and might blame a quota that plays no part.
        if self.gaps_differ() {
            return faults.into_result();
        }
        let quotas = self.rules.quotas.iter().enumerate();
        for (index, quota) in quotas.filter(|(_, quota)| quota.days().is_none()) {
            let is_counted = |dish| self.has_tag_of(index, dish);
            let most = |it: &Self| it.most_of(is_counted);
            let least = |it: &Self| it.days - it.most_of(|dish| !is_counted(dish));
            let mut refuse = |field, number, verb, possible: &dyn Fn(&Self) -> u32, sign: i64| {
                let is_missed = |it: &Self| sign * (number - i64::from(possible(it))) > 0;
                if is_missed(self) {
                    faults.add(Location::Quota(index, field), || {
                        let (eased, under) = self.eased_while(is_missed);
                        let name = &quota.name;
                        let possible = possible(&eased);
                        let days = Count(self.days, "day");
                        Phrase::from(format!(
                            "quota {name}: {field} is {number}, but any menu of {days} has {verb} {possible} with that tag"
                        ))
                        .citing(Location::Entry("quotas", index)).then(&under)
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
        self.cut_down(&mut rules, RuleId::ON_DISHES.to_vec(), |it| Ok(!is_refused(it)));
        let under = Phrase::from(if rules.is_empty() { "" } else { " under " });
        (self.under(&rules), under.then(&self.list(&rules, 0)))
    }

    /// The most servings that a group of dishes can have, under their limits and the gap. Where
    /// gaps differ it may be too high.
    fn most_of(&self, is_member: impl Fn(DishId) -> bool) -> u32 {
        let Rounds { count, mut last_days } = self.rounds();
        let mut most = 0;
        let mut in_every_round = 0;
        let mut days = self.days;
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

    /// Refuses a dish whose own `min_servings` do not fit.
    fn check_room(&self) -> Result<(), InvalidProblem> {
        for (id, dish) in self.dishes().filter(|(_, dish)| dish.min_servings > 0) {
            let min = dish.min_servings;
            let most = self.most_servings(id);
            let rounds = self.days.div_ceil(self.gap(id).days());
            let place = Location::Dish(id, "min_servings");
            let but = Phrase::from(format!("min_servings is {min}, but ")).citing(place);
            let room = |most: u32| {
                let days = Count(self.days, "day");
                self.gap_in_words(id).text(format_args!(", which leaves room for {most} in {days}"))
            };
            let why = if self.has_courses() && !self.is_in_a_course(id) {
                Phrase::from("it has the tag of no course").citing(Location::Courses)
            } else if min <= most {
                continue;
            } else if self.gap(id).wraps() {
                room(most)
            } else if min <= rounds {
                room(most).text(" after its last day in history").citing(Location::History)
            } else {
                room(rounds)
            };
            return Err(InvalidProblem::new(place, but.then(&why)));
        }
        Ok(())
    }

    fn check_gap(&self) -> Result<(), InvalidProblem> {
        let days = self.days;
        let gap = self.rules.min_gap;
        let Rounds { count, last_days } = self.rounds();
        let length = Count(days, "day");
        let own = &self.rules.own_gaps;
        let is_shared = own.is_empty() || own.contains(&None) && self.rules.shared_gap.is_some();
        let place = if is_shared { Location::MinGap } else { Location::Dishes };
        let about = |why: String| Phrase::from(why).citing(place).citing(Location::Dishes);
        let rule = match is_shared {
            true => format!("min_gap {gap}"),
            false => format!("the dishes' min_gap of {gap}"),
        };
        let demanding = self.dishes.iter().filter(|dish| dish.min_servings == count).count();
        let needed = gap.min(days) as usize;
        let given = self.dishes.len();
        let why = if demanding > last_days as usize && !self.gaps_differ() {
            about(format!(
                "{demanding} dishes have min_servings {count}, but {rule} leaves room for {last_days} such in {length}"
            ))
        } else if given < needed && !self.gaps_differ() {
            about(format!("{rule} needs {needed} dishes, and the list has {given}"))
        } else if self.most_of(|_| true) < days {
            let (eased, under) = self.eased_while(|it| it.most_of(|_| true) < days);
            let filled = eased.most_of(|_| true);
            Phrase::from(format!("the dishes can fill at most {filled} of the {length}"))
                .then(&under)
        } else {
            return Ok(());
        };
        Err(InvalidProblem::new(place, why))
    }
}
