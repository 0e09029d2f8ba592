//! What a walk has found wrong so far.

use std::fmt;

use serde::Serialize;

use crate::model::MAX_FAULTS;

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

#[derive(Default)]
pub(super) struct Notes {
    /// Up to [`MAX_FAULTS`] about unknown fields, and as many others.
    list: Vec<Note>,
    /// The pointer to the innermost value that a syntax error cut short.
    pub(super) broken: Option<String>,
    /// What that value is part of, in the client's words.
    pub(super) broken_subject: Option<String>,
}

struct Note {
    error: FieldError,
    column: Option<UnknownField>,
}

/// An unknown field, which in an export is a column that every entry of a list has.
struct UnknownField {
    /// `None` outside a list.
    list: Option<&'static str>,
    name: String,
    entries: usize,
    last_entry: usize,
}

impl Notes {
    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn add(&mut self, error: impl FnOnce() -> FieldError) {
        if self.len() - self.columns() < MAX_FAULTS {
            self.list.push(Note { error: error(), column: None });
        }
    }

    /// `entry` is the list and the index of the object that has the field.
    pub(super) fn add_unknown(
        &mut self,
        entry: Option<(&'static str, usize)>,
        name: &str,
        error: impl FnOnce() -> FieldError,
    ) {
        let list = entry.map(|(list, _)| list);
        let index = entry.map_or(0, |(_, index)| index);
        let mut columns = self.list.iter_mut().filter_map(|note| note.column.as_mut());
        if let Some(column) = columns.find(|column| column.list == list && column.name == name) {
            column.entries += usize::from(column.last_entry != index);
            column.last_entry = index;
        } else if self.columns() < MAX_FAULTS {
            let column =
                UnknownField { list, name: name.to_owned(), entries: 1, last_entry: index };
            self.list.push(Note { error: error(), column: Some(column) });
        }
    }

    fn columns(&self) -> usize {
        self.list.iter().filter(|note| note.column.is_some()).count()
    }

    /// Says what the notes from the `first` on are about.
    pub(super) fn attribute(&mut self, first: usize, subject: impl fmt::Display) {
        if self.broken.is_some() {
            self.broken_subject = Some(subject.to_string());
        }
        for Note { error, .. } in &mut self.list[first..] {
            error.detail = format!("{subject}: {}", error.detail);
        }
    }

    /// Whether there is a note at this place, around it or within it.
    pub(super) fn covers(&self, pointer: &str) -> bool {
        let is_within = |inner: &str, outer: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        let mut noted = self.list.iter().map(|note| &*note.error.pointer);
        noted.any(|own| is_within(pointer, own) || is_within(own, pointer))
    }

    /// Where there are too many, unknown fields make way for the others.
    pub(super) fn into_errors(self) -> Vec<FieldError> {
        let mut room = MAX_FAULTS - (self.len() - self.columns());
        let report = |Note { mut error, column }| {
            if let Some(UnknownField { list, entries, .. }) = column {
                room = room.checked_sub(1)?;
                if entries > 1
                    && let Some(list) = list
                {
                    error.detail += &format!("; {entries} {list} have this field");
                }
            }
            Some(error)
        };
        self.list.into_iter().filter_map(report).collect()
    }
}
