//! RawCells a text into rows and cells.

use std::borrow::Cow;
use std::cmp::Reverse;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::{CellGrid, FIRST_ROWS, GridCell, trimmed};
use crate::format::text::{InputError, TextError};

/// Where they tie, the first is taken, since names are least likely to hold it.
const SEPARATORS: [u8; 4] = *b"\t;,|";
/// The separator of a single column. No text has it.
const NO_SEPARATOR: u8 = 0;
/// The cells that are looked at to find the separator.
const FIRST_CELLS: usize = 5_000;

pub(super) fn read(text: &str, is_title: &dyn Fn(&str) -> bool) -> Result<CellGrid, InputError> {
    let mut text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    text.push('\n');
    let (first, rest) = text.split_once('\n').unwrap_or_default();
    let cuts = match declared_separator(first) {
        Some(separator) => RawCells::new(rest, 2, separator),
        None => RawCells::new(&text, 1, likeliest_separator(&text, is_title)),
    };
    let separator = Some(cuts.separator).filter(|&it| it != NO_SEPARATOR);
    let mut grid = CellGrid { separator, ..CellGrid::default() };
    for RawCell { line, column, raw } in cuts {
        let reason = "its quotes do not match; a cell in quotes must begin and end with one, and double those within";
        let text = &unquoted(raw).ok_or_else(|| TextError::in_cell(line, column, reason))?;
        grid.push(GridCell { line, column, text, is_number: false })
            .map_err(InputError::Invalid)?;
        if let Some(row) = grid.rows.last_mut().filter(|row| row.line == line) {
            row.width = column;
        }
    }
    Ok(grid)
}

/// Of a line such as `sep=;`.
fn declared_separator(line: &str) -> Option<u8> {
    let (word, rest) = line.trim_start_matches(['"', ' ']).split_once('=')?;
    let separator = rest.bytes().next().filter(|it| SEPARATORS.contains(it))?;
    let is_alone = trimmed(rest.trim_matches(['"', separator.into()])).is_empty();
    (word.eq_ignore_ascii_case("sep") && is_alone).then_some(separator)
}

/// What the first rows look like under one separator. The greater fits better.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct SeparatorFit {
    /// Whether one of the rows that it cuts has a title.
    has_title: bool,
    cut_rows: usize,
    rows: Reverse<usize>,
}

fn likeliest_separator(text: &str, is_title: &dyn Fn(&str) -> bool) -> u8 {
    let fit = |separator: u8| {
        let cells = Vec::from_iter(RawCells::new(text, 1, separator).take(FIRST_CELLS));
        let mut fit = SeparatorFit::default();
        for row in cells.chunk_by(|a, b| a.line == b.line).take(FIRST_ROWS) {
            let texts: Option<Vec<_>> = row.iter().map(|cell| unquoted(cell.raw)).collect();
            fit.rows.0 += 1;
            if let Some(texts) = texts.filter(|texts| texts.len() > 1) {
                // Only a row above the dishes counts, since a dish may be called "Soup, dish of the day".
                fit.has_title |= fit.cut_rows < 3 && texts.iter().any(|text| is_title(text));
                fit.cut_rows += 1;
            }
        }
        fit
    };
    let fits = SEPARATORS.into_iter().rev().map(|separator| (fit(separator), separator));
    let (best, separator) = fits.max_by(|a, b| a.0.cmp(&b.0)).expect("there are separators");
    let first_line = text.trim_start().lines().next().unwrap_or_default();
    let has_lone_title = !first_line.contains(char::from(separator)) && is_title(first_line);
    let is_table = best.has_title || !has_lone_title && 2 * best.cut_rows > best.rows.0;
    if is_table { separator } else { NO_SEPARATOR }
}

/// As it is spelled.
struct RawCell<'a> {
    /// The first of its row.
    line: usize,
    column: usize,
    raw: &'a str,
}

/// Every cell of a text, but for empty lines.
struct RawCells<'a> {
    /// What is yet to be read. It ends in a line feed, and has no carriage return.
    text: &'a str,
    /// Where that begins, and where its row began.
    line: usize,
    row_line: usize,
    /// The cells of that row so far.
    column: usize,
    separator: u8,
    reader: Reader,
}

impl<'a> RawCells<'a> {
    /// `text` begins on this `line`, and `separator` is ASCII.
    fn new(text: &'a str, line: usize, separator: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(separator).build();
        Self { text, line, row_line: line, column: 0, separator, reader }
    }

    /// The length of the next cell, and whether it ends its row. The reader forgives any quotes, and so
    /// would join rows in silence. Only its cuts are used.
    fn measure(&mut self) -> (usize, bool) {
        let mut length = 0;
        loop {
            let rest = &self.text.as_bytes()[length..];
            let (result, read, _) = self.reader.read_field(rest, &mut [0; 64]);
            length += read;
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::Field { record_end } => return (length, record_end),
                ReadFieldResult::End => return (length, true),
            }
        }
    }
}

impl<'a> Iterator for RawCells<'a> {
    type Item = RawCell<'a>;

    fn next(&mut self) -> Option<RawCell<'a>> {
        if self.column == 0 {
            let rest = self.text.trim_start_matches('\n');
            self.line += self.text.len() - rest.len();
            self.row_line = self.line;
            self.text = rest;
        }
        if self.text.is_empty() {
            return None;
        }
        let (length, ends_row) = self.measure();
        let (raw, rest) = self.text.split_at(length);
        self.text = rest;
        self.line += raw.bytes().filter(|&byte| byte == b'\n').count();
        let column = self.column + 1;
        self.column = if ends_row { 0 } else { column };
        let raw = raw.strip_suffix(['\n', self.separator.into()]).unwrap_or(raw);
        Some(RawCell { line: self.row_line, column, raw })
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
