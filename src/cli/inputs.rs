//! The files that `solve` and `check` make a request of, and the places in them that messages name.

use std::path::PathBuf;

use clap::{Args, value_parser};
use encoding_rs::Encoding;

use super::raising;
use super::streams::{self, Input};
use crate::format::json::{Rejection, Request, Supplied, WarningEntry};
use crate::format::menu_file::MenuFile;
use crate::format::sheet::{self, Choices, Role, Sheet};
use crate::format::text::{self, printable};
use crate::model::Excerpt;
use crate::model::range::DAYS;

/// Of a plan, a table or a menu, and of the request that they make.
const MAX_MIB: usize = 16;

#[derive(Args)]
pub(super) struct InputFlags {
    /// A request as /v1/solve takes it; the default is standard input, unless --days is given
    plan: Option<PathBuf>,

    /// A workbook or a CSV file that gives the request its dishes
    #[arg(long, value_name = "TABLE")]
    pub(super) dishes: Option<PathBuf>,

    /// Gives a role to a column of the table: name, id, cost, benefit, course, tags or ignore
    #[arg(long, value_name = "ROLE=TITLE", requires = "dishes")]
    column: Vec<String>,

    /// The workbook's sheet; the default is the first that has cells
    #[arg(long, requires = "dishes")]
    sheet: Option<String>,

    /// Of the CSV files, such as windows-1252; the default is UTF-8
    #[arg(long, value_parser = text::encoding)]
    encoding: Option<&'static Encoding>,

    /// The days to plan, in place of the request's
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(DAYS.min as i64..=DAYS.max as i64))]
    days: Option<u32>,

    /// A menu that was served before this one; repeat the flag for several, the oldest first
    #[arg(long, value_name = "MENU")]
    history: Vec<PathBuf>,
}

/// What a command's own menu file is for.
pub(super) enum MenuUse {
    Previous(Option<PathBuf>),
    Checked(PathBuf),
}

pub(super) struct Inputs {
    plan: Input,
    table: Option<Input>,
    choices: Choices,
    days: Option<u32>,
    history: Vec<Input>,
    menu: Option<Input>,
    is_check: bool,
    /// By dish, once the table is read.
    lines: Vec<usize>,
    /// The file that is being read, while it is not the plan.
    reading: Option<String>,
}

impl Inputs {
    pub(super) fn open(sources: InputFlags, menu: MenuUse) -> Result<Self, String> {
        let InputFlags { plan, dishes, column, sheet, encoding, days, history } = sources;
        let mut choices = Choices::default();
        choices.sheet = sheet;
        choices.encoding = encoding;
        for both in &column {
            let form = || {
                format!(
                    "--column is \"{}\", but must be such as cost=\"Price per head\"",
                    Excerpt(both)
                )
            };
            let (role, title) = both.split_once('=').ok_or_else(form)?;
            choices.give(role, title).map_err(|why| format!("--column: {why}"))?;
        }
        let (menu, is_check) = match menu {
            MenuUse::Previous(path) => (path, false),
            MenuUse::Checked(path) => (Some(path), true),
        };
        let read = |path: PathBuf| Input::read(Some(&path), MAX_MIB);
        let table = dishes.map(read).transpose()?;
        let menu = menu.map(read).transpose()?;
        let history = history.into_iter().map(read).collect::<Result<_, _>>()?;
        let needs_no_plan = days.is_some() || is_check && table.is_some();
        let mut plan = match plan {
            None if days.is_some() || needs_no_plan && streams::is_typed() => {
                Input { name: "the plan".to_owned(), bytes: Vec::new() }
            }
            None if streams::is_typed() => {
                return Err("give a PLAN file, or --days with --dishes (see --help)".to_owned());
            }
            path => Input::read(path.as_deref(), MAX_MIB)?,
        };
        if needs_no_plan && plan.bytes.is_empty() {
            plan.bytes = b"{}".into();
        }
        Ok(Self {
            plan,
            table,
            choices,
            days,
            history,
            menu,
            is_check,
            lines: Vec::new(),
            reading: None,
        })
    }

    /// The request's text, and all that the other files add to it.
    pub(super) fn supply(&mut self) -> Result<(&[u8], Supplied), Rejection> {
        let mut supplied = Supplied { days: self.days, ..Supplied::default() };
        if let Some(Input { name, bytes }) = &self.table {
            self.reading = Some(name.clone());
            let sheet = sheet::read(
                bytes,
                &self.choices,
                MAX_MIB << 20,
                supplied.dishes.insert(Vec::new()),
            )?;
            streams::tell(&format!("{name}: {}", reading(&sheet)));
            sheet
                .warnings
                .iter()
                .for_each(|it| streams::tell(&format!("warning: {name}: {}", it.detail)));
            supplied.courses = sheet.courses.into_iter().map(|course| course.tag).collect();
            self.lines = sheet.lines;
        }
        let mut read = |Input { name, bytes }: &Input| {
            self.reading = Some(name.clone());
            MenuFile::read(name, bytes, &self.choices)
        };
        supplied.history = self.history.iter().map(&mut read).collect::<Result<_, _>>()?;
        let menu = self.menu.as_ref().map(read).transpose()?;
        *(if self.is_check { &mut supplied.menu } else { &mut supplied.previous }) = menu;
        self.reading = None;
        Ok((&self.plan.bytes, supplied))
    }

    /// Tells what the request has to say of the files.
    pub(super) fn remark(&self, request: &Request) {
        for field in &request.replaced {
            streams::tell(&format!(
                "warning: {}: --{field} replaces its own {field}",
                self.plan.name
            ));
        }
        request.file_warnings.iter().for_each(|it| streams::tell(&format!("warning: {it}")));
    }

    pub(super) fn warn(&self, warnings: &[WarningEntry]) {
        warnings.iter().for_each(|it| self.tell("warning", &it.pointer, &it.detail));
    }

    pub(super) fn explain(&self, rejection: &Rejection) {
        let document = rejection.document();
        document.errors.iter().for_each(|it| self.tell("error", &it.pointer, &it.detail));
        if document.errors.is_empty() {
            let advice = rejection.limit().map(|it| format!("; {} raises the limit", raising(it)));
            let file = self.reading.as_ref().unwrap_or(&self.plan.name);
            streams::tell(&format!("error: {file}: {rejection}{}", advice.unwrap_or_default()));
        }
        self.warn(document.warnings);
    }

    /// With the file and the place that a JSON `pointer` into the request stands for.
    pub(super) fn tell(&self, kind: &str, pointer: &str, detail: &str) {
        let dish = pointer
            .strip_prefix("/dishes/")
            .and_then(|it| it.split('/').next()?.parse::<usize>().ok());
        let names_its_file = self
            .history
            .iter()
            .chain(&self.menu)
            .any(|it| detail.starts_with(&format!("{}: ", it.name)));
        let place = match (&self.table, dish.and_then(|index| self.lines.get(index))) {
            _ if names_its_file => String::new(),
            (Some(table), Some(line)) => format!("{}: line {line}: ", table.name),
            (Some(table), None) if pointer == "/dishes" => format!("{}: ", table.name),
            _ if pointer.is_empty() => format!("{}: ", self.plan.name),
            _ => format!("{}: {}: ", self.plan.name, printable(pointer)),
        };
        streams::tell(&format!("{kind}: {place}{detail}"));
    }
}

/// Such as `5 dishes; "Name" as name, "Each" as cost; no ratings`.
fn reading(Sheet { columns, lines, .. }: &Sheet) -> String {
    let titled = columns.iter().filter(|it| !it.title.is_empty());
    let roles =
        Vec::from_iter(titled.map(|it| format!("\"{}\" as {}", Excerpt(&it.title), it.read_as)));
    let dishes =
        if lines.len() == 1 { "1 dish".to_owned() } else { format!("{} dishes", lines.len()) };
    let mut parts = vec![dishes, roles.join(", ")];
    for (role, lack) in [(Role::Cost, "no prices"), (Role::Benefit, "no ratings")] {
        if !columns.iter().any(|column| column.read_as == role) {
            parts.push(lack.to_owned());
        }
    }
    parts.retain(|part| !part.is_empty());
    parts.join("; ")
}
