//! Tells which rows are one dish, and which are none.

use std::collections::HashMap;

use crate::format::json::{ID_TEXT, NAME};
use crate::format::sheet::columns::{Columns, Role, SheetColumn};
use crate::format::sheet::grid::{GridCell, GridRow};
use crate::format::sheet::notices::Notices;
use crate::format::text::TextError;
use crate::model::range::{DISHES, Range};
use crate::model::{Excerpt, TagId, Vocabulary};

/// Invariant: it has a row, and an id or a name.
pub(super) struct DishRows<'a> {
    id: Option<String>,
    pub(super) name: Option<String>,
    /// Each with the heading above it.
    pub(super) rows: Vec<(GridRow<'a>, Option<GridCell<'a>>)>,
}

impl<'a> DishRows<'a> {
    /// Its id, or else its name.
    pub(super) fn key(&self) -> &str {
        self.id.as_deref().or(self.name.as_deref()).unwrap_or_default()
    }

    pub(super) fn line(&self) -> usize {
        self.rows[0].0.line
    }

    pub(super) fn cells_in(&self, column: &SheetColumn) -> impl Iterator<Item = GridCell<'a>> {
        let number = column.number;
        self.rows.iter().filter_map(move |(row, _)| row.at(number))
    }
}

/// Rows with one name and no different ids are one dish.
pub(super) fn of<'a>(
    columns: &Columns<'a>,
    notices: &mut Notices,
) -> Result<Vec<DishRows<'a>>, TextError> {
    let [id_column, name_column] =
        [Role::Id, Role::Name].map(|role| columns.with(role).map(|it| it.number));
    let mut entries: Vec<DishRows> = Vec::new();
    let mut names = Vocabulary::with_capacity(columns.rows.len());
    let mut by_name: HashMap<TagId, usize> = HashMap::new();
    let mut by_key: HashMap<String, usize> = HashMap::new();
    let mut heading = None;
    for &row in &columns.rows {
        if columns.has_headings && row.cells().len() == 1 {
            heading = row.cells().next();
            notices.add(
                "heading_row",
                TextError::at(row.line, "this row is a heading, and tags the dishes below it"),
            );
            continue;
        }
        let [id_cell, name_cell] = [id_column, name_column].map(|column| row.at(column?));
        let id = text(id_cell, &ID_TEXT)?;
        let name = text(name_cell, &NAME)?;
        let same_name = name_cell.and_then(|cell| names.add(cell.text));
        let is_named = same_name.is_some() || name_column.is_none() && id.is_some();
        if !is_named {
            notices.add(
                "unnamed_row",
                TextError::at(row.line, "this row has no name, and is left out"),
            );
            continue;
        }
        let entry = DishRows { id, name, rows: vec![(row, heading)] };
        let namesake = same_name.and_then(|name| by_name.get(&name).copied());
        let is_same = |&other: &usize| entry.id.is_none() || entries[other].id.is_none();
        let position = match by_key.get(entry.key()).copied() {
            Some(other)
                if entry.id.is_some()
                    && entry.name != entries[other].name
                    && namesake != Some(other) =>
            {
                let (id, line) = (Excerpt(entry.key()), entries[other].line());
                let reason = format!(
                    "the id \"{id}\" is on line {line} too; each dish needs its own, or ignore this column"
                );
                return Err(TextError::in_cell(row.line, id_column.unwrap_or(1), reason));
            }
            same_key => same_key.or(namesake.filter(is_same)).unwrap_or(entries.len()),
        };
        by_key.insert(entry.key().to_owned(), position);
        by_name.extend(same_name.map(|name| (name, position)));
        match entries.get_mut(position) {
            Some(earlier) => {
                earlier.id = earlier.id.take().or(entry.id);
                earlier.rows.extend(entry.rows);
            }
            None => entries.push(entry),
        }
        if !DISHES.holds(entries.len() as u64) {
            let reason = format!(
                "from this row on, the dishes are too many for a request, which has at most {}",
                DISHES.max
            );
            return Err(TextError::at(row.line, reason));
        }
    }
    if entries.is_empty() {
        return Err(TextError::at(columns.line, "no row below the header has a name"));
    }
    Ok(entries)
}

/// On one line, if its number of characters is in `range`.
fn text(cell: Option<GridCell>, range: &Range) -> Result<Option<String>, TextError> {
    let Some(cell) = cell else { return Ok(None) };
    let text = cell.one_line();
    let length = text.chars().count() as u64;
    if range.holds(length) { Ok(Some(text)) } else { Err(cell.fault(range.refuse_length(length))) }
}
