//! Cuts a table into rows and cells.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::format::text::TextError;

/// As many as the common spreadsheets have.
const MAX_COLUMNS: usize = 16_384;

/// One that is not empty.
pub(super) struct Cell<'a> {
    /// Both count from 1.
    pub(super) line: usize,
    pub(super) column: usize,
    /// Without its quotes, and without spaces at its ends.
    pub(super) text: Cow<'a, str>,
}

impl Cell<'_> {
    pub(super) fn fault(&self, reason: impl Into<String>) -> TextError {
        TextError::in_cell(self.line, self.column, reason)
    }

    /// With a space for each line break.
    pub(super) fn one_line(&self) -> String {
        let mut joined = String::new();
        for line in self.text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            joined.extend([if joined.is_empty() { "" } else { " " }, line]);
        }
        joined
    }
}

pub(super) struct Row<'a> {
    /// The first, if it has several.
    pub(super) line: usize,
    /// The empty cells count here, and are not among the `cells`.
    pub(super) width: usize,
    pub(super) cells: Vec<Cell<'a>>,
    /// The first reason not to trust the cells.
    pub(super) flaw: Option<TextError>,
}

impl<'a> Row<'a> {
    pub(super) fn at(&self, column: usize) -> Option<&Cell<'a>> {
        let index = self.cells.binary_search_by_key(&column, |cell| cell.column).ok()?;
        Some(&self.cells[index])
    }

    /// Adds the next cell, as it is spelled.
    fn push(&mut self, line: usize, raw: &'a str) {
        self.width += 1;
        let text = unquoted(raw).unwrap_or_else(|| {
            let reason = "its quotes do not match; a cell in quotes must begin and end with one, and double those within";
            self.flaw.get_or_insert_with(|| TextError::in_cell(line, self.width, reason));
            Cow::Borrowed(trimmed(raw))
        });
        if text.is_empty() {
            return;
        }
        if self.width <= MAX_COLUMNS {
            self.cells.push(Cell { line, column: self.width, text });
        } else if self.flaw.is_none() {
            let reason = format!("a table may have at most {MAX_COLUMNS} columns");
            self.flaw = Some(TextError::in_cell(line, self.width, reason));
        }
    }
}

/// Those that are not empty.
pub(super) struct Rows<'a> {
    /// What is yet to be read. It ends in a line feed, and has no carriage return.
    text: &'a str,
    line: usize,
    separator: u8,
    reader: Reader,
}

impl<'a> Rows<'a> {
    /// `text` begins on this `line`, and `separator` is ASCII.
    pub(super) fn new(text: &'a str, line: usize, separator: u8) -> Self {
        Self { text, line, separator, reader: ReaderBuilder::new().delimiter(separator).build() }
    }

    /// The next cell as it is spelled, and whether it ends its row. The reader forgives any quotes, and so
    /// would join rows in silence. Only its cuts are used.
    fn cut(&mut self) -> (&'a str, bool) {
        let mut length = 0;
        let ends_row = loop {
            let rest = &self.text.as_bytes()[length..];
            let (result, read, _) = self.reader.read_field(rest, &mut [0; 64]);
            length += read;
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::Field { record_end } => break record_end,
                ReadFieldResult::End => break true,
            }
        };
        let (raw, rest) = self.text.split_at(length);
        self.text = rest;
        self.line += raw.bytes().filter(|&byte| byte == b'\n').count();
        (raw.strip_suffix(['\n', self.separator.into()]).unwrap_or(raw), ends_row)
    }
}

/// Between two rows, a reader has nothing to remember.
impl Clone for Rows<'_> {
    fn clone(&self) -> Self {
        Self::new(self.text, self.line, self.separator)
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Row<'a>;

    fn next(&mut self) -> Option<Row<'a>> {
        loop {
            let rest = self.text.trim_start_matches('\n');
            self.line += self.text.len() - rest.len();
            self.text = rest;
            if rest.is_empty() {
                return None;
            }
            let mut row = Row { line: self.line, width: 0, cells: Vec::new(), flaw: None };
            loop {
                let line = self.line;
                let (raw, ends_row) = self.cut();
                row.push(line, raw);
                if ends_row {
                    break;
                }
            }
            if !row.cells.is_empty() || row.flaw.is_some() {
                return Some(row);
            }
        }
    }
}

/// `None` if its quotes do not match.
fn unquoted(raw: &str) -> Option<Cow<'_, str>> {
    let text = trimmed(raw);
    let Some(rest) = text.strip_prefix('"') else { return Some(text.into()) };
    let inner = trimmed(rest.strip_suffix('"')?);
    if !inner.contains('"') {
        return Some(inner.into());
    }
    let are_doubled = inner.split("\"\"").all(|part| !part.contains('"'));
    are_doubled.then(|| inner.replace("\"\"", "\"").into())
}

/// Without spaces at its ends, those of no width too.
pub(super) fn trimmed(text: &str) -> &str {
    text.trim_matches(|it: char| {
        it.is_whitespace() || matches!(it, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
    })
}
