//! Walks a JSON document once, keeping nothing that it was not asked for.
//!
//! Derived deserializers stop at the first fault, cannot say where it lies and round numbers to
//! doubles. Here a wrong value is noted under its JSON Pointer and the walk goes on; only a syntax
//! error ends it.

mod at;
mod notes;
mod syntax;

use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt;

use serde::Deserialize;
use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

pub(super) use self::at::{At, Segment};
pub(crate) use self::notes::FieldError;
use crate::format::text::{self, TextError};
use crate::model::Excerpt;

#[derive(Debug)]
pub(crate) enum JsonError {
    Malformed(TextError),
    /// One or more.
    Invalid(Vec<FieldError>),
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Object {
        /// The list that such objects are the entries of.
        list: Option<&'static str>,
        required: &'static [&'static str],
        optional: &'static [&'static str],
    },
    /// An object whose fields have any names, and may be `null`.
    Map { max: usize },
    /// Members beyond `max` are counted, and not handed over.
    List { max: usize },
}

/// Collects the members of an object or a list.
pub(super) trait Container {
    fn kind(&self) -> Kind;

    /// Whether a required field has come from elsewhere, and so may be missing.
    fn is_supplied(&self, _field: &str) -> bool {
        false
    }

    /// Called before the members of a list, which tells an empty one from `null`.
    fn begin(&mut self) {}

    /// Must consume `value`. In an object, it is called at most once for each known field.
    fn member<'de, D: Deserializer<'de>>(&mut self, at: At, value: D) -> Result<(), D::Error>;

    /// Called after the last member, for what depends on several of them.
    fn finish(&mut self, _: At) {}
}

/// Fills `root` from `bytes`. After `Ok`, every required field has been given a valid value.
pub(super) fn read(bytes: &[u8], root: &mut impl Container) -> Result<(), JsonError> {
    let text = text::decode(bytes).map_err(JsonError::Malformed)?;
    if text.trim().is_empty() {
        return Err(JsonError::Malformed(TextError::new("the body is empty; send a JSON problem")));
    }
    let notes = RefCell::default();
    let mut document = serde_json::Deserializer::from_str(&text);
    let walked = fill(root, At::root(&notes), &mut document).and_then(|()| document.end());
    let notes = notes.into_inner();
    if let Err(error) = walked {
        return Err(JsonError::Malformed(syntax::explain(&text, &error, &notes)));
    }
    let errors = notes.into_errors();
    if errors.is_empty() { Ok(()) } else { Err(JsonError::Invalid(errors)) }
}

/// Hands the members of the object or list at `at` to `container`.
pub(super) fn fill<'de, D: Deserializer<'de>>(
    container: &mut impl Container,
    at: At,
    value: D,
) -> Result<(), D::Error> {
    value.deserialize_any(Fill { at, container })?;
    container.finish(at);
    Ok(())
}

/// Reads a container, or one member of it.
struct Fill<'a, C> {
    at: At<'a>,
    container: &'a mut C,
}

impl<C: Container> Fill<'_, C> {
    fn any_fields<'de, A: MapAccess<'de>>(self, mut map: A, max: usize) -> Result<(), A::Error> {
        let mut length = 0;
        while let Some(Key(name)) = map.next_key()? {
            let at = self.at.child(Segment::Field(&name), false);
            length += 1;
            if length <= max {
                map.next_value_seed(Fill { at, container: &mut *self.container })?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        if length > max {
            self.at.note(format_args!("it has {length} entries, but may have at most {max}"));
        }
        Ok(())
    }

    fn mismatch<E>(&self, found: &str) -> Result<(), E> {
        let subject = match self.at.segment {
            Segment::Root => "the body",
            Segment::Field(name) => &Excerpt(name).to_string(),
            Segment::Index(_) => "this entry",
        };
        let expected: &dyn de::Expected = self;
        self.at.note(format_args!("{subject} is {found}, but must be {expected}"));
        Ok(())
    }
}

impl<'de, C: Container> DeserializeSeed<'de> for Fill<'_, C> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, value: D) -> Result<(), D::Error> {
        self.container.member(self.at, value).inspect_err(|_| self.at.note_broken())
    }
}

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'de, C: Container> Visitor<'de> for Fill<'_, C> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.container.kind() {
            Kind::Object { required: [], .. } => f.write_str("an object"),
            Kind::Object { required, .. } => write!(f, "an object with {}", required.join(", ")),
            Kind::Map { .. } => f.write_str("an object of names and numbers"),
            Kind::List { .. } => f.write_str("a list"),
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let (list, required, optional) = match self.container.kind() {
            Kind::Object { list, required, optional } => (list, required, optional),
            Kind::Map { max } => return self.any_fields(map, max),
            Kind::List { .. } => {
                return IgnoredAny.visit_map(map).and_then(|_| self.mismatch("an object"));
            }
        };
        let mut seen = 0_u32;
        while let Some(Key(name)) = map.next_key()? {
            let known = required.iter().chain(optional).position(|&field| field == name);
            let at =
                self.at.child(Segment::Field(&name), known.is_some_and(|it| it < required.len()));
            match known {
                Some(position) if seen & 1 << position == 0 => {
                    seen |= 1 << position;
                    map.next_value_seed(Fill { at, container: &mut *self.container })?;
                    continue;
                }
                Some(_) => at.note(format_args!("the field {name} is repeated; give it once")),
                None => self.at.note_unknown(
                    list,
                    &name,
                    format_args!(
                        "unknown field \"{}\"; the fields here are {}",
                        Excerpt(&name),
                        fmt::from_fn(|f| f.write_str(&[required, optional].concat().join(", "))),
                    ),
                ),
            }
            map.next_value::<IgnoredAny>().inspect_err(|_| at.note_broken())?;
        }
        for (position, name) in required.iter().enumerate() {
            if seen & 1 << position == 0 && !self.container.is_supplied(name) {
                self.at.field(name).note(format_args!("the field {name} is missing"));
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let Kind::List { max } = self.container.kind() else {
            return IgnoredAny.visit_seq(list).and_then(|_| self.mismatch("a list"));
        };
        self.container.begin();
        for index in 0..max {
            let at = self.at.child(Segment::Index(index), true);
            if list.next_element_seed(Fill { at, container: &mut *self.container })?.is_none() {
                return Ok(());
            }
        }
        let mut length = max;
        while list.next_element::<IgnoredAny>()?.is_some() {
            length += 1;
        }
        if length > max {
            self.at.note(format_args!("the list has {length} entries, but may have at most {max}"));
        }
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        if self.at.required { self.mismatch("null") } else { Ok(()) }
    }

    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.mismatch(if value { "true" } else { "false" })
    }

    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        self.mismatch("a number")
    }

    fn visit_i64<E>(self, _: i64) -> Result<(), E> {
        self.mismatch("a number")
    }

    fn visit_f64<E>(self, _: f64) -> Result<(), E> {
        self.mismatch("a number")
    }

    fn visit_str<E>(self, _: &str) -> Result<(), E> {
        self.mismatch("text")
    }
}
