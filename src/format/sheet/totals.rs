//! Tells a row that adds up the others from a dish.

use super::columns::{Header, Role};
use super::rows::Row;

/// A label that is one of these is no dish.
const TOTAL_WORDS: [&str; 9] =
    ["total", "totals", "subtotal", "sum", "average", "summe", "gesamt", "totaal", "totale"];
/// With other words beside them, as in "Total cost" or "Total yoghurt", the numbers decide.
const TELLING_WORDS: [&str; 3] = ["total", "totals", "subtotal"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label {
    Dish,
    Total,
    /// It is a total if it has a [sum](Sums::has) of the dishes above it.
    Doubtful,
}

impl Label {
    pub(super) fn of(row: &Row, header: &Header) -> Self {
        let has_tags = row.cells.iter().any(|cell| header.role(cell.column) == Role::Tags);
        match [header.id, header.name].map(|column| row.at(column?)) {
            [None, None] if row.cells.iter().any(|cell| says_total(&cell.text)) => Self::Total,
            [None, None] => Self::Doubtful,
            [Some(cell), None] | [None, Some(cell)] if !has_tags && says_total(&cell.text) => {
                Self::Total
            }
            labels if labels.iter().flatten().any(|cell| mentions_total(&cell.text)) => {
                Self::Doubtful
            }
            _ => Self::Dish,
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn is_among(word: &str, list: &[&str]) -> bool {
    list.iter().any(|it| it.eq_ignore_ascii_case(word))
}

fn says_total(text: &str) -> bool {
    let mut words = words(text).skip_while(|word| is_among(word, &["grand", "sub"]));
    words.next().is_some_and(|word| is_among(word, &TOTAL_WORDS)) && words.next().is_none()
}

fn mentions_total(text: &str) -> bool {
    words(text).any(|word| is_among(word, &TELLING_WORDS))
}

/// Of the dishes so far, in thousandths.
pub(super) struct Sums {
    dishes: usize,
    /// The dishes before the latest total row.
    closed: usize,
    /// By the number of the column.
    columns: Vec<ColumnSum>,
}

#[derive(Clone, Copy, Default)]
struct ColumnSum {
    all: u128,
    /// Of the dishes after the first `closed`.
    latest: u128,
    closed: usize,
}

impl Sums {
    pub(super) fn of_columns(count: usize) -> Self {
        Self { dishes: 0, closed: 0, columns: vec![ColumnSum::default(); count + 1] }
    }

    /// `numbers` has each column's number with its value.
    pub(super) fn add_dish(&mut self, numbers: impl Iterator<Item = (usize, u64)>) {
        self.dishes += 1;
        for (column, value) in numbers {
            let sum = &mut self.columns[column];
            let latest = if sum.closed == self.closed { sum.latest } else { 0 };
            let value = u128::from(value);
            *sum = ColumnSum { all: sum.all + value, latest: latest + value, closed: self.closed };
        }
    }

    /// Follows a total row.
    pub(super) fn close(&mut self) {
        self.closed = self.dishes;
    }

    /// Whether `value` is the column's sum over all dishes, or over those since the latest total row.
    pub(super) fn has(&self, column: usize, value: u64) -> bool {
        let ColumnSum { all, latest, closed } = self.columns[column];
        let value = u128::from(value);
        self.dishes > 1 && value > 0 && (value == all || value == latest && closed == self.closed)
    }
}
