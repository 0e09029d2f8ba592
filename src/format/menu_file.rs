//! A menu from a file that the command has written, and that a cook may have edited since.
//!
//! It has only texts. The request says which of its columns are courses, and which dishes its names are.

use std::collections::HashMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::sheet::{CellGrid, Choices, GridCell, GridRow};
use super::table::{DAY_TITLES, DISH_TITLE};
use super::text::{self, InputError, TextError};
use crate::model::is_same_tag;
use crate::model::range::DAYS;

pub(crate) struct MenuFile {
    /// What a message calls it.
    pub(crate) name: String,
    pub(crate) days: usize,
    /// Of the columns that may be courses.
    pub(crate) titles: Vec<String>,
    /// In the order of their days.
    pub(crate) cells: Vec<MenuCell>,
}

pub(crate) struct MenuCell {
    /// From 0.
    pub(crate) day: u32,
    /// The position of its title.
    pub(crate) title: usize,
    /// Any number of names.
    pub(crate) text: String,
    /// For a message.
    pub(crate) place: String,
}

impl MenuFile {
    pub(crate) fn read(name: &str, bytes: &[u8], choices: &Choices) -> Result<Self, InputError> {
        let mut menu =
            Self { name: name.to_owned(), days: 0, titles: Vec::new(), cells: Vec::new() };
        match text::decode(bytes) {
            Ok(text) if text.trim_start().starts_with('{') => menu.read_answer(&text)?,
            _ => menu.read_table(&CellGrid::read(bytes, &choices.of_text(), &is_day_title)?)?,
        }
        menu.cells.sort_by_key(|cell| cell.day);
        if menu.cells.is_empty() {
            return Err(TextError::new(
                "this menu has no dish; it needs a row for each day, and a column for each course",
            )
            .into());
        }
        Ok(menu)
    }

    fn read_answer(&mut self, text: &str) -> Result<(), TextError> {
        #[derive(Deserialize)]
        struct SavedAnswer {
            menu: Vec<SavedServing>,
            #[serde(default)]
            by_day: Vec<IgnoredAny>,
        }
        #[derive(Deserialize)]
        struct SavedServing {
            day: usize,
            course: Option<String>,
            dish: u32,
            id: Option<Value>,
            name: Option<String>,
        }
        let answer: SavedAnswer = serde_json::from_str(text).map_err(|error| {
            TextError::new(format!(
                "this is no answer with a menu: {}",
                text::printable(&error.to_string())
            ))
        })?;
        self.days = answer.by_day.len().min(DAYS.max as usize);
        for (index, SavedServing { day, course, dish, id, name }) in
            answer.menu.into_iter().enumerate()
        {
            let course = course.unwrap_or_else(|| DISH_TITLE.to_owned());
            let title =
                self.titles.iter().take(100).position(|it| *it == course).unwrap_or_else(|| {
                    self.titles.push(course);
                    self.titles.len() - 1
                });
            let id = id.map(|id| id.as_str().map_or_else(|| id.to_string(), str::to_owned));
            let text = match (name, id) {
                (Some(name), Some(id)) if name != id => format!("{name} ({id})"),
                (name, id) => name.or(id).unwrap_or_else(|| dish.to_string()),
            };
            let day = self.reach(day).map_err(TextError::new)?;
            self.cells.push(MenuCell { day, title, text, place: format!("/menu/{index}") });
        }
        Ok(())
    }

    /// Rows go by the numbers in the column of days. Without such numbers they follow each other.
    fn read_table(&mut self, grid: &CellGrid) -> Result<(), TextError> {
        let has_day = |row: &GridRow| row.cells().any(|cell| is_day_title(cell.text));
        let mut rows = grid.rows().skip(grid.rows().position(|row| has_day(&row)).unwrap_or(0));
        let Some(header) = rows.next() else { return Ok(()) };
        let day_column =
            header.cells().find(|cell| is_day_title(cell.text)).map(|cell| cell.column);
        self.titles = vec![String::new(); header.last_column()];
        header.cells().for_each(|cell| self.titles[cell.column - 1] = cell.one_line());
        let day_cell =
            |row: GridRow<'_>| day_column.and_then(|column| row.at(column)).map(day_number);
        let is_numbered = rows.clone().find_map(day_cell).flatten().is_some();
        let mut lines = HashMap::new();
        let mut day = None;
        for row in rows.filter(|row| !has_day(row)) {
            let number = match day_cell(row) {
                // It goes on with the day above.
                None if day_column.is_some() => None,
                // A note or a total.
                Some(None) if is_numbered => continue,
                Some(Some(number)) if is_numbered => Some(number),
                _ => Some(self.days + 1),
            };
            if let Some(number) = number {
                day = Some(self.reach(number).map_err(|why| TextError::at(row.line, why))?);
                if let Some(earlier) = lines.insert(number, row.line) {
                    return Err(TextError::at(
                        row.line,
                        format!("day {number} is on line {earlier} too"),
                    ));
                }
            }
            for cell in row.cells().filter(|cell| {
                Some(cell.column) != day_column && cell.column <= header.last_column()
            }) {
                let day = day.ok_or_else(|| cell.fault("this row has no day"))?;
                let place = format!("line {}, column {}", cell.line, cell.column);
                self.cells.push(MenuCell {
                    day,
                    title: cell.column - 1,
                    text: cell.text.to_owned(),
                    place,
                });
            }
        }
        Ok(())
    }

    /// Makes it long enough for the day with this `number`, and returns that counted from 0.
    fn reach(&mut self, number: usize) -> Result<u32, String> {
        if !DAYS.holds(number as u64) {
            return Err(format!("the day is {number}, but must be {DAYS}"));
        }
        self.days = self.days.max(number);
        Ok(number as u32 - 1)
    }
}

fn is_day_title(text: &str) -> bool {
    is_same_tag(text, DAY_TITLES[0])
}

/// Of "3" or "Day 3".
fn day_number(cell: GridCell) -> Option<usize> {
    let text = cell.text.to_lowercase();
    text.trim_start_matches(DAY_TITLES[0]).trim_matches([' ', '.']).parse().ok()
}
