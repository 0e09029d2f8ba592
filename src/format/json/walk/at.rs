//! Reads one value at a known place in a JSON document, and notes what is wrong with it.

use std::cell::RefCell;
use std::fmt;

use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::notes::{FieldError, Notes};
use crate::format::decimal::{self, Unfit};
use crate::model::range::Range;
use crate::model::{Excerpt, THOUSANDTHS};

#[derive(Clone, Copy)]
pub(crate) enum Segment<'a> {
    Root,
    Field(&'a str),
    Index(usize),
}

/// A place in the document. Its methods read the value there, and give `None` for one that is
/// wrong, which they note.
#[derive(Clone, Copy)]
pub(crate) struct At<'a> {
    parent: Option<&'a At<'a>>,
    pub(crate) segment: Segment<'a>,
    pub(super) required: bool,
    notes: &'a RefCell<Notes>,
}

impl<'a> At<'a> {
    pub(super) fn root(notes: &'a RefCell<Notes>) -> Self {
        Self { parent: None, segment: Segment::Root, required: true, notes }
    }

    pub(crate) fn note(&self, detail: impl fmt::Display) {
        self.notes.borrow_mut().add(|| self.error(detail));
    }

    /// Notes what a later check has found, but for what may follow from a value that was
    /// unreadable.
    pub(crate) fn note_later(&self, mut errors: Vec<FieldError>) {
        let mut notes = self.notes.borrow_mut();
        errors.retain(|error| !notes.covers(&error.pointer));
        errors.into_iter().for_each(|error| notes.add(|| error));
    }

    /// Notes an unknown field of the object here, which may be an entry of `list`.
    pub(super) fn note_unknown(
        &self,
        list: Option<&'static str>,
        name: &str,
        detail: impl fmt::Display,
    ) {
        let index = if let Segment::Index(index) = self.segment { Some(index) } else { None };
        let error = || self.field(name).error(detail);
        self.notes.borrow_mut().add_unknown(list.zip(index), name, error);
    }

    /// Notes that a syntax error lies within the value here.
    pub(super) fn note_broken(&self) {
        self.notes.borrow_mut().broken.get_or_insert_with(|| self.pointer());
    }

    /// How many notes there are so far.
    pub(crate) fn noted(&self) -> usize {
        self.notes.borrow().len()
    }

    /// Says what the notes beyond the first `noted` are about.
    pub(crate) fn attribute(&self, noted: usize, subject: impl fmt::Display) {
        self.notes.borrow_mut().attribute(noted, subject);
    }

    fn error(&self, detail: impl fmt::Display) -> FieldError {
        FieldError { pointer: self.pointer(), detail: detail.to_string() }
    }

    fn pointer(&self) -> String {
        let parent = self.parent.map(At::pointer).unwrap_or_default();
        match self.segment {
            Segment::Root => parent,
            Segment::Field(name) => FieldError::pointer_to(parent, name),
            Segment::Index(index) => format!("{parent}/{index}"),
        }
    }

    pub(crate) fn child(&'a self, segment: Segment<'a>, required: bool) -> Self {
        Self { parent: Some(self), segment, required, notes: self.notes }
    }

    pub(crate) fn field(&'a self, name: &'a str) -> Self {
        self.child(Segment::Field(name), true)
    }

    /// The value as it is spelled, or `None` for an optional field's `null`.
    pub(crate) fn raw<'de, D: Deserializer<'de>>(
        &self,
        value: D,
    ) -> Result<Option<&'de str>, D::Error> {
        let raw = <&RawValue>::deserialize(value)?.get();
        Ok((self.required || raw != "null").then_some(raw))
    }

    /// Text whose number of characters is in `range`.
    pub(crate) fn text(&self, range: &Range, raw: &str) -> Option<String> {
        let name = range.name;
        let shown = Excerpt(raw);
        match serde_json::from_str::<String>(raw).map(|text| (text.chars().count(), text)) {
            Ok((length, text)) if range.holds(length as u64) => return Some(text),
            Ok((length, _)) => self.note(range.refuse_length(length as u64)),
            Err(_) if raw.starts_with('"') => {
                self.note(format_args!("{name} is {shown}, which has half of a surrogate pair"));
            }
            Err(_) => self.note(format_args!("{name} is {shown}, but must be text in quotes")),
        }
        None
    }

    /// A number with up to three decimals, times 1,000.
    pub(crate) fn thousandths(&self, range: &Range, raw: &str) -> Option<u64> {
        self.number(range, raw, 1, "have at most 3 decimals; round it")
    }

    /// The same for a number with up to two decimals.
    pub(crate) fn hundredths(&self, range: &Range, raw: &str) -> Option<u64> {
        self.number(range, raw, 10, "have at most 2 decimals; round it")
    }

    /// As [`Self::thousandths`], but further decimals are rounded. Also says whether there were any.
    pub(crate) fn rounded(&self, range: &Range, raw: &str) -> Option<(u64, bool)> {
        if decimal::thousandths_meant(raw) != Err(Unfit::TooManyDecimals) {
            return Some((self.thousandths(range, raw)?, false));
        }
        let number =
            decimal::thousandths_rounded(raw).ok().filter(|&it| range.holds_thousandths(it));
        if number.is_none() {
            self.note(range.refuse(Excerpt(raw)));
        }
        Some((number?, true))
    }

    /// A wrong value is false.
    pub(crate) fn flag(&self, name: &str, raw: &str) -> bool {
        if !matches!(raw, "true" | "false") {
            self.note(format_args!("{name} is {}, but must be true or false", Excerpt(raw)));
        }
        raw == "true"
    }

    pub(crate) fn whole(&self, range: &Range, raw: &str) -> Option<u64> {
        self.number(range, raw, THOUSANDTHS, "be a whole number").map(|it| it / THOUSANDTHS)
    }

    /// `range` must fit 32 bits.
    pub(crate) fn count(&self, range: &Range, raw: &str) -> Option<u32> {
        self.whole(range, raw).map(|whole| whole as u32)
    }

    /// A multiple of `unit` thousandths, which `precision` puts in words.
    #[inline]
    fn number(&self, range: &Range, raw: &str, unit: u64, precision: &str) -> Option<u64> {
        match decimal::thousandths_meant(raw) {
            Ok(number) if range.holds_thousandths(number) && number % unit == 0 => Some(number),
            read => {
                self.note_unfit(range, raw, read, precision);
                None
            }
        }
    }

    #[cold]
    fn note_unfit(&self, range: &Range, raw: &str, read: Result<u64, Unfit>, precision: &str) {
        let name = range.name;
        let shown = Excerpt(raw);
        match read {
            Ok(number) if !range.holds_thousandths(number) => self.note(range.refuse(shown)),
            Err(Unfit::OutOfRange) => self.note(range.refuse(shown)),
            Ok(_) | Err(Unfit::TooManyDecimals) => {
                self.note(format_args!("{name} is {shown}, but must {precision}"));
            }
            Err(Unfit::NotANumber) if raw.starts_with('"') => self.note(format_args!(
                "{name} is the text {shown}, but must be a number {range}, without quotes"
            )),
            Err(Unfit::NotANumber) => {
                self.note(format_args!("{name} is {shown}, but must be a number {range}"));
            }
        }
    }
}
