//! Reads tags and quotas. The model checks what they say.

use serde::Deserializer;

use super::walk::{At, Container, Kind, Step, fill};
use crate::model::range::{DISH_TAGS, MAX_SERVINGS, MIN_SERVINGS, QUOTAS, Range, TAG};

/// A tag's length is checked once it is trimmed.
const UNTRIMMED: Range = Range { min: 0, max: u64::MAX, ..TAG };

/// A `null` or a wrong entry is blank here, so that the others keep their positions.
#[derive(Default)]
pub(super) struct Tags(pub(super) Vec<String>);

impl Container for Tags {
    fn kind(&self) -> Kind {
        Kind::List { max: DISH_TAGS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let raw = at.raw(value)?.filter(|&raw| raw != "null");
        self.0.push(raw.and_then(|raw| at.text(&UNTRIMMED, raw)).unwrap_or_default());
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Quotas(pub(super) Vec<Quota>);

impl Container for Quotas {
    fn kind(&self) -> Kind {
        Kind::List { max: QUOTAS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let (mut quota, noted) = (Quota::default(), at.noted());
        fill(&mut quota, at, value)?;
        if at.noted() == noted && quota.min.or(quota.max).is_none() {
            at.note("a quota needs min_servings, max_servings or both");
        }
        self.0.push(quota);
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Quota {
    pub(super) tag: Option<String>,
    pub(super) min: Option<u32>,
    pub(super) max: Option<u32>,
}

impl Container for Quota {
    fn kind(&self) -> Kind {
        let optional = &["min_servings", "max_servings"];
        Kind::Object { list: Some("quotas"), required: &["tag"], optional }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        let Some(raw) = at.raw(value)? else { return Ok(()) };
        match at.step {
            Step::Field("tag") => self.tag = at.text(&UNTRIMMED, raw),
            Step::Field("min_servings") => self.min = at.count(&MIN_SERVINGS, raw),
            Step::Field("max_servings") => self.max = at.count(&MAX_SERVINGS, raw),
            _ => unreachable!("only known fields are handed over"),
        }
        Ok(())
    }
}
