//! What the cells of a column show.

use std::collections::HashSet;

use crate::format::decimal;
use crate::format::sheet::cells::{flag, is_unknown, tags};
use crate::format::sheet::grid::GridCell;
use crate::format::sheet::numbers::{Figure, Mark, is_currency};
use crate::model::Excerpt;
use crate::model::range::{AMOUNT, DISH_TAGS, TAG};

/// The texts of a column that tell whether its values repeat.
const SAMPLE: usize = 500;
/// In characters. Where no title says tags, a longer text is prose.
const LONGEST_LABEL: usize = 40;
/// In thousandths. Numbers that are all less than this lose too much to three decimals.
const TINY: u64 = 100;

/// Cells that are not known, such as a dash, do not count.
#[derive(Default)]
pub(super) struct Contents<'a> {
    pub(super) cells: usize,
    numbers: usize,
    prices: usize,
    /// Of its first number that has one.
    unit: Option<&'a str>,
    /// By [`Mark`].
    pub(super) marks: [bool; 2],
    largest: u64,
    is_rounded: bool,
    /// The cells that say yes in a word, and those that are 0.
    yeses: usize,
    zeros: usize,
    distinct: HashSet<&'a str>,
    is_prose: bool,
    /// The first cells that are no amount, no flag, and too much for a dish's tags.
    no_amount: Option<GridCell<'a>>,
    no_flag: Option<GridCell<'a>>,
    no_tags: Option<GridCell<'a>>,
}

impl<'a> Contents<'a> {
    pub(super) fn add(&mut self, cell: GridCell<'a>) {
        let text = cell.text;
        if is_unknown(text) {
            return;
        }
        self.cells += 1;
        if self.cells <= SAMPLE {
            self.distinct.insert(text);
        }
        let flag = flag(text);
        self.yeses += usize::from(flag == Some(true) && text.len() > 1);
        self.zeros += usize::from(text == "0");
        if flag.is_none() {
            self.no_flag.get_or_insert(cell);
        }
        if !Figure::of(cell).is_some_and(|figure| self.add_number(&figure)) {
            self.no_amount.get_or_insert(cell);
        }
        if text.len() > LONGEST_LABEL {
            let lengths = Vec::from_iter(
                tags(text, false).map(|tag| tag.chars().count()).take(DISH_TAGS.max as usize + 1),
            );
            let longest = lengths.iter().copied().max().unwrap_or(0);
            self.is_prose |= longest > LONGEST_LABEL;
            if longest as u64 > TAG.max || !DISH_TAGS.holds(lengths.len() as u64) {
                self.no_tags.get_or_insert(cell);
            }
        }
        let is_date =
            text.starts_with(|it: char| it.is_ascii_digit()) && !text.contains(char::is_alphabetic);
        self.is_prose |= is_date || text.contains("://");
    }

    /// Returns whether it is fit for an amount.
    fn add_number(&mut self, figure: &Figure<'a>) -> bool {
        self.numbers += 1;
        self.prices += usize::from(is_currency(figure.unit));
        figure.evidence().inspect(|&mark| self.marks[mark as usize] = true);
        let digits = figure.read(Some(Mark::Point)).unwrap_or_default();
        let value = decimal::thousandths_rounded(digits).unwrap_or(u64::MAX);
        self.largest = self.largest.max(value);
        self.is_rounded |= decimal::thousandths_meant(digits).is_err();
        let has_usual_unit = figure.unit.is_empty()
            || is_same_unit(self.unit.get_or_insert(figure.unit), figure.unit);
        has_usual_unit && AMOUNT.holds_thousandths(value)
    }

    pub(super) fn is_numeric(&self) -> bool {
        2 * self.numbers > self.cells
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.numbers > 0
    }

    pub(super) fn has_prices(&self) -> bool {
        2 * self.prices > self.cells
    }

    pub(super) fn is_percent(&self) -> bool {
        self.unit == Some("%")
    }

    pub(super) fn variety(&self) -> usize {
        self.distinct.len()
    }

    pub(super) fn repeats(&self) -> bool {
        3 * self.distinct.len() <= 2 * self.cells.min(SAMPLE)
    }

    pub(super) fn is_prose(&self) -> bool {
        self.is_prose
    }

    /// Whether every cell says yes or no. Ones alone may be a code, or a number.
    pub(super) fn is_flags(&self) -> bool {
        self.no_flag.is_none() && (self.zeros > 0 || self.numbers < self.cells)
    }

    /// Why it is no tag, if it has a yes among other answers.
    pub(super) fn doubt_of_flags(&self) -> Option<String> {
        let cell = self.no_flag.filter(|_| self.yeses > 0)?;
        Some(format!("{}, which is neither yes nor no", has(cell)))
    }

    pub(super) fn objection_to_tags(&self) -> Option<String> {
        Some(format!("{}, which is too long for tags", has(self.no_tags?)))
    }

    pub(super) fn objection_to_amount(&self) -> Option<String> {
        if let Some(cell) = self.no_amount {
            let unit = self.unit.map(|unit| format!(" in {}", Excerpt(unit))).unwrap_or_default();
            return Some(format!("{}, which is no number{unit} {AMOUNT}", has(cell)));
        }
        (self.is_rounded && self.largest < TINY)
            .then(|| "its numbers are too small for three decimals; use a smaller unit".to_owned())
    }
}

fn has(cell: GridCell) -> String {
    format!("line {} has \"{}\"", cell.line, Excerpt(cell.text))
}

/// Letter case, a full stop and a plural's s do not count.
pub(in crate::format::sheet) fn is_same_unit(one: &str, other: &str) -> bool {
    let stem = |unit: &str| unit.trim_end_matches(['.', 's']).to_lowercase();
    one == other || stem(one) == stem(other)
}
