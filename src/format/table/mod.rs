//! A plan as a table with a row for each day: to read, or for a spreadsheet.

mod csv;
mod terminal;
mod workbook;

use super::json::{Reference, Request};
use super::text::printable;
use crate::model::{Day, Plan, StatedTotal, THOUSANDTHS, Total, is_same_tag};

pub(crate) const DAY_TITLES: [&str; 3] = ["day", "week", "weekday"];
/// Of the one course of a plan that has none.
pub(crate) const DISH_TITLE: &str = "dish";
pub(crate) const CLOSED: &str = "closed";

/// All its texts are fit for a terminal.
pub(crate) struct DayTable {
    /// Those that say which day it is, then the courses, and then the sums.
    columns: Vec<TableColumn>,
    days: usize,
    /// The days of a week, if it has weekdays.
    week: Option<usize>,
}

struct TableColumn {
    title: String,
    body: ColumnBody,
}

/// Each is by day.
enum ColumnBody {
    Counts(Vec<usize>),
    Weekdays(Vec<String>),
    /// `None` where the course is skipped.
    Dishes(Vec<Option<Vec<String>>>),
    /// In thousandths, with the decimals that show them. A share of nothing is `None`.
    Sums(Vec<Option<u64>>, usize),
}

impl DayTable {
    pub(crate) fn of(plan: &Plan, request @ Request { problem, labels, .. }: &Request) -> Self {
        let days = problem.days as usize;
        let week = Some(labels.weekdays.len()).filter(|&length| length > 0);
        let [day_title, week_title, weekday_title] = DAY_TITLES;
        let mut columns =
            vec![TableColumn::new(day_title, ColumnBody::Counts((1..=days).collect()))];
        if let Some(length) = week {
            let weeks = (0..days).map(|day| day / length + 1).collect();
            let names = labels.weekdays.iter().map(|it| printable(it)).cycle().take(days).collect();
            columns.push(TableColumn::new(week_title, ColumnBody::Counts(weeks)));
            columns.push(TableColumn::new(weekday_title, ColumnBody::Weekdays(names)));
        }
        for (course, cells) in cells(plan, request, &labels.titles()).into_iter().enumerate() {
            let skipped = problem.rules.courses.get(course).map(|it| &it.skipped);
            let unless_skipped = |(day, names): (usize, Vec<String>)| {
                let is_closed = names.is_empty() && skipped.is_some_and(|it| it[day]);
                (!is_closed).then_some(names)
            };
            let body =
                ColumnBody::Dishes(cells.into_iter().enumerate().map(unless_skipped).collect());
            columns.push(TableColumn::new(course_title(request, course), body));
        }
        let mut sums: Vec<TableColumn> = Vec::new();
        if labels.has_prices {
            let costs = by_day(plan, days, |it| it.cost.thousandths() as i64);
            sums.push(TableColumn::of_sums(
                StatedTotal::COST,
                costs.into_iter().map(|it| Some(it as u64)).collect(),
            ));
        }
        for (name, total) in labels.amounts.iter().zip(&problem.rules.totals) {
            let column = TableColumn::of_total(name, total, plan, days);
            if !sums.iter().any(|earlier| is_same_tag(&earlier.title, &column.title)) {
                sums.push(column);
            }
        }
        columns.extend(sums);
        Self { columns, days, week }
    }

    /// How many of the first columns say which day it is.
    fn day_columns(&self) -> usize {
        if self.week.is_some() { DAY_TITLES.len() } else { 1 }
    }
}

impl TableColumn {
    fn new(title: &str, body: ColumnBody) -> Self {
        Self { title: printable(title), body }
    }

    /// With the fewest decimals that show each sum exactly. A price has two, if it has any.
    fn of_sums(title: &str, sums: Vec<Option<u64>>) -> Self {
        let is_exact = |&decimals: &usize| {
            let unit = THOUSANDTHS / 10_u64.pow(decimals as u32);
            sums.iter().flatten().all(|sum| sum % unit == 0)
                && (title, decimals) != (StatedTotal::COST, 1)
        };
        let decimals = (0..3).find(is_exact).unwrap_or(3);
        Self::new(title, ColumnBody::Sums(sums, decimals))
    }

    /// A share is shown as its percent, to a tenth.
    fn of_total(name: &str, total: &Total, plan: &Plan, days: usize) -> Self {
        let own = by_day(plan, days, |it| total.weights[it.dish.index()]);
        let Some(share) = &total.share else {
            return Self::of_sums(name, own.into_iter().map(|sum| Some(sum as u64)).collect());
        };
        let others = by_day(plan, days, |it| share.others[it.dish.index()]);
        let percent = |(own, other)| {
            Some(((10.0 * share.percent(own, other)?).round() as u64).saturating_mul(100))
        };
        Self::of_sums(&format!("{name} %"), own.into_iter().zip(others).map(percent).collect())
    }

    /// Of one day, with `between` between two dishes.
    fn text(&self, day: usize, between: &str) -> String {
        match &self.body {
            ColumnBody::Counts(counts) => counts[day].to_string(),
            ColumnBody::Weekdays(names) => names[day].clone(),
            ColumnBody::Dishes(cells) => {
                cells[day].as_ref().map_or(CLOSED.to_owned(), |it| it.join(between))
            }
            ColumnBody::Sums(sums, decimals) => {
                sums[day].map(|sum| fixed(sum, *decimals)).unwrap_or_default()
            }
        }
    }

    fn is_numeric(&self) -> bool {
        matches!(self.body, ColumnBody::Counts(_) | ColumnBody::Sums(..))
    }
}

fn by_day(plan: &Plan, days: usize, amount: impl Fn(&Day) -> i64) -> Vec<i64> {
    let mut sums = vec![0; days];
    plan.days.iter().for_each(|serving| sums[serving.day as usize] += amount(serving));
    sums
}

fn course_title(request: &Request, course: usize) -> &str {
    request.labels.courses.get(course).map_or(DISH_TITLE, String::as_str)
}

/// By course and then by day.
type Cells = Vec<Vec<Vec<String>>>;

fn no_cells(Request { problem, labels, .. }: &Request) -> Cells {
    vec![vec![Vec::new(); problem.days as usize]; labels.courses.len().max(1)]
}

/// A dish that the previous menu has in the same cell keeps its position there.
fn cells(plan: &Plan, request: &Request, titles: &[String]) -> Cells {
    let mut cells = no_cells(request);
    for &Day { day, course, dish, .. } in &plan.days {
        cells[usize::from(course)][day as usize].push(titles[dish.index()].clone());
    }
    for (new, old) in
        cells.iter_mut().flatten().zip(previous_cells(request, titles).iter().flatten())
    {
        for (position, name) in old.iter().enumerate().take(new.len()) {
            new.iter().position(|it| it == name).inspect(|&own| new.swap(position, own));
        }
    }
    cells
}

fn previous_cells(request: &Request, titles: &[String]) -> Cells {
    let mut cells = no_cells(request);
    for serving in request.previous.iter().filter(|it| it.day < request.problem.days) {
        cells[usize::from(serving.course)][serving.day as usize].push(match &serving.dish {
            Reference::Listed(dish) => titles[dish.index()].clone(),
            Reference::Unlisted(id) => printable(&id.key()),
        });
    }
    cells
}

/// A line for each course of a day that differs from the previous menu, where that came from a file.
pub(crate) fn changes(plan: &Plan, request: &Request) -> Vec<String> {
    if request.previous.is_empty() {
        return Vec::new();
    }
    let titles = request.labels.titles();
    let [old, new] = [previous_cells(request, &titles), cells(plan, request, &titles)];
    let lacking = |own: &[String], other: &[String]| {
        let names = Vec::from_iter(own.iter().filter(|it| !other.contains(it)).map(String::as_str));
        if names.is_empty() { "nothing".to_owned() } else { names.join("; ") }
    };
    let mut lines = Vec::new();
    for day in
        (0..request.problem.days as usize).filter(|&day| old.iter().any(|it| !it[day].is_empty()))
    {
        for (course, (old, new)) in
            old.iter().zip(&new).enumerate().filter(|(_, it)| it.0[day] != it.1[day])
        {
            let [gone, come] = [lacking(&old[day], &new[day]), lacking(&new[day], &old[day])];
            let course = printable(course_title(request, course));
            lines.push(format!("{}, {course}: {gone} -> {come}", request.labels.day(day)));
        }
    }
    lines
}

fn fixed(thousandths: u64, decimals: usize) -> String {
    let text = format!("{}.{:03}", thousandths / THOUSANDTHS, thousandths % THOUSANDTHS);
    text[..text.len() - (3 - decimals)].trim_end_matches('.').to_owned()
}
