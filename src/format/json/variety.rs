//! Reads tags, quotas and day rules. The model checks what they say.

use serde::Deserializer;

use super::dishes::Dishes;
use super::walk::{At, Container, Kind, Step, fill};
use crate::model::range::{
    CALENDAR_DAYS, DAY, DAY_RULES, DISH_TAGS, MAX_SERVINGS, MIN_GAP, MIN_SERVINGS, PER_DAYS,
    QUOTAS, Range, TAG,
};
use crate::model::{Quota, StatedDayRule};

/// A tag's length is checked once it is trimmed.
const UNTRIMMED: Range = Range { min: 0, max: u64::MAX, ..TAG };

/// `None` if there is no list. A `null` or a wrong entry is blank, so that the others keep their
/// positions.
#[derive(Default)]
pub(super) struct Tags(pub(super) Option<Vec<String>>);

impl Container for Tags {
    fn kind(&self) -> Kind {
        Kind::List { max: DISH_TAGS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let raw = at.raw(value)?.filter(|&raw| raw != "null");
        let tag = raw.and_then(|raw| at.text(&UNTRIMMED, raw)).unwrap_or_default();
        self.0.get_or_insert_default().push(tag);
        Ok(())
    }

    fn begin(&mut self) {
        self.0 = Some(Vec::new());
    }
}

#[derive(Default)]
pub(super) struct Quotas(pub(super) Vec<Quota>);

impl Container for Quotas {
    fn kind(&self) -> Kind {
        Kind::List { max: QUOTAS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let (mut entry, noted) =
            (QuotaEntry { quota: Quota::on(String::new()), has_numbers: false }, at.noted());
        fill(&mut entry, at, value)?;
        if at.noted() == noted && !entry.has_numbers && entry.quota.min_gap.is_none() {
            at.note("a quota needs min_servings, max_servings or min_gap");
        }
        self.0.push(entry.quota);
        Ok(())
    }
}

struct QuotaEntry {
    quota: Quota,
    has_numbers: bool,
}

impl Container for QuotaEntry {
    fn kind(&self) -> Kind {
        let optional = &["min_servings", "max_servings", "per_days", "min_gap"];
        Kind::Object { list: Some("quotas"), required: &["tag"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let (quota, Some(raw)) = (&mut self.quota, at.raw(value)?) else { return Ok(()) };
        let mut number = |range, default| {
            self.has_numbers = true;
            at.count(range, raw).map_or(default, i64::from)
        };
        match at.step {
            Step::Field("tag") => quota.tag = at.text(&UNTRIMMED, raw).unwrap_or_default(),
            Step::Field("min_servings") => quota.min = number(&MIN_SERVINGS, quota.min),
            Step::Field("max_servings") => quota.max = number(&MAX_SERVINGS, quota.max),
            Step::Field("per_days") => quota.per_days = at.count(&PER_DAYS, raw),
            Step::Field("min_gap") => quota.min_gap = at.count(&MIN_GAP, raw),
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
        fill(self.0.push_mut(DayRuleEntry::default()), at, value)
    }
}

#[derive(Default)]
struct DayRuleEntry {
    days: Days,
    /// As it is spelled, since the dishes may come later.
    dish: Option<String>,
    with_tags: Tags,
    without_tags: Tags,
}

impl DayRules {
    pub(super) fn resolve(self, at: At, dishes: &Dishes) -> Vec<StatedDayRule> {
        let resolve = |(index, entry): (usize, DayRuleEntry)| {
            let at = at.child(Step::Index(index), true);
            // A wrong dish has been noted, and any other can stand in for it.
            let dish = |raw: String| {
                dishes.number(at.field("dish"), &raw, false).map_or(1, |it| it.get().into())
            };
            StatedDayRule {
                days: entry.days.0,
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
        let optional = &["dish", "with_tags", "without_tags"];
        Kind::Object { list: Some("day_rules"), required: &["days"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        match at.step {
            Step::Field("dish") => self.dish = at.raw(value)?.map(str::to_owned),
            Step::Field("days") => fill(&mut self.days, at, value)?,
            Step::Field("with_tags") => fill(&mut self.with_tags, at, value)?,
            Step::Field("without_tags") => fill(&mut self.without_tags, at, value)?,
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}

#[derive(Default)]
struct Days(Vec<u32>);

impl Container for Days {
    fn kind(&self) -> Kind {
        Kind::List { max: CALENDAR_DAYS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        self.0.push(at.raw(value)?.and_then(|raw| at.count(&DAY, raw)).unwrap_or_default());
        Ok(())
    }
}
