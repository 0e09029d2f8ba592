//! Reads one value at a known place in a JSON document, and notes what is wrong with it.

use std::cell::RefCell;
use std::fmt;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use crate::format::decimal::{self, Unfit};
use crate::format::text::Excerpt;
use crate::model::THOUSANDTHS;
use crate::model::range::Range;

/// Enough to show a pattern, and few enough to keep an error small.
const MAX_ERRORS: usize = 20;

#[derive(Debug, Serialize)]
pub(crate) struct FieldError {
    pub(crate) pointer: String,
    pub(crate) detail: String,
}

impl FieldError {
    /// The JSON Pointer to a field, or to its parent if it would repeat an overlong name.
    pub(crate) fn pointer_to(parent: String, name: &str) -> String {
        if name.len() > 200 {
            return parent;
        }
        format!("{parent}/{}", name.replace('~', "~0").replace('/', "~1"))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Root,
    Field(&'a str),
    Index(usize),
}

/// A place in the document. Its methods read the value there, and give `None` for one that is
/// wrong, which they note, or that is an optional field's `null`.
#[derive(Clone, Copy)]
pub(super) struct At<'a> {
    parent: Option<&'a At<'a>>,
    pub(super) step: Step<'a>,
    pub(super) required: bool,
    errors: &'a RefCell<Vec<FieldError>>,
}

impl<'a> At<'a> {
    pub(super) fn root(errors: &'a RefCell<Vec<FieldError>>) -> Self {
        Self { parent: None, step: Step::Root, required: true, errors }
    }

    pub(super) fn note(&self, detail: impl fmt::Display) {
        let mut errors = self.errors.borrow_mut();
        if errors.len() < MAX_ERRORS {
            errors.push(FieldError { pointer: self.pointer(), detail: detail.to_string() });
        }
    }

    fn pointer(&self) -> String {
        let parent = self.parent.map(At::pointer).unwrap_or_default();
        match self.step {
            Step::Root => parent,
            Step::Field(name) => FieldError::pointer_to(parent, name),
            Step::Index(index) => format!("{parent}/{index}"),
        }
    }

    pub(super) fn child(&'a self, step: Step<'a>, required: bool) -> Self {
        Self { parent: Some(self), step, required, errors: self.errors }
    }

    /// The value as it is spelled.
    pub(super) fn raw<'de, D: Deserializer<'de>>(
        &self,
        value: D,
    ) -> Result<Option<&'de str>, D::Error> {
        let raw = <&RawValue>::deserialize(value)?.get();
        Ok((self.required || raw != "null").then_some(raw))
    }

    /// A number with up to three decimals, times 1,000.
    pub(super) fn thousandths<'de, D: Deserializer<'de>>(
        &self,
        range: &Range,
        value: D,
    ) -> Result<Option<u64>, D::Error> {
        Ok(self
            .raw(value)?
            .and_then(|raw| self.number(range, raw, 1, "have at most 3 decimals; round it")))
    }

    /// `range` must fit 32 bits.
    pub(super) fn whole<'de, D: Deserializer<'de>>(
        &self,
        range: &Range,
        value: D,
    ) -> Result<Option<u32>, D::Error> {
        let number = |raw| self.number(range, raw, THOUSANDTHS, "be a whole number");
        Ok(self.raw(value)?.and_then(number).map(|number| (number / THOUSANDTHS) as u32))
    }

    /// A multiple of `unit` thousandths, which `precision` puts in words.
    fn number(&self, range: &Range, raw: &str, unit: u64, precision: &str) -> Option<u64> {
        let (name, shown) = (range.name, Excerpt(raw));
        match decimal::thousandths_meant(raw) {
            Ok(number) if !range.holds_thousandths(number) => self.note(range.refuse(shown)),
            Ok(number) if number % unit == 0 => return Some(number),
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
        None
    }
}
