//! Works out which dishes each day rule allows.

use std::collections::HashMap;
use std::fmt::Display;

use fixedbitset::FixedBitSet;

use crate::model::stated::tags::TagId;
use crate::model::stated::{StatedCourse, StatedDayRule, quoted};
use crate::model::{Course, DayRule, DishId, Location, Phrase, effort};

/// The most days or tags of a rule that a message shows.
const SHOWN: usize = 5;

/// A valid rule, with the ids of its tags.
pub(super) struct Tagged<'a> {
    pub(super) stated: &'a StatedDayRule,
    pub(super) with: Vec<TagId>,
    pub(super) without: Vec<TagId>,
}

/// The dishes that have one tag, in the form that is quicker to add to a set.
enum Holders {
    Few(Vec<usize>),
    Many(FixedBitSet),
}

impl Holders {
    fn insert(&mut self, dish: usize, dishes: usize) {
        match self {
            Self::Few(few) if few.len() * 128 < dishes => few.push(dish),
            Self::Few(few) => *self = Self::Many(few.iter().copied().chain([dish]).collect()),
            Self::Many(many) => many.grow_and_insert(dish),
        }
    }

    fn add_to(&self, set: &mut FixedBitSet) {
        effort::count(1 + set.len() / 1024);
        match self {
            Self::Few(few) => few.iter().for_each(|&dish| set.insert(dish)),
            Self::Many(many) => set.union_with(many),
        }
    }
}

/// Each course comes with the id of its tag. `tags` is by dish, or empty.
pub(super) fn resolve(
    rules: &[Tagged],
    courses: &[(&StatedCourse, TagId)],
    days: u32,
    dishes: usize,
    tags: &[Vec<TagId>],
) -> (Vec<DayRule>, Vec<Course>) {
    let named = rules.iter().flat_map(|rule| rule.with.iter().chain(&rule.without));
    let named = named.chain(courses.iter().map(|it| &it.1)).copied();
    let mut holders: HashMap<_, _> = named.map(|tag| (tag, Holders::Few(Vec::new()))).collect();
    for (dish, own) in tags.iter().enumerate() {
        for tag in own {
            holders.entry(*tag).and_modify(|holders| holders.insert(dish, dishes));
        }
    }
    let with_any = |tags: &[TagId]| {
        let mut set = FixedBitSet::with_capacity(dishes);
        tags.iter().for_each(|tag| holders[tag].add_to(&mut set));
        set
    };
    let course = |&(stated, tag): &(&StatedCourse, TagId)| Course {
        name: quoted(&stated.tag),
        min: stated.min,
        max: stated.max,
        dishes: with_any(&[tag]),
        skipped: FixedBitSet::with_capacity(days as usize),
    };
    let mut courses: Vec<Course> = courses.iter().map(course).collect();
    let resolve = |(index, Tagged { stated, with, without }): (usize, &Tagged)| {
        let dish = stated.dish.map(|number| DishId::from_index(number as usize - 1));
        let mut rule = DayRule {
            days: FixedBitSet::with_capacity(days as usize),
            course: stated.course,
            dishes: FixedBitSet::with_capacity(dishes),
            lock: dish.filter(|_| !courses.is_empty()),
            skips: stated.skips,
            min_servings: stated.min_servings.unwrap_or(0),
            name: name(index, stated, stated.course.map(|it| &courses[it])),
        };
        rule.days.extend(stated.days.iter().map(|&day| day as usize - 1));
        match dish.filter(|_| courses.is_empty()) {
            _ if stated.skips => {}
            Some(dish) => rule.dishes.insert(dish.index()),
            None => rule.dishes.insert_range(..),
        }
        for (index, course) in courses.iter_mut().enumerate().filter(|_| stated.skips) {
            if stated.course.is_none_or(|own| own == index) {
                course.skipped.union_with(&rule.days);
            }
        }
        if !with.is_empty() {
            rule.dishes.intersect_with(&with_any(with));
        }
        rule.dishes.difference_with(&with_any(without));
        stated.without_dishes.iter().for_each(|dish| rule.dishes.remove(dish.index()));
        rule
    };
    (rules.iter().enumerate().map(resolve).collect(), courses)
}

/// Such as `/day_rules/0 (days 5, 12: with "fish")`.
fn name(index: usize, rule: &StatedDayRule, course: Option<&Course>) -> Phrase {
    let tags = |word, tags: &[String]| {
        let list = first_few(tags.iter().map(|it| quoted(it)), " or ");
        (!tags.is_empty()).then(|| format!("{word} {list}").into())
    };
    let parts = [
        course.map(|course| format!("course {}", course.name).into()),
        rule.skips.then(|| "skip".into()),
        rule.dish.map(|number| Phrase::default().dish(DishId::from_index(number as usize - 1))),
        tags("with", rule.with_tags.as_deref().unwrap_or_default()),
        tags("without", &rule.without_tags),
        (!rule.without_dishes.is_empty()).then(|| {
            let shown =
                rule.without_dishes.iter().take(SHOWN).map(|&it| Phrase::default().dish(it));
            let more = (rule.without_dishes.len() > SHOWN).then(|| "…".into());
            Phrase::from("without ").list(shown.chain(more), " or ")
        }),
        rule.min_servings.map(|least| format!("min_servings {least}").into()),
    ];
    let noun = if rule.days.len() == 1 { "day" } else { "days" };
    Phrase::from(format!("/day_rules/{index} ({noun} {}: ", first_few(rule.days.iter(), ", ")))
        .list(parts.into_iter().flatten(), ", ")
        .text(")")
        .citing(Location::Entry("day_rules", index))
}

fn first_few(items: impl ExactSizeIterator<Item = impl Display>, separator: &str) -> String {
    let more = (items.len() > SHOWN).then(|| "…".to_owned());
    items.take(SHOWN).map(|item| item.to_string()).chain(more).collect::<Vec<_>>().join(separator)
}
