//! Lists of plain values.

use serde::Deserializer;

use crate::format::json::walk::{At, Container, Kind, Segment};
use crate::model::range::{DISH_TAGS, Range, TAG};

/// A tag's length is checked once it is trimmed.
pub(super) const UNTRIMMED: Range = Range { min: 0, max: u64::MAX, ..TAG };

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

/// What its entries mean shows only once the rest of the body is read. So they wait as they are
/// spelled, each ended by a NUL.
pub(super) struct Pending {
    entries: String,
    max: usize,
    pub(super) is_given: bool,
}

impl Pending {
    pub(super) fn of_at_most(max: u64) -> Self {
        Self { entries: String::new(), max: max as usize, is_given: false }
    }

    /// Shows `read` each entry and its place, where the list is `at`.
    pub(super) fn visit(&self, at: At, mut read: impl FnMut(At, &str)) {
        let entries = self.entries.split_terminator('\0').enumerate();
        entries.for_each(|(index, raw)| read(at.child(Segment::Index(index), true), raw));
    }
}

/// Only the size of the body bounds it.
impl Default for Pending {
    fn default() -> Self {
        Self::of_at_most(u64::MAX)
    }
}

impl Container for Pending {
    fn kind(&self) -> Kind {
        Kind::List { max: self.max }
    }

    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error> {
        self.entries.extend([at.raw(value)?.unwrap_or("null"), "\0"]);
        Ok(())
    }

    fn begin(&mut self) {
        self.is_given = true;
    }
}
