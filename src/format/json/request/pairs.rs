//! Reads the pairs. The model checks what they say.

use serde::Deserializer;

use super::lists::{Tags, UNTRIMMED};
use crate::format::json::walk::{At, Container, Kind, Segment, fill};
use crate::model::StatedPair;
use crate::model::range::PAIRS;

#[derive(Default)]
pub(super) struct Pairs(pub(super) Vec<StatedPair>);

impl Container for Pairs {
    fn kind(&self) -> Kind {
        Kind::List { max: PAIRS.max as usize }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        fill(self.0.push_mut(StatedPair::default()), at, value)
    }
}

impl Container for StatedPair {
    fn kind(&self) -> Kind {
        Kind::Object { list: Some("pairs"), required: &["tag", "with_tags"], optional: &[] }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        if let Segment::Field("tag") = at.segment {
            self.tag = at.raw(value)?.and_then(|raw| at.text(&UNTRIMMED, raw)).unwrap_or_default();
        } else {
            let mut tags = Tags::default();
            fill(&mut tags, at, value)?;
            self.with_tags = tags.0.unwrap_or_default();
        }
        Ok(())
    }
}
