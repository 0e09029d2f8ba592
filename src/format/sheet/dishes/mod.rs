//! The third stage: from rows to dishes, which a request takes as they are.

mod entries;

use std::collections::{BTreeMap, HashMap};
use std::io::Write;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use self::entries::DishRows;
use super::cells::{flag, is_unknown, tags};
use super::columns::{Columns, Role, SheetColumn, is_same_unit};
use super::grid::GridCell;
use super::notices::Notices;
use super::numbers::{Figure, is_currency};
use crate::format::decimal;
use crate::format::json::ID_TEXT;
use crate::format::text::TextError;
use crate::model::range::{AMOUNT, BENEFIT, COST, DAY_PLACES, DISH_TAGS, MAX_SERVINGS, TAG};
use crate::model::{Amount, Excerpt, THOUSANDTHS, Vocabulary};

#[derive(Clone, Copy, PartialEq)]
struct Thousandths(u64);

impl Serialize for Thousandths {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let text = Amount::from_thousandths(self.0).to_string();
        RawValue::from_string(text).expect("it is a JSON number").serialize(out)
    }
}

#[derive(Default, Serialize)]
struct SheetDish<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    numbers: BTreeMap<&'a str, Thousandths>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tags: Vec<&'a str>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    amounts: BTreeMap<&'a str, Thousandths>,
}

pub(super) struct Summary {
    /// By dish: its first.
    pub(super) lines: Vec<usize>,
    pub(super) courses: Vec<String>,
}

/// As [`read`](super::read).
pub(super) fn write(
    columns: &Columns,
    max_bytes: usize,
    out: &mut impl Write,
    notices: &mut Notices,
) -> Result<Summary, TextError> {
    let entries = entries::of(columns, notices)?;
    let has_ids = entries.iter().all(|it| ID_TEXT.holds(it.key().chars().count() as u64));
    let mut reader = DishReader { columns, units: HashMap::new() };
    let usual_rating = reader.median_rating(&entries)?;
    let mut written = 0;
    for entry in &entries {
        let line = entry.line();
        let mut dish = reader.dish(entry)?;
        dish.id = has_ids.then(|| entry.key());
        if dish.numbers.get(MAX_SERVINGS.name) != Some(&Thousandths(0)) {
            if let Some(column) =
                columns.with(Role::Cost).filter(|_| !dish.numbers.contains_key(COST.name))
            {
                let reason = format!(
                    "\"{}\" is empty; fill it in, or remove this row if it is no dish",
                    Excerpt(&column.title)
                );
                return Err(TextError::in_cell(line, column.number, reason));
            }
            if let Some(median) = usual_rating.filter(|_| !dish.numbers.contains_key(BENEFIT.name))
            {
                let what = format!(
                    "this dish has no rating, and gets the median of the others, {}",
                    Amount::from_thousandths(median)
                );
                notices.add("assumed_rating", TextError::at(line, what));
                dish.numbers.insert(BENEFIT.name, Thousandths(median));
            }
        }
        let mut json = vec![if written == 0 { b'[' } else { b',' }];
        serde_json::to_writer(&mut json, &dish).expect("the wire types always serialize");
        written += json.len();
        if written >= max_bytes {
            return Err(TextError::at(
                line,
                format!(
                    "from this row on, the dishes are too many for a request, which has at most {max_bytes} bytes; shorten the titles, or ignore some columns"
                ),
            ));
        }
        out.write_all(&json).expect("it is in memory");
    }
    out.write_all(b"]").expect("it is in memory");
    let courses = columns.with(Role::Course).map(|column| courses(column, &entries, notices));
    Ok(Summary {
        lines: entries.iter().map(DishRows::line).collect(),
        courses: courses.unwrap_or_default(),
    })
}

/// In the table's order.
fn courses(column: &SheetColumn, entries: &[DishRows], notices: &mut Notices) -> Vec<String> {
    let most = DAY_PLACES.max as usize;
    let mut courses = Vocabulary::with_capacity(most);
    for entry in entries {
        let mut own = entry.cells_in(column).flat_map(|cell| tags(cell.text, false)).peekable();
        if own.peek().is_none() {
            let what = "this dish has no course, so a plan with courses does not serve it";
            notices.add("no_course", TextError::in_cell(entry.line(), column.number, what));
        }
        if own.any(|tag| courses.add(tag).is_some_and(|id| id.0 as usize >= most)) {
            let what =
                format!("a day has at most {most} courses, so those of this column are only tags");
            notices.add("no_course", TextError::in_cell(entry.line(), column.number, what));
            return Vec::new();
        }
    }
    courses.spellings().map(str::to_owned).collect()
}

/// Remembers what one row must have in common with the others.
struct DishReader<'a> {
    columns: &'a Columns<'a>,
    /// By column: the first that was seen.
    units: HashMap<usize, &'a str>,
}

impl<'a> DishReader<'a> {
    fn median_rating(&mut self, entries: &'a [DishRows]) -> Result<Option<u64>, TextError> {
        let Some(column) = self.columns.with(Role::Benefit) else { return Ok(None) };
        let cells = entries
            .iter()
            .filter_map(|entry| entry.cells_in(column).find(|it| !is_unknown(it.text)));
        let mut ratings: Vec<u64> =
            cells.map(|cell| self.number(cell)).collect::<Result<_, _>>()?;
        ratings.sort_unstable();
        let upper = ratings.get(ratings.len() / 2);
        Ok(upper.map(|upper| ratings[(ratings.len() - 1) / 2].midpoint(*upper)))
    }

    fn dish(&mut self, entry: &'a DishRows) -> Result<SheetDish<'a>, TextError> {
        let mut dish = SheetDish { name: entry.name.as_deref(), ..SheetDish::default() };
        for (row, heading) in &entry.rows {
            for cell in row.cells().filter(|cell| !is_unknown(cell.text)) {
                let column = &self.columns.list[cell.column - 1];
                match column.role() {
                    Role::Tags | Role::Course => {
                        dish.tag(cell, tags(cell.text, column.has_allergens()))?
                    }
                    Role::Flag | Role::FlagAndAmount if flag(cell.text) == Some(true) => {
                        dish.tag(cell, [&*column.title])?
                    }
                    _ => {}
                }
                let (numbers, field) = match column.role() {
                    Role::Cost => (&mut dish.numbers, COST.name),
                    Role::Benefit => (&mut dish.numbers, BENEFIT.name),
                    Role::Count(range) => (&mut dish.numbers, range.name),
                    role if role.is_amount() => (&mut dish.amounts, &*column.title),
                    _ => continue,
                };
                let number = Thousandths(self.number(cell)?);
                if *numbers.entry(field).or_insert(number) != number {
                    return Err(cell.fault(format!(
                        "\"{}\" is on line {} too, with another \"{}\"; make them agree, or give each its own name or id",
                        Excerpt(entry.key()),
                        entry.cells_in(column).next().map_or(0, |earlier| earlier.line),
                        Excerpt(&column.title)
                    )));
                }
            }
            if let Some(heading) = *heading {
                dish.tag(heading, [heading.text.trim_end_matches(':')])?;
            }
        }
        Ok(dish)
    }

    /// In thousandths.
    fn number(&mut self, cell: GridCell<'a>) -> Result<u64, TextError> {
        let column = &self.columns.list[cell.column - 1];
        let role = column.role();
        let range = match role {
            Role::Cost => &COST,
            Role::Benefit => &BENEFIT,
            Role::Count(range) => range,
            _ => &AMOUNT,
        };
        let refusal = |but: &str| {
            cell.fault(format!(
                "\"{}\" is \"{}\", {but}",
                Excerpt(&column.title),
                Excerpt(cell.text)
            ))
        };
        let has_fit_unit = |Figure { unit, .. }: &Figure| match role {
            Role::Cost => unit.is_empty() || is_currency(unit),
            Role::Count(_) => ["", "%"].contains(unit),
            _ => true,
        };
        let figure =
            Figure::of(cell).filter(has_fit_unit).ok_or_else(|| refusal("but must be a number"))?;
        let figure = figure.in_currency(column.currency());
        if !figure.unit.is_empty() {
            let usual = self.units.entry(cell.column).or_insert(figure.unit);
            if !is_same_unit(usual, figure.unit) {
                return Err(refusal(&format!(
                    "but an earlier row is in {}; use one unit",
                    Excerpt(usual)
                )));
            }
        }
        let digits = figure.read(column.mark).map_err(|[one, other]| {
            refusal(&format!(
                "which may be {one} or {other}, and the other numbers do not settle it; leave out the thousands mark, or write one more decimal"
            ))
        })?;
        match decimal::thousandths_rounded(digits).ok().filter(|&it| range.holds_thousandths(it)) {
            None => Err(refusal(&format!("but must be {range}"))),
            Some(value) if matches!(role, Role::Count(_)) && value % THOUSANDTHS != 0 => {
                Err(refusal("but must be a whole number"))
            }
            Some(value) => Ok(value),
        }
    }
}

impl<'a> SheetDish<'a> {
    /// The `tags` are from `cell`.
    fn tag(
        &mut self,
        cell: GridCell,
        tags: impl IntoIterator<Item = &'a str>,
    ) -> Result<(), TextError> {
        for tag in tags {
            let length = tag.chars().count() as u64;
            if !TAG.holds(length) {
                return Err(cell.fault(TAG.refuse_length(length)));
            }
            if !self.tags.contains(&tag) {
                self.tags.push(tag);
            }
            if !DISH_TAGS.holds(self.tags.len() as u64) {
                return Err(cell.fault(format!(
                    "a dish may have at most {} tags; ignore some columns",
                    DISH_TAGS.max
                )));
            }
        }
        Ok(())
    }
}
