//! The first stage: from bytes to rows of cells. Empty cells and empty rows take no room.

mod delimited;
mod workbook;

use super::Choices;
use crate::format::text::{self, InputError, TextError};

/// Twice the most dishes, which leaves room for headings and for dishes in several rows.
const MAX_ROWS: usize = 20_000;
const MAX_COLUMNS: usize = 1_024;
const MAX_CELLS: usize = 4_000_000;
const MAX_TEXT_MIB: usize = 16;
/// The rows in which the separator and the header are looked for.
pub(super) const FIRST_ROWS: usize = 100;

#[derive(Default)]
pub(crate) struct CellGrid {
    /// Of all cells, one after another.
    text: String,
    cells: Vec<PackedCell>,
    rows: Vec<PackedRow>,
    /// Of a text table with several columns.
    pub(super) separator: Option<u8>,
}

struct PackedCell {
    /// Of its text.
    end: u32,
    column: u16,
    is_number: bool,
}

struct PackedRow {
    line: usize,
    first_cell: usize,
    width: usize,
}

/// One that is not empty.
#[derive(Clone, Copy)]
pub(crate) struct GridCell<'a> {
    /// Both count from 1. The line is the first of its row.
    pub(crate) line: usize,
    pub(crate) column: usize,
    /// Without spaces at its ends.
    pub(crate) text: &'a str,
    /// Whether a workbook holds it as a number. Its text then has a decimal point, and any unit.
    pub(super) is_number: bool,
}

/// One that is not empty.
#[derive(Clone, Copy)]
pub(crate) struct GridRow<'a> {
    grid: &'a CellGrid,
    pub(crate) line: usize,
    /// In a text table: its cells, with the empty ones. In a workbook, 0.
    pub(super) width: usize,
    /// The positions of its cells among all.
    start: usize,
    end: usize,
}

impl CellGrid {
    /// `is_title` tells a cell that only a header has, which helps to find the separator.
    pub(crate) fn read(
        bytes: &[u8],
        choices: &Choices,
        is_title: &dyn Fn(&str) -> bool,
    ) -> Result<Self, InputError> {
        if is_workbook(bytes) {
            return workbook::read(bytes, choices.sheet.as_deref()).map_err(InputError::Invalid);
        }
        let advice = "; or save it as .xlsx, or name its encoding, such as windows-1252";
        delimited::read(
            &text::decode_as(bytes, choices.encoding).map_err(|it| it.and(advice))?,
            is_title,
        )
    }

    pub(crate) fn rows(&self) -> impl ExactSizeIterator<Item = GridRow<'_>> + Clone {
        self.rows.iter().enumerate().map(|(index, &PackedRow { line, first_cell, width })| {
            let end = self.rows.get(index + 1).map_or(self.cells.len(), |next| next.first_cell);
            GridRow { grid: self, line, width, start: first_cell, end }
        })
    }

    /// Adds a cell, unless it is empty. It must come after all others.
    fn push(
        &mut self,
        GridCell { line, column, text, is_number }: GridCell,
    ) -> Result<(), TextError> {
        let text = trimmed(text);
        if text.is_empty() {
            return Ok(());
        }
        let last = self.rows.last().zip(self.cells.last());
        if last.is_some_and(|(row, cell)| (row.line, cell.column.into()) >= (line, column)) {
            return Err(TextError::in_cell(
                line,
                column,
                "this cell is out of order, so the file is damaged",
            ));
        }
        if self.rows.last().is_none_or(|row| row.line < line) {
            self.rows.push(PackedRow { line, first_cell: self.cells.len(), width: 0 });
        }
        let limits = [
            (self.rows.len(), MAX_ROWS, "rows"),
            (column, MAX_COLUMNS, "columns"),
            (self.cells.len() + 1, MAX_CELLS, "cells"),
            ((self.text.len() + text.len()).div_ceil(1 << 20), MAX_TEXT_MIB, "MiB of text"),
        ];
        if let Some((_, most, what)) = limits.into_iter().find(|(own, most, _)| own > most) {
            return Err(TextError::in_cell(
                line,
                column,
                format!("a table may have at most {most} {what}"),
            ));
        }
        self.text.push_str(text);
        self.cells.push(PackedCell {
            end: self.text.len() as u32,
            column: column as u16,
            is_number,
        });
        Ok(())
    }
}

impl<'a> GridRow<'a> {
    pub(crate) fn cells(self) -> impl ExactSizeIterator<Item = GridCell<'a>> + Clone {
        (self.start..self.end).map(move |position| self.cell(position))
    }

    pub(crate) fn at(self, column: usize) -> Option<GridCell<'a>> {
        let own = &self.grid.cells[self.start..self.end];
        let offset = own.binary_search_by_key(&column, |cell| cell.column.into()).ok()?;
        Some(self.cell(self.start + offset))
    }

    pub(crate) fn last_column(self) -> usize {
        self.cell(self.end - 1).column
    }

    fn cell(self, position: usize) -> GridCell<'a> {
        let CellGrid { text, cells, .. } = self.grid;
        let start = position.checked_sub(1).map_or(0, |before| cells[before].end);
        let PackedCell { end, column, is_number } = cells[position];
        let text = &text[start as usize..end as usize];
        GridCell { line: self.line, column: column.into(), text, is_number }
    }
}

impl GridCell<'_> {
    pub(crate) fn fault(self, reason: impl Into<String>) -> TextError {
        TextError::in_cell(self.line, self.column, reason)
    }

    /// With a space for each line break.
    pub(crate) fn one_line(self) -> String {
        let lines = self.text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty());
        Vec::from_iter(lines).join(" ")
    }
}

/// Without spaces at its ends, those of no width too.
pub(super) fn trimmed(text: &str) -> &str {
    text.trim_matches(|it: char| {
        it.is_whitespace() || matches!(it, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
    })
}

/// Of any kind, by its first bytes.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..])
}
