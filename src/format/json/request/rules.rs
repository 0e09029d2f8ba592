//! Reads quotas and day rules. The model checks what they say.

use serde::Deserializer;

use super::courses::{COURSE_MIN, CourseNames};
use super::lists::{Pending, Tags, UNTRIMMED};
use super::references::References;
use super::weekdays::Week;
use crate::format::json::walk::{At, Container, Kind, Segment, fill};
use crate::model::range::{
    CALENDAR_DAYS, DAY, DAY_RULES, DISHES, IN_ANY_DAYS, MAX_SERVINGS, MIN_GAP, MIN_SERVINGS,
    PER_DAYS, QUOTAS, Range,
};
use crate::model::{DishId, StatedDayRule, StatedQuota};

#[derive(Default)]
pub(super) struct Quotas(pub(super) Vec<StatedQuota>);

impl Container for Quotas {
    fn kind(&self) -> Kind {
        Kind::List { max: QUOTAS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let quota = self.0.push_mut(StatedQuota::default());
        let noted = at.noted();
        fill(quota, at, value)?;
        if at.noted() == noted && quota.min.or(quota.max).is_none() && quota.min_gap.is_none() {
            at.note("a quota needs min_servings, max_servings or min_gap");
        }
        Ok(())
    }
}

impl Container for StatedQuota {
    fn kind(&self) -> Kind {
        let optional = &["min_servings", "max_servings", "per_days", "in_any_days", "min_gap"];
        Kind::Object { list: Some("quotas"), required: &["tag"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let Some(raw) = at.raw(value)? else { return Ok(()) };
        let number = |range| at.count(range, raw).map(|it: u32| i64::from(it));
        match at.segment {
            Segment::Field("tag") => self.tag = at.text(&UNTRIMMED, raw).unwrap_or_default(),
            Segment::Field("min_servings") => self.min = number(&MIN_SERVINGS),
            Segment::Field("max_servings") => self.max = number(&MAX_SERVINGS),
            Segment::Field("per_days") => self.per_days = at.count(&PER_DAYS, raw),
            Segment::Field("in_any_days") => self.in_any_days = at.count(&IN_ANY_DAYS, raw),
            Segment::Field("min_gap") => self.min_gap = at.count(&MIN_GAP, raw),
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct DayRules(Vec<DayRuleEntry>);

impl Container for DayRules {
    fn kind(&self) -> Kind {
        Kind::List { max: DAY_RULES.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let days = Pending::of_at_most(CALENDAR_DAYS.max);
        let without_dishes = Pending::of_at_most(DISHES.max);
        fill(
            self.0.push_mut(DayRuleEntry { days, without_dishes, ..DayRuleEntry::default() }),
            at,
            value,
        )
    }
}

#[derive(Default)]
struct DayRuleEntry {
    days: Pending,
    /// As it is spelled, since the dishes may come later.
    dish: Option<String>,
    with_tags: Tags,
    without_tags: Tags,
    without_dishes: Pending,
    min_servings: Option<u32>,
    course: Option<String>,
    skips: bool,
}

impl DayRules {
    pub(super) fn resolve(
        self,
        at: At,
        days: u32,
        dishes: &References,
        courses: &CourseNames,
        week: &Week,
    ) -> Vec<StatedDayRule> {
        let days = Range { max: days.into(), ..DAY };
        let resolve = |(index, entry): (usize, DayRuleEntry)| {
            let at = at.child(Segment::Index(index), true);
            // A wrong dish or day has been noted, and any other can stand in for it.
            let dish = |raw: String| dishes.one(at.field("dish"), &raw).map_or(1, DishId::number);
            let mut numbers = Vec::new();
            let mut weekdays = Vec::new();
            let mut has_weekdays = false;
            entry.days.visit(at.field("days"), |at, raw| match raw.starts_with('"') {
                true => {
                    has_weekdays = true;
                    weekdays.extend(week.find(at, raw));
                }
                false => numbers.push(at.count(&days, raw).unwrap_or(1)),
            });
            if has_weekdays {
                numbers.extend(week.days(&weekdays, days.max.min(CALENDAR_DAYS.max) as u32));
            }
            let mut without_dishes = Vec::new();
            entry.without_dishes.visit(at.field("without_dishes"), |at, raw| {
                without_dishes.push(dishes.one(at, raw).unwrap_or(DishId::from_index(0)));
            });
            StatedDayRule {
                days: numbers,
                has_weekdays,
                without_dishes,
                has_ban: entry.without_dishes.is_given || entry.without_tags.0.is_some(),
                min_servings: entry.min_servings,
                course: entry.course.and_then(|name| courses.find(at.field("course"), &name)),
                skips: entry.skips,
                dish: entry.dish.map(dish),
                with_tags: entry.with_tags.0,
                without_tags: entry.without_tags.0.unwrap_or_default(),
            }
        };
        self.0.into_iter().enumerate().map(resolve).collect()
    }
}

impl Container for DayRuleEntry {
    fn kind(&self) -> Kind {
        let optional = &[
            "dish",
            "with_tags",
            "without_tags",
            "without_dishes",
            "course",
            "min_servings",
            "skip",
        ];
        Kind::Object { list: Some("day_rules"), required: &["days"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        match at.segment {
            Segment::Field("dish") => self.dish = at.raw(value)?.map(str::to_owned),
            Segment::Field("course") => {
                self.course = at
                    .raw(value)?
                    .and_then(|raw| at.text(&Range { name: "course", ..UNTRIMMED }, raw));
            }
            Segment::Field("skip") => {
                self.skips = at.raw(value)?.is_some_and(|raw| at.flag("skip", raw))
            }
            Segment::Field("days") => fill(&mut self.days, at, value)?,
            Segment::Field("min_servings") => {
                self.min_servings =
                    at.raw(value)?.map(|raw| at.count(&COURSE_MIN, raw).unwrap_or(0));
            }
            Segment::Field("without_dishes") => fill(&mut self.without_dishes, at, value)?,
            Segment::Field("with_tags") => fill(&mut self.with_tags, at, value)?,
            Segment::Field("without_tags") => fill(&mut self.without_tags, at, value)?,
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}
