//! Refuses a day that no dish may fill, with the rules that make it so.

use std::mem::replace;

use fixedbitset::FixedBitSet;

use crate::model::effort;
use crate::model::problem::Problem;
use crate::model::refusal::{InvalidProblem, Location, entry};
use crate::model::rules::Course;
use crate::model::values::{DishId, Phrase};

/// The most dishes of which a message says why they cannot be cooked.
const SHOWN: usize = 3;

impl Problem {
    pub(in crate::model) fn check_days(&self) -> Result<(), InvalidProblem> {
        if self.rules.day_rules.is_empty() && !self.gaps_differ() && !self.has_courses() {
            return Ok(());
        }
        // By day: the rules that name it, and the dishes whose rest is over on it.
        let mut days = vec![(Vec::new(), Vec::new()); self.days as usize];
        for (index, rule) in self.rules.day_rules.iter().enumerate() {
            rule.days.ones().for_each(|day| days[day].0.push(index));
        }
        for (dish, _) in self.dishes().filter(|&(dish, _)| self.most_servings(dish) > 0) {
            days[self.rest(dish) / self.rules.width()].1.push(dish.index());
        }
        let mut rested = FixedBitSet::with_capacity(self.dishes.len());
        for (day, (rules, ready)) in days.into_iter().enumerate() {
            rested.extend(ready);
            for index in 0..self.rules.courses.len().max(1) {
                let course = self.rules.courses.get(index);
                if course.is_some_and(|it| it.servings_on(day).contains(&0)) {
                    continue;
                }
                let own =
                    rules.iter().copied().filter(|&it| self.rules.day_rules[it].holds(day, index));
                let rules = Vec::from_iter(own);
                let rested = course.map_or_else(|| rested.clone(), |it| &rested & &it.dishes);
                if self.left_by(&rules, rested.clone()).is_clear() {
                    return Err(self.void_day(day, course, &rules, rested));
                }
            }
        }
        Ok(())
    }

    fn left_by(&self, rules: &[usize], mut dishes: FixedBitSet) -> FixedBitSet {
        effort::count(rules.len() * (1 + dishes.len() / 1024));
        rules.iter().for_each(|&rule| dishes.intersect_with(&self.rules.day_rules[rule].dishes));
        dishes
    }

    fn void_day(
        &self,
        day: usize,
        course: Option<&Course>,
        rules: &[usize],
        rested: FixedBitSet,
    ) -> InvalidProblem {
        let all = course.map_or_else(|| (0..self.dishes.len()).collect(), |it| it.dishes.clone());
        let among = if self.left_by(rules, all.clone()).is_clear() { all.clone() } else { rested };
        // A deletion filter, from the last rule on. `earlier` has what those before each one leave.
        let next = |left: &mut FixedBitSet, &rule| {
            Some(replace(left, self.left_by(&[rule], left.clone())))
        };
        let earlier: Vec<FixedBitSet> = rules.iter().scan(among, next).collect();
        let mut culprits = Vec::new();
        let mut left = all;
        for (&rule, earlier) in rules.iter().zip(earlier).rev() {
            if !earlier.is_disjoint(&left) {
                culprits.push(rule);
                left = self.left_by(&[rule], left);
            }
        }

        let mut why = Phrase::from("no dish may fill ");
        if let Some(course) = course {
            why = why.text(format_args!("course {} on ", course.name)).citing(entry(
                "courses",
                &self.rules.courses,
                course,
            ));
        }
        why = why.text(format_args!("day {}", day + 1));
        if !culprits.is_empty() {
            let names = culprits.iter().rev().map(|&rule| self.rules.day_rules[rule].name.clone());
            why = why.text(" under ").list(names, ", ");
        }
        if !left.is_clear() {
            let causes = left.ones().take(SHOWN).map(|it| self.hindrance(DishId::from_index(it)));
            let more = (left.count_ones(..) > SHOWN).then(|| "…".into());
            why = why.text(": ").list(causes.chain(more), "; ");
        }
        let place = match culprits[..] {
            [] => Location::Dishes,
            [only] => Location::Entry("day_rules", only),
            _ => Location::DayRules,
        };
        InvalidProblem::new(place, why)
    }

    /// What keeps a dish from the first days, or from all.
    fn hindrance(&self, dish: DishId) -> Phrase {
        let subject = Phrase::default().dish(dish);
        if self.dish(dish).max_servings == 0 {
            return subject
                .text(" has max_servings 0")
                .citing(Location::Dish(dish, "max_servings"));
        }
        if self.gap(dish).wraps() {
            return subject
                .text(" would come again too soon, since ")
                .then(&self.gap_in_words(dish));
        }
        let when = match -self.history.last_cooked(dish) {
            1 => "the day".to_owned(),
            days => format!("{days} days"),
        };
        let cooked = subject.text(format!(" was cooked {when} before day 1 in history, and "));
        cooked.citing(Location::History).then(&self.gap_in_words(dish))
    }
}
