//! Dishes from a table, as a spreadsheet saves it.
//!
//! The [`rows`] are read twice, so that none need be kept. A [`survey`] finds out what the [`columns`] hold
//! and how their [`numbers`] are written. Then each row becomes one of the [`dishes`], unless it [`totals`] the others.

mod columns;
mod dishes;
mod numbers;
mod rows;
mod survey;
#[cfg(test)]
mod tests;
mod totals;

use std::io::Write;

use serde::Serialize;

use self::survey::Survey;
use super::text::{self, InputError, TextError};
use crate::model::MAX_FAULTS;

/// What is known of a table beside its dishes.
#[derive(Debug)]
pub(crate) struct Sheet {
    /// By dish.
    pub(crate) lines: Vec<usize>,
    pub(crate) warnings: Vec<Notice>,
}

/// A warning about a table.
#[derive(Debug, Serialize)]
pub(crate) struct Notice {
    code: &'static str,
    /// It begins with the place.
    pub(crate) detail: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
}

/// The first [`MAX_FAULTS`], and a count of the others.
#[derive(Default)]
struct Notices {
    first: Vec<Notice>,
    more: usize,
}

impl Notices {
    fn add(&mut self, code: &'static str, what: TextError) {
        if self.first.len() < MAX_FAULTS {
            let TextError { line, column, .. } = what;
            self.first.push(Notice { code, detail: what.to_string(), line, column });
        } else {
            self.more += 1;
        }
    }

    fn into_list(mut self) -> Vec<Notice> {
        if self.more > 0 {
            let detail = format!("further rows or columns are left out, {} in all", self.more);
            self.first.push(Notice { code: "more_left_out", detail, line: None, column: None });
        }
        self.first
    }
}

/// Writes the dishes to `out`, which is in memory, as a JSON list of at most `max_bytes`.
pub(crate) fn read(
    bytes: &[u8],
    max_bytes: usize,
    out: &mut impl Write,
) -> Result<Sheet, InputError> {
    let mut notices = Notices::default();
    let text = decode(bytes, &mut notices)?;
    let (header, rows) = columns::find_header(&text, &mut notices)?;
    let survey = Survey::of(&header, rows.clone(), &mut notices)?;
    let lines = dishes::write(&survey, rows, max_bytes, out, &mut notices)?;
    if lines.is_empty() {
        let reason = "there is no dish below the header; if curl sent it, use --data-binary, since -d drops the line breaks";
        return Err(InputError::Invalid(TextError::at(header.line, reason)));
    }
    Ok(Sheet { lines, warnings: notices.into_list() })
}

/// Each line of the result ends in a line feed alone.
fn decode(bytes: &[u8], notices: &mut Notices) -> Result<String, InputError> {
    if let [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] = bytes {
        let reason =
            "this is a workbook such as .xlsx, .xls or .ods, or an archive; save the sheet as CSV";
        return Err(InputError::Invalid(TextError::new(reason)));
    }
    let text = text::decode(bytes).or_else(|fault| {
        let what = "the text is not UTF-8, and is read as Windows-1252; if a name looks wrong, save it as UTF-8";
        notices.add("assumed_encoding", TextError { line: fault.line, ..TextError::new(what) });
        text::windows_1252(bytes).ok_or(fault)
    })?;
    let mut text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").into_bytes();
    text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    text.push(b'\n');
    Ok(String::from_utf8(text).expect("only ASCII has changed"))
}
