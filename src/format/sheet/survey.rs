//! The first pass over the rows: what only the whole table can tell.

use std::collections::HashSet;

use super::Notices;
use super::columns::{Header, Role};
use super::numbers::{Figure, Mark};
use super::rows::{Cell, Row, Rows};
use super::totals::Label;
use crate::format::decimal::{self, Unfit};
use crate::format::json::ID_TEXT;
use crate::format::text::{InputError, TextError};
use crate::model::range::{AMOUNT, AMOUNT_NAME, DISH_AMOUNTS, DISHES};
use crate::model::{Excerpt, THOUSANDTHS, Vocabulary};

pub(super) struct Survey<'a> {
    pub(super) header: &'a Header,
    /// The numbers of the columns that have cells and give numbers to the dishes, in order.
    pub(super) numeric: Vec<usize>,
    /// `None` if those columns show neither, or both.
    pub(super) mark: Option<Mark>,
    pub(super) names_are_ids: bool,
}

/// What the cells of one column have shown.
#[derive(Clone, Default)]
struct Contents {
    has_cells: bool,
    /// By [`Mark`].
    marks: [bool; 2],
    /// The first cell that is no amount, in words.
    objection: Option<String>,
    /// A request rounds further decimals only where some dish has at least 1 of the amount.
    needs_rounding: bool,
    may_round: bool,
}

impl Contents {
    /// `may_be_total` excuses a number that is too large.
    fn add(&mut self, cell: &Cell, role: Role, may_be_total: bool) {
        self.has_cells = true;
        if matches!(role, Role::Id | Role::Name | Role::Tags) || self.objection.is_some() {
            return;
        }
        let figure = Figure::of(&cell.text);
        if let Some(mark) = figure.as_ref().and_then(Figure::evidence) {
            self.marks[mark as usize] = true;
        }
        if role != Role::Other {
            return;
        }
        let digits =
            figure.as_ref().and_then(|it| it.read(Some(Mark::Point)).ok()).unwrap_or_default();
        let value = decimal::thousandths_rounded(digits).ok();
        self.needs_rounding |= decimal::thousandths_meant(digits) == Err(Unfit::TooManyDecimals);
        self.may_round |= !may_be_total && value >= Some(THOUSANDTHS);
        if !value.is_some_and(|it| may_be_total || AMOUNT.holds_thousandths(it)) {
            let text = Excerpt(&cell.text);
            self.objection =
                Some(format!("line {} has \"{text}\", which is no number {AMOUNT}", cell.line));
        }
    }
}

impl<'a> Survey<'a> {
    pub(super) fn of(
        header: &'a Header,
        rows: Rows,
        notices: &mut Notices,
    ) -> Result<Self, InputError> {
        let mut contents = vec![Contents::default(); header.columns.len()];
        let mut names = HashSet::new();
        let mut unfit_name = None;
        let mut first_width = None;
        for mut row in rows {
            row.flaw.take().map_or(Ok(()), Err)?;
            check_width(&row, header, *first_width.get_or_insert(row.width))?;
            let label = Label::of(&row, header);
            if label == Label::Total {
                continue;
            }
            for cell in &row.cells {
                contents.resize_with(contents.len().max(cell.column), Contents::default);
                contents[cell.column - 1].add(
                    cell,
                    header.role(cell.column),
                    label == Label::Doubtful,
                );
            }
            let needs_id =
                header.id.is_none() && unfit_name.is_none() && names.len() <= DISHES.max as usize;
            if needs_id && let Some(cell) = header.name.and_then(|column| row.at(column)) {
                let name = cell.one_line();
                if !ID_TEXT.holds(name.chars().count() as u64) || !names.insert(name) {
                    unfit_name = Some(cell.fault(format!(
                        "\"{}\" is repeated or too long for an id, so the dishes get no ids; add an id column",
                        Excerpt(&cell.text)
                    )));
                }
            }
        }
        let names_are_ids = header.id.is_none() && unfit_name.is_none();
        unfit_name.into_iter().for_each(|what| notices.add("no_ids", what));
        let numeric = numeric_columns(header, &contents, notices)?;
        let is_shown = |mark: Mark| numeric.iter().any(|&it| contents[it - 1].marks[mark as usize]);
        let mark = match (is_shown(Mark::Point), is_shown(Mark::Comma)) {
            (true, false) => Some(Mark::Point),
            (false, true) => Some(Mark::Comma),
            _ => None,
        };
        Ok(Self { header, numeric, mark, names_are_ids })
    }
}

/// A separator without quotes around it shifts all later cells. Only empty cells that every row has
/// may stand beyond the header.
fn check_width(row: &Row, header: &Header, first_width: usize) -> Result<(), TextError> {
    let last = row.cells.last().map_or(0, |cell| cell.column);
    if last <= header.width
        && (row.width == first_width || row.width.max(first_width) <= header.width)
    {
        return Ok(());
    }
    let reason = format!(
        "this row has {} cells, the header {} and the first row {first_width}; put quotes around a cell that holds the separator, such as a decimal comma",
        row.width, header.width
    );
    Err(TextError::in_cell(row.line, header.width + 1, reason))
}

/// Notes each column that is left out.
fn numeric_columns(
    header: &Header,
    contents: &[Contents],
    notices: &mut Notices,
) -> Result<Vec<usize>, InputError> {
    let mut numeric = Vec::new();
    let mut amounts = Vocabulary::with_capacity(DISH_AMOUNTS.max as usize);
    let mut amount_columns: Vec<usize> = Vec::new();
    for (column, Contents { has_cells, objection, needs_rounding, may_round, .. }) in
        (1..).zip(contents)
    {
        let title = header.title(column);
        let at = |reason: String| {
            TextError::in_cell(header.line, column, format!("\"{}\" {reason}", Excerpt(title)))
        };
        let objection = match (header.role(column), has_cells) {
            (Role::Id | Role::Name | Role::Tags, _) | (Role::Count(_), false) => continue,
            (_, false) if title.is_empty() => continue,
            (_, false) => Some("it is empty"),
            _ if title.is_empty() => Some("it has no title"),
            _ if !AMOUNT_NAME.holds(title.chars().count() as u64) => Some("its title is too long"),
            _ if objection.is_none() && *needs_rounding && !may_round => {
                Some("its numbers are too small for three decimals; use a smaller unit")
            }
            _ => objection.as_deref(),
        };
        if let Some(why) = objection {
            notices.add("column_ignored", at(format!("is left out, since {why}")));
            continue;
        }
        if header.role(column) == Role::Other {
            let same = amounts.add(title).and_then(|id| amount_columns.get(id.0 as usize));
            if let Some(earlier) = same {
                return Err(InputError::Invalid(at(format!(
                    "is the title of column {earlier} too; remove or rename one"
                ))));
            }
            amount_columns.push(column);
            if !DISH_AMOUNTS.holds(amount_columns.len() as u64) {
                let most = DISH_AMOUNTS.max;
                return Err(InputError::Invalid(at(format!(
                    "is one column of numbers too many, since a dish has at most {most} amounts"
                ))));
            }
        }
        numeric.push(column);
    }
    Ok(numeric)
}
