//! Finds the header, and the rows below it that can be dishes.

use std::collections::BTreeMap;

use crate::format::sheet::Choices;
use crate::format::sheet::grid::{CellGrid, FIRST_ROWS, GridRow};
use crate::format::sheet::numbers::Figure;
use crate::format::text::TextError;

/// Its position among the rows. It is the first row that spans the table, unless one near that has a title
/// for the names. A single column needs none.
pub(super) fn find(grid: &CellGrid, choices: &Choices) -> Option<usize> {
    let rows = Vec::from_iter(grid.rows().take(FIRST_ROWS));
    let mut filled: BTreeMap<usize, usize> = BTreeMap::new();
    rows.iter()
        .flat_map(|row| row.cells())
        .for_each(|cell| *filled.entry(cell.column).or_default() += 1);
    let has_numbers = |row: &GridRow| row.cells().any(|cell| Figure::of(cell).is_some());
    let spans = |row: &GridRow| {
        // The column of a table's row labels often has no title.
        let may_lack_corner = !has_numbers(row);
        let mut usual = filled.iter().filter(|(_, count)| 2 * **count > rows.len());
        row.cells().len() > 1
            && usual.all(|(&column, _)| row.at(column).is_some() || column == 1 && may_lack_corner)
    };
    let first_dish = rows.iter().position(|row| spans(row) && has_numbers(row));
    let above =
        rows.iter().take(first_dish.map_or(rows.len(), |position| position + 1)).enumerate();
    let titled = Vec::from_iter(
        above.filter(|(_, row)| row.cells().any(|it| choices.names_dishes(it.text))),
    );
    let spanning = rows.iter().position(spans);
    // A lone "Menu" above a table is its caption.
    let is_wide = |row: &GridRow| row.cells().len() > 1 || spanning.is_none();
    let widest = titled.iter().rev().filter(|it| is_wide(it.1)).max_by_key(|it| it.1.cells().len());
    let best =
        titled.iter().find(|it| spans(it.1) && Some(it.0) <= widest.map(|it| it.0)).or(widest);
    best.map(|it| it.0).or(spanning).or((filled.len() > 1).then_some(0))
}

/// A separator without quotes around it shifts all later cells. Only empty cells that every row has
/// may stand beyond the header.
pub(super) fn check_widths(header: GridRow, rows: &[GridRow]) -> Result<(), TextError> {
    let first_width = rows.first().map_or(0, |row| row.width);
    let is_shifted = |row: &&GridRow| {
        row.last_column() > header.width
            || row.width != first_width && row.width.max(first_width) > header.width
    };
    let Some(row) = rows.iter().filter(|row| row.width > 0).find(is_shifted) else { return Ok(()) };
    let reason = format!(
        "this row has {} cells, the header {} and the first row {first_width}; put quotes around a cell that holds the separator, such as a decimal comma",
        row.width, header.width
    );
    Err(TextError::in_cell(row.line, header.width + 1, reason))
}
