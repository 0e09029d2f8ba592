//! Courses are a way of speaking. Each day is lowered to a row of places, one for each serving that
//! it may have, and a place that stays empty holds the filler: a last dish, of no cost or weight.
//! The searches fill the places, and [`Problem::raised`] says that in days again.
//!
//! Without courses, a day has one place and there is no filler.

use std::ops::{Range, RangeInclusive};

use fixedbitset::FixedBitSet;

use crate::model::aims::Aims;
use crate::model::plan::Serving;
use crate::model::problem::Problem;
use crate::model::range::DAY_PLACES;
use crate::model::rules::{DayRule, Rules};
use crate::model::values::{Benefit, Dish, DishId, Money};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Course {
    /// Its tag, as a message shows it.
    pub(crate) name: String,
    /// The servings of a day.
    pub(crate) min: u32,
    pub(crate) max: u32,
    /// By index.
    pub(crate) dishes: FixedBitSet,
    /// The days on which a rule skips it.
    pub(crate) skipped: FixedBitSet,
}

impl Course {
    pub(crate) fn servings_on(&self, day: usize) -> RangeInclusive<u32> {
        if self.skipped[day] { 0..=0 } else { self.min..=self.max }
    }
}

impl Rules {
    /// The places of a day.
    pub(crate) fn width(&self) -> usize {
        self.courses.iter().map(|course| course.max as usize).sum::<usize>().max(1)
    }
}

impl Problem {
    /// `rules` and `aims` are for its dishes. With courses, the filler is added to those.
    pub(crate) fn with_rules(mut self, mut rules: Rules, aims: Aims) -> Self {
        self.dishes.iter_mut().zip(&aims.fades).for_each(|(dish, fade)| dish.benefit = fade.full());
        if !rules.courses.is_empty() {
            self.dishes.push(Dish::new(Money::default(), aims.empty_place));
            for total in &mut rules.totals {
                let others = total.share.as_mut().map(|share| &mut share.others);
                for weights in others.into_iter().chain([&mut total.weights]) {
                    *weights = weights.iter().copied().chain([0]).collect();
                }
            }
        }
        let mut problem = Self { rules, aims, ..self };
        problem.count_earlier();
        problem.completed()
    }

    pub(crate) fn has_courses(&self) -> bool {
        !self.rules.courses.is_empty()
    }

    pub(in crate::model) fn is_in_a_course(&self, dish: DishId) -> bool {
        self.rules.courses.iter().any(|course| course.dishes[dish.index()])
    }

    /// Whether the dish has the tag of this place's course.
    pub(crate) fn may_stand_in_course(&self, dish: DishId, place: usize) -> bool {
        self.rules.courses.get(self.course_at(place).0).is_none_or(|it| it.dishes[dish.index()])
    }

    pub(crate) fn places(&self) -> usize {
        self.days as usize * self.rules.width()
    }

    /// The places of the courses that are skipped. They always hold the filler.
    pub(crate) fn closed_places(&self) -> usize {
        self.rules.courses.iter().map(|it| it.skipped.count_ones(..) * it.max as usize).sum()
    }

    /// What the filler earns in this many places.
    pub(crate) fn benefit_of_empty(&self, places: usize) -> Benefit {
        let each = self.filler().map_or(0, |filler| self.dish(filler).benefit.half_thousandths());
        Benefit::from_half_thousandths(each * places as u64)
    }

    pub(crate) fn filler(&self) -> Option<DishId> {
        self.has_courses().then(|| DishId::from_index(self.dishes.len() - 1))
    }

    /// The position of a place's course, and all the places of that course on that day.
    #[inline]
    pub(crate) fn course_at(&self, place: usize) -> (usize, Range<usize>) {
        let mut end = if self.has_courses() { place - place % self.rules.width() } else { place };
        for (index, course) in self.rules.courses.iter().enumerate() {
            end += course.max as usize;
            if place < end {
                return (index, end - course.max as usize..end);
            }
        }
        (0, place..place + 1)
    }

    /// The dishes that its course and the day rules leave for a place. The dishes that are locked to
    /// a course take its first places, and any that are too many claim its last.
    pub(crate) fn dishes_at(&self, place: usize) -> FixedBitSet {
        let day = place / self.rules.width();
        let (index, places) = self.course_at(place);
        let rules = self.rules_at(place);
        let mut dishes = FixedBitSet::with_capacity(self.dishes.len());
        dishes.insert_range(..);
        rules.iter().for_each(|rule| dishes.intersect_with(&rule.dishes));
        let Some((course, filler)) = self.rules.courses.get(index).zip(self.filler()) else {
            return dishes;
        };
        let locks = locks(&rules);
        let rank = place - places.start;
        let own = if place + 1 < places.end { 1 } else { locks.len() };
        dishes.intersect_with(&course.dishes);
        let asked = rules.iter().map(|rule| rule.min_servings);
        let least = asked.fold(*course.servings_on(day).start(), u32::max);
        dishes.set(filler.index(), rank as u32 >= least);
        if least > course.max {
            dishes.clear();
        }
        for lock in locks.into_iter().skip(rank).take(own) {
            dishes.intersect_with(&[lock.index()].into_iter().collect());
        }
        dishes
    }

    fn rules_at(&self, place: usize) -> Vec<&DayRule> {
        let day = place / self.rules.width();
        let course = self.course_at(place).0;
        self.rules.day_rules.iter().filter(|rule| rule.holds(day, course)).collect()
    }

    /// The reverse of [`Self::raised`], for servings that fit their courses. If they keep the rules,
    /// each dish is in a place that [allows](Self::dishes_at) it.
    pub(crate) fn lowered(&self, servings: impl Iterator<Item = Serving>) -> Vec<DishId> {
        let places = self.rules.lowered(self.days as usize, &Vec::from_iter(servings));
        let mut menu: Vec<DishId> =
            places.into_iter().filter_map(|it| it.or(self.filler())).collect();
        if self.has_courses() {
            for place in 0..menu.len() {
                let course = self.course_at(place).1;
                if course.start == place && course.len() > 1 {
                    let locks = locks(&self.rules_at(place));
                    menu[course].sort_by_key(|dish| {
                        locks.iter().position(|it| it == dish).unwrap_or(locks.len())
                    });
                }
            }
        }
        menu
    }

    /// The servings of a menu that has a dish for each place.
    pub(crate) fn raised(&self, menu: &[DishId]) -> impl Iterator<Item = Serving> {
        let width = self.rules.width();
        let filler = self.filler();
        let served = menu.iter().enumerate().filter(move |it| Some(*it.1) != filler);
        served.map(move |(place, &dish)| {
            let day = if width == 1 { place } else { place / width };
            Serving { day: day as u32, course: self.course_at(place).0 as u8, dish }
        })
    }
}

impl Rules {
    /// By place, for the first `days`. A serving for which its course has no place left is dropped.
    pub(in crate::model) fn lowered(
        &self,
        days: usize,
        servings: &[Serving],
    ) -> Vec<Option<DishId>> {
        let width = self.width();
        let mut places = vec![None; days * width];
        for &Serving { day, course, dish } in servings {
            let mut sizes = self.courses.iter().map(|course| course.max as usize);
            let first = day as usize * width + sizes.by_ref().take(course.into()).sum::<usize>();
            if let Some(free) =
                places[first..][..sizes.next().unwrap_or(1)].iter_mut().find(|it| it.is_none())
            {
                *free = Some(dish);
            }
        }
        places
    }
}

/// The dishes that the rules of one day's course lock to it, up to one more than can fit.
fn locks(rules: &[&DayRule]) -> Vec<DishId> {
    let mut locks = Vec::new();
    for lock in rules.iter().filter_map(|rule| rule.lock) {
        if locks.len() <= DAY_PLACES.max as usize && !locks.contains(&lock) {
            locks.push(lock);
        }
    }
    locks
}
