//! Works out which dishes each day rule allows.

use std::fmt::Display;

use fixedbitset::FixedBitSet;

use super::holders::TagIndex;
use crate::model::refusal::Location;
use crate::model::rules::{Course, DayRule};
use crate::model::stated::tags::TagId;
use crate::model::stated::{StatedCourse, StatedDayRule, quoted};
use crate::model::values::{DishId, Phrase};

/// The most days or tags of a rule that a message shows.
const SHOWN: usize = 5;

/// A valid rule, with the ids of its tags.
pub(super) struct Tagged<'a> {
    pub(super) stated: &'a StatedDayRule,
    pub(super) with: Vec<TagId>,
    pub(super) without: Vec<TagId>,
}

/// Each course comes with the id of its tag.
pub(super) fn resolve(
    rules: &[Tagged],
    courses: &[(&StatedCourse, TagId)],
    days: u32,
    holders: &TagIndex,
) -> (Vec<DayRule>, Vec<Course>) {
    let dishes = holders.dishes;
    let with_any = |tags: &[TagId]| holders.of_any(tags);
    let course = |&(stated, tag): &(&StatedCourse, TagId)| Course {
        name: quoted(&stated.tag),
        min: stated.min,
        max: stated.max,
        dishes: with_any(&[tag]),
        skipped: FixedBitSet::new(),
    };
    let mut courses: Vec<Course> = courses.iter().map(course).collect();
    let resolve = |(index, Tagged { stated, with, without }): (usize, &Tagged)| {
        let dish = stated.dish.map(|number| DishId::from_index(number as usize - 1));
        let mut rule = DayRule {
            days: FixedBitSet::with_capacity(days as usize),
            course: stated.course,
            dishes: FixedBitSet::with_capacity(dishes),
            lock: if courses.is_empty() { None } else { dish },
            skips: stated.skips,
            min_servings: stated.min_servings.unwrap_or(0),
            name: name(index, stated, stated.course.map(|it| &courses[it])),
        };
        rule.days.extend(stated.days.iter().map(|&day| day as usize - 1));
        match dish {
            _ if stated.skips => {}
            Some(dish) if courses.is_empty() => rule.dishes.insert(dish.index()),
            _ => rule.dishes.insert_range(..),
        }
        if !with.is_empty() {
            rule.dishes.intersect_with(&with_any(with));
        }
        rule.dishes.difference_with(&with_any(without));
        stated.without_dishes.iter().for_each(|dish| rule.dishes.remove(dish.index()));
        rule
    };
    let rules = Vec::from_iter(rules.iter().enumerate().map(resolve));
    for (index, course) in courses.iter_mut().enumerate() {
        course.skipped = DayRule::skipped_days(&rules, index, days);
    }
    (rules, courses)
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
    let colon = if parts.iter().any(Option::is_some) { ": " } else { "" };
    let noun = if rule.days.len() == 1 { "day" } else { "days" };
    Phrase::from(format!("/day_rules/{index} ({noun} {}{colon}", first_few(rule.days.iter(), ", ")))
        .list(parts.into_iter().flatten(), ", ")
        .text(")")
        .citing(Location::Entry("day_rules", index))
}

pub(super) fn first_few(
    items: impl ExactSizeIterator<Item = impl Display>,
    separator: &str,
) -> String {
    let more = (items.len() > SHOWN).then(|| "…".to_owned());
    items.take(SHOWN).map(|item| item.to_string()).chain(more).collect::<Vec<_>>().join(separator)
}
