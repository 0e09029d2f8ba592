//! Dishes from a table, as people keep it.
//!
//! There are three stages. The bytes become a [`grid`] of cells. Each of its [`columns`] is given a role.
//! Then its rows become [`dishes`]. The caller can set any role, and is always told how each was read.

mod cells;
mod choices;
mod columns;
mod dishes;
mod grid;
mod notices;
mod numbers;
#[cfg(test)]
mod tests;

use std::io::Write;

use serde::Serialize;

pub(crate) use self::choices::Choices;
use self::columns::Columns;
pub(crate) use self::columns::Role;
pub(crate) use self::grid::{CellGrid, GridCell, GridRow};
use self::notices::{Notice, Notices};
use super::text::InputError;

/// What is known of a table beside its dishes.
#[derive(Debug, Serialize)]
pub(crate) struct Sheet {
    pub(crate) columns: Vec<Reading>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) courses: Vec<SheetCourse>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) warnings: Vec<Notice>,
    /// By dish.
    #[serde(skip)]
    pub(crate) lines: Vec<usize>,
}

/// How one column was read.
#[derive(Debug, Serialize)]
pub(crate) struct Reading {
    pub(crate) title: String,
    pub(crate) read_as: Role,
}

/// As a request takes it.
#[derive(Debug, Serialize)]
pub(crate) struct SheetCourse {
    pub(crate) tag: String,
}

/// The work of reading a table, beyond what its size shows. A small workbook can unpack to much.
pub(crate) fn steps(bytes: &[u8]) -> usize {
    if grid::is_workbook(bytes) { 100 * bytes.len() } else { 0 }
}

/// Writes the dishes to `out`, which is in memory, as a JSON list of at most `max_bytes`.
pub(crate) fn read(
    bytes: &[u8],
    choices: &Choices,
    max_bytes: usize,
    out: &mut impl Write,
) -> Result<Sheet, InputError> {
    let mut notices = Notices::default();
    let grid = CellGrid::read(bytes, choices, &|text| choices.names_dishes(text))?;
    let columns = Columns::of(&grid, choices, &mut notices).map_err(InputError::Invalid)?;
    let dishes::Summary { lines, courses } =
        dishes::write(&columns, max_bytes, out, &mut notices).map_err(InputError::Invalid)?;
    Ok(Sheet {
        columns: columns.readings(),
        courses: courses.into_iter().map(|tag| SheetCourse { tag }).collect(),
        warnings: notices.into_list(),
        lines,
    })
}
