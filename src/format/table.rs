//! A plan as a table with a row for each day: to read, or for a spreadsheet.

use comfy_table::{
    CellAlignment, ColumnConstraint, ContentArrangement, LineStyle, Table, TableStyle,
};
use csv::{QuoteStyle, Terminator, WriterBuilder};
use icu_properties::props::{BidiControl, BinaryProperty};

use super::json::Request;
use crate::model::{Amount, Day, Plan, StatedTotal, THOUSANDTHS, Vocabulary};

/// All its texts are fit for a terminal.
pub(crate) struct DayTable {
    courses: Vec<String>,
    /// The cost, and then the amounts.
    sums: Vec<String>,
    days: Vec<DayRow>,
}

#[derive(Clone)]
struct DayRow {
    /// By course.
    dishes: Vec<Vec<String>>,
    /// In thousandths.
    sums: Vec<u64>,
}

impl DayTable {
    pub(crate) fn of(plan: &Plan, Request { problem, labels, .. }: &Request) -> Self {
        let courses = match problem.has_courses() {
            true => labels.courses.iter().map(|tag| printable(tag)).collect(),
            false => vec!["dish".to_owned()],
        };
        let mut names = Vocabulary::with_capacity(labels.amounts.len() + 1);
        names.add(StatedTotal::COST);
        let mut amounts = Vec::new();
        for (name, total) in labels.amounts.iter().zip(&problem.rules.totals) {
            if names.get(name).is_none() {
                names.add(name);
                amounts.push((printable(name), &total.weights));
            }
        }
        let empty =
            DayRow { dishes: vec![Vec::new(); courses.len()], sums: vec![0; 1 + amounts.len()] };
        let mut days = vec![empty; problem.days as usize];
        for &Day { day, course, dish, cost, .. } in &plan.days {
            let row = &mut days[day as usize];
            row.dishes[usize::from(course)].push(printable(&labels.title(dish)));
            let weights = amounts.iter().map(|(_, weights)| weights[dish.index()] as u64);
            let values = [cost.thousandths()].into_iter().chain(weights);
            row.sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
        }
        let sums =
            [StatedTotal::COST.to_owned()].into_iter().chain(amounts.into_iter().map(|it| it.0));
        Self { courses, sums: sums.collect(), days }
    }

    /// Names wrap where the table would be wider than `width`.
    pub(crate) fn to_text(&self, width: Option<u16>) -> String {
        let mut table = Table::new();
        table.load_style(TableStyle::new().header_separator(LineStyle::none().fill('-')));
        let decimals = Vec::from_iter((0..self.sums.len()).map(|column| self.decimals(column)));
        let mut rows = self.rows(|column, sum| fixed(sum, decimals[column]));
        table.set_header(rows.next().unwrap_or_default()).add_rows(rows);
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((u16::from(index > 0), 1));
            if !(1..=self.courses.len()).contains(&index) {
                column.set_cell_alignment(CellAlignment::Right);
                column.set_constraint(ColumnConstraint::ContentWidth);
            }
        }
        if let Some(width) = width {
            table.set_content_arrangement(ContentArrangement::Dynamic).set_width(width);
        }
        table.trim_fmt() + "\n"
    }

    /// The byte-order mark tells a spreadsheet that it is UTF-8.
    pub(crate) fn to_csv(&self) -> Vec<u8> {
        let mut writer = WriterBuilder::new()
            .terminator(Terminator::CRLF)
            .quote_style(QuoteStyle::NonNumeric)
            .from_writer(Vec::from("\u{feff}"));
        for row in self.rows(|_, sum| Amount::from_thousandths(sum).to_string()) {
            writer.write_record(row.into_iter().map(inert)).expect("it is in memory");
        }
        writer.into_inner().expect("it is in memory")
    }

    /// The header, and then the days. `number` gets the position of a sum, and its value.
    fn rows(&self, number: impl Fn(usize, u64) -> String) -> impl Iterator<Item = Vec<String>> {
        let header = [&["day".to_owned()], &self.courses[..], &self.sums].concat();
        let day = move |(day, row): (u32, &DayRow)| {
            let dishes = row.dishes.iter().map(|names| names.join("; "));
            let sums = row.sums.iter().enumerate().map(|(column, &sum)| number(column, sum));
            [day.to_string()].into_iter().chain(dishes).chain(sums).collect()
        };
        [header].into_iter().chain((1..).zip(&self.days).map(day))
    }

    /// The fewest that show each sum of a column exactly. A price has two, if it has any.
    fn decimals(&self, column: usize) -> usize {
        let is_exact = |decimals: &usize| {
            let unit = THOUSANDTHS / 10_u64.pow(*decimals as u32);
            self.days.iter().all(|row| row.sums[column] % unit == 0)
                && (column, *decimals) != (0, 1)
        };
        (0..3).find(is_exact).unwrap_or(3)
    }
}

fn fixed(thousandths: u64, decimals: usize) -> String {
    let text = format!("{}.{:03}", thousandths / THOUSANDTHS, thousandths % THOUSANDTHS);
    text[..text.len() - (3 - decimals)].trim_end_matches('.').to_owned()
}

/// On one line, and with nothing that could steer a terminal or turn the cells beside it around.
pub(crate) fn printable(text: &str) -> String {
    let shown = |character: char| match character {
        _ if character.is_whitespace() => Some(' '),
        _ if character.is_control() => Some(char::REPLACEMENT_CHARACTER),
        _ => Some(character).filter(|&it| !BidiControl::for_char(it)),
    };
    String::from_iter(text.chars().filter_map(shown)).trim().to_owned()
}

/// An apostrophe keeps a spreadsheet from taking the text for a formula.
fn inert(text: String) -> String {
    if text.starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
