//! The second pass over the rows: makes a dish of each, which a request takes as it is.

use std::collections::{BTreeMap, HashMap};
use std::io::Write;

use serde::Serialize;
use serde_json::value::RawValue;

use super::Notices;
use super::columns::Role;
use super::numbers::Figure;
use super::rows::{Cell, Row, Rows, trimmed};
use super::survey::Survey;
use super::totals::{Label, Sums};
use crate::format::decimal::{self, Unfit};
use crate::format::json::{ID_TEXT, NAME};
use crate::format::text::{InputError, TextError};
use crate::model::range::{AMOUNT, COST, DISH_TAGS, DISHES, FADE, MAX_SERVINGS, Range, TAG};
use crate::model::{Amount, Excerpt, THOUSANDTHS};

#[derive(Default, Serialize)]
struct SheetDish<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(flatten)]
    numbers: BTreeMap<&'a str, Box<RawValue>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    tags: Vec<&'a str>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    amounts: BTreeMap<&'a str, Box<RawValue>>,
}

/// As [`read`](super::read). Returns the line of each dish.
pub(super) fn write(
    survey: &Survey,
    rows: Rows,
    max_bytes: usize,
    out: &mut impl Write,
    notices: &mut Notices,
) -> Result<Vec<usize>, InputError> {
    let mut reader = DishReader { survey, ids: HashMap::new(), units: HashMap::new() };
    let mut sums = Sums::of_columns(survey.header.columns.len());
    let mut lines = Vec::new();
    let mut written = 0;
    for row in rows.filter(|row| row.cells.iter().any(|cell| survey.uses(cell.column))) {
        let is_total = match Label::of(&row, survey.header) {
            Label::Doubtful => survey.summands(&row).any(|(column, value)| sums.has(column, value)),
            label => label == Label::Total,
        };
        if is_total {
            sums.close();
            notices
                .add("total_row", TextError::at(row.line, "this row is a total, and is left out"));
            continue;
        }
        let dish = reader.dish(&row).map_err(InputError::Invalid)?;
        sums.add_dish(survey.summands(&row));
        let mut json = vec![if lines.is_empty() { b'[' } else { b',' }];
        serde_json::to_writer(&mut json, &dish).expect("the wire types always serialize");
        lines.push(row.line);
        written += json.len();
        let excess = match () {
            _ if !DISHES.holds(lines.len() as u64) => format!("{} dishes", DISHES.max),
            _ if written >= max_bytes => {
                format!("{max_bytes} bytes; shorten the titles, or leave columns out")
            }
            _ => {
                out.write_all(&json).expect("it is in memory");
                continue;
            }
        };
        let reason = format!(
            "from this row on, the dishes are too many for a request, which has at most {excess}"
        );
        return Err(InputError::Invalid(TextError::at(row.line, reason)));
    }
    out.write_all(b"]").expect("it is in memory");
    Ok(lines)
}

impl Survey<'_> {
    /// Any other column has had its warning.
    fn uses(&self, column: usize) -> bool {
        self.header.role(column) != Role::Other || self.numeric.binary_search(&column).is_ok()
    }

    /// The cost and the amounts of a row, each with its column, as far as they can be read.
    fn summands(&self, row: &Row) -> impl Iterator<Item = (usize, u64)> {
        let adds_up = |&&column: &&usize| {
            [Role::Worth(&COST), Role::Other].contains(&self.header.role(column))
        };
        self.numeric.iter().filter(adds_up).filter_map(|&column| {
            let figure = Figure::of(&row.at(column)?.text)?;
            Some((column, decimal::thousandths_rounded(figure.read(self.mark).ok()?).ok()?))
        })
    }
}

/// Remembers what one row must have in common with the others, or must not.
struct DishReader<'a> {
    survey: &'a Survey<'a>,
    /// With the line of each.
    ids: HashMap<String, usize>,
    /// By column: the first that was seen.
    units: HashMap<usize, String>,
}

impl<'a> DishReader<'a> {
    fn dish<'b>(&mut self, row: &'b Row) -> Result<SheetDish<'b>, TextError>
    where
        'a: 'b,
    {
        let Survey { header, numeric, .. } = self.survey;
        let mut dish = SheetDish::default();
        for cell in &row.cells {
            match header.role(cell.column) {
                Role::Id => dish.id = Some(text(cell, cell.one_line(), &ID_TEXT)?),
                Role::Name => dish.name = Some(text(cell, cell.one_line(), &NAME)?),
                Role::Tags => add_tags(cell, &mut dish.tags)?,
                Role::Worth(range) | Role::Count(range) => {
                    dish.numbers.insert(range.name, self.number(cell, range)?);
                }
                Role::Other if self.survey.uses(cell.column) => {
                    dish.amounts.insert(header.title(cell.column), self.number(cell, &AMOUNT)?);
                }
                Role::Other => {}
            }
        }
        let is_served = dish.numbers.get(MAX_SERVINGS.name).is_none_or(|it| it.get() != "0");
        let worths = numeric
            .iter()
            .copied()
            .filter(|&it| is_served && matches!(header.role(it), Role::Worth(_)));
        let key = header.id.or(header.name).expect("a header has one of them");
        if let Some(column) = [key].into_iter().chain(worths).find(|&it| row.at(it).is_none()) {
            let title = Excerpt(header.title(column));
            let reason =
                format!("\"{title}\" is empty; fill it in, or remove this row if it is no dish");
            return Err(TextError::in_cell(row.line, column, reason));
        }
        if self.survey.names_are_ids {
            dish.id.clone_from(&dish.name);
        }
        if let Some(id) = &dish.id
            && let Some(earlier) = self.ids.insert(id.clone(), row.line)
        {
            let reason = format!(
                "the id \"{}\" is on line {earlier} too; each dish needs its own",
                Excerpt(id)
            );
            return Err(TextError::in_cell(row.line, key, reason));
        }
        Ok(dish)
    }

    fn number(&mut self, cell: &Cell, range: &Range) -> Result<Box<RawValue>, TextError> {
        let header = self.survey.header;
        let role = header.role(cell.column);
        let refusal = |but: &str| {
            let title = Excerpt(header.title(cell.column));
            cell.fault(format!("\"{title}\" is \"{}\", {but}", Excerpt(&cell.text)))
        };
        let has_fit_unit = |figure: &Figure| match figure.unit {
            "" => true,
            "%" => [AMOUNT, FADE].contains(range),
            _ => [AMOUNT, COST].contains(range),
        };
        let figure = Figure::of(&cell.text)
            .filter(has_fit_unit)
            .ok_or_else(|| refusal("but must be a number"))?;
        if !figure.unit.is_empty() {
            let usual = self.units.entry(cell.column).or_insert_with(|| figure.unit.to_lowercase());
            if *usual != figure.unit.to_lowercase() {
                return Err(refusal(&format!("but an earlier row is in {usual}; use one unit")));
            }
        }
        let digits = figure.read(self.survey.mark).map_err(|[one, other]| {
            refusal(&format!(
                "which may be {one} or {other}, and the other numbers do not settle it; leave out the thousands mark, or write one more decimal"
            ))
        })?;
        let is_whole = matches!(role, Role::Count(_));
        let exact = match decimal::thousandths_meant(digits) {
            Ok(value) if !range.holds_thousandths(value) => Err(Unfit::OutOfRange),
            Ok(value) if is_whole && value % THOUSANDTHS != 0 => Err(Unfit::TooManyDecimals),
            Ok(value) => Ok(Amount::from_thousandths(value).to_string()),
            // A request rounds an amount itself.
            Err(Unfit::TooManyDecimals) if role == Role::Other => {
                let rounded = decimal::thousandths_rounded(digits)
                    .ok()
                    .filter(|&it| range.holds_thousandths(it));
                rounded.map(|_| digits.to_owned()).ok_or(Unfit::OutOfRange)
            }
            Err(unfit) => Err(unfit),
        };
        match exact {
            Ok(json) => Ok(RawValue::from_string(json).expect("it is a JSON number")),
            Err(Unfit::TooManyDecimals) if is_whole => Err(refusal("but must be a whole number")),
            Err(Unfit::TooManyDecimals) => {
                Err(refusal("but must have at most 3 decimals; round it"))
            }
            Err(Unfit::OutOfRange | Unfit::NotANumber) => {
                Err(refusal(&format!("but must be {range}")))
            }
        }
    }
}

/// `text`, which is from `cell`, if its number of characters is in `range`.
fn text<T: AsRef<str>>(cell: &Cell, text: T, range: &Range) -> Result<T, TextError> {
    let length = text.as_ref().chars().count() as u64;
    if range.holds(length) { Ok(text) } else { Err(cell.fault(range.refuse_length(length))) }
}

fn add_tags<'a>(cell: &'a Cell, tags: &mut Vec<&'a str>) -> Result<(), TextError> {
    for tag in cell.text.split([',', ';', '|', '\n']).map(trimmed).filter(|tag| !tag.is_empty()) {
        if !tags.contains(&tag) {
            tags.push(text(cell, tag, &TAG)?);
        }
        if !DISH_TAGS.holds(tags.len() as u64) {
            return Err(cell.fault(format!("a dish may have at most {} tags", DISH_TAGS.max)));
        }
    }
    Ok(())
}
