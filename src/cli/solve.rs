//! `menu-planner solve`

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use terminal_size::terminal_size_of;

use super::progress::ProgressLine;
use super::streams::{self, MAX_INPUT_BYTES};
use super::{WRONG_CALL, fail, raising};
use crate::format::json::{self, Rejection, Solved};
use crate::format::sheet;
use crate::format::table::{DayTable, printable};
use crate::solver::{Limits, Outcome};

#[derive(Args)]
pub(super) struct Call {
    /// A request as /v1/solve takes it; the default is standard input
    plan: Option<PathBuf>,

    /// A table that gives the request its dishes, as a spreadsheet saves it in CSV
    #[arg(long, value_name = "TABLE")]
    dishes: Option<PathBuf>,

    /// Form of the menu; the default is table on a terminal, and json elsewhere
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

/// A file, or standard input.
struct Input {
    name: String,
    bytes: Vec<u8>,
}

impl Input {
    fn read(path: Option<&Path>) -> Result<Self, String> {
        let path = path.filter(|path| path.as_os_str() != "-");
        let name = path.map_or("standard input".to_owned(), |it| printable(&it.to_string_lossy()));
        let bytes = match path {
            Some(path) => streams::read(File::open(path), &name)?,
            None => streams::read(Ok(io::stdin()), &name)?,
        };
        Ok(Self { name, bytes })
    }
}

/// One run of the command.
struct Invocation {
    plan: Input,
    table: Option<Input>,
    /// By dish, once the table is read.
    lines: Option<Vec<usize>>,
    format: Format,
}

pub(super) fn run(call: Call, limits: Limits) -> ExitCode {
    match Invocation::open(call) {
        Ok(invocation) => {
            invocation.run(limits).unwrap_or_else(|reason| fail(&reason, ExitCode::FAILURE))
        }
        Err(reason) => fail(&reason, WRONG_CALL.into()),
    }
}

impl Invocation {
    fn open(Call { plan, dishes, format }: Call) -> Result<Self, String> {
        let usual = if io::stdout().is_terminal() { Format::Table } else { Format::Json };
        let table = dishes.map(|path| Input::read(Some(&path))).transpose()?;
        Ok(Self {
            plan: Input::read(plan.as_deref())?,
            table,
            lines: None,
            format: format.unwrap_or(usual),
        })
    }

    fn run(mut self, limits: Limits) -> Result<ExitCode, String> {
        let mut progress = ProgressLine::new();
        let solved = self
            .request()
            .and_then(|request| Solved::alone(request, limits, |it| progress.show(it)));
        drop(progress);
        match (&solved, self.format) {
            (Ok(solved), Format::Json) => print_json(&json::line(solved))?,
            (Err(rejection), Format::Json) => print_json(&json::line(&rejection.document()))?,
            (Ok(solved), _) => self.show(solved)?,
            (Err(rejection), _) => self.explain(rejection),
        }
        let has_menu = solved.is_ok_and(|it| it.outcome.plan().is_some());
        Ok(if has_menu { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    fn request(&mut self) -> Result<json::Request, Rejection> {
        let Some(table) = &self.table else { return Ok(json::read_solve(&self.plan.bytes)?) };
        let mut dishes = Vec::new();
        let sheet = sheet::read(&table.bytes, &Default::default(), MAX_INPUT_BYTES, &mut dishes)?;
        sheet.warnings.iter().for_each(|it| tell("warning", &table.name, &it.detail));
        self.lines = Some(sheet.lines);
        let (request, had_dishes) = json::read_with_dishes(&self.plan.bytes, dishes)?;
        if had_dishes {
            tell(
                "warning",
                &self.plan.name,
                &format!("those of {} replace its own dishes", table.name),
            );
        }
        Ok(request)
    }

    fn show(&self, solved: &Solved) -> Result<(), String> {
        if let Some(plan) = solved.outcome.plan() {
            let table = DayTable::of(plan, &solved.request);
            let bytes = match self.format {
                Format::Csv => table.to_csv(),
                _ => table.to_text(terminal_size_of(io::stdout()).map(|size| size.0.0)).into(),
            };
            if !streams::print(&bytes)? {
                return Ok(());
            }
        }
        match &solved.outcome {
            Outcome::Optimal(plan) => {
                streams::tell(&format!("optimal: benefit {}, cost {}", plan.benefit, plan.cost));
            }
            Outcome::Unproved(unproved) => {
                let cost = unproved.best_found.cost;
                streams::tell(&format!(
                    "feasible: cost {cost}, not proved best; {}",
                    unproved.bounds()
                ));
            }
            Outcome::Infeasible { minimum_budget } => {
                let detail = format!(
                    "infeasible: the least budget that keeps the rules is {minimum_budget}"
                );
                tell("error", &self.place("/budget"), &detail);
            }
        }
        if let Some(changes) =
            solved.outcome.plan().and_then(|plan| plan.changes(&solved.request.problem))
        {
            streams::tell(&format!("changes: {changes}"));
        }
        if let Some(percent) = solved.outcome.plan().and_then(|plan| plan.stretch) {
            streams::tell(&format!("stretch: {percent}%"));
        }
        solved
            .broken
            .iter()
            .flat_map(|it| &it.violations)
            .for_each(|it| streams::tell(&format!("missed: {}", it.detail)));
        solved
            .warnings()
            .iter()
            .for_each(|it| tell("warning", &self.place(&it.pointer), &it.detail));
        Ok(())
    }

    fn explain(&self, rejection: &Rejection) {
        let document = rejection.document();
        document.errors.iter().for_each(|it| tell("error", &self.place(&it.pointer), &it.detail));
        if document.errors.is_empty() {
            let unread = if self.lines.is_none() { self.table.as_ref() } else { None };
            let advice = rejection.limit().map(|it| format!("; {} raises the limit", raising(it)));
            let detail = format!("{rejection}{}", advice.unwrap_or_default());
            tell("error", &unread.unwrap_or(&self.plan).name, &detail);
        }
        document
            .warnings
            .iter()
            .for_each(|it| tell("warning", &self.place(&it.pointer), &it.detail));
    }

    /// The file and the place that a JSON pointer into the request stands for.
    fn place(&self, pointer: &str) -> String {
        let dish = pointer
            .strip_prefix("/dishes/")
            .and_then(|it| it.split('/').next()?.parse::<usize>().ok());
        let line = dish.and_then(|index| self.lines.as_ref()?.get(index));
        match (&self.table, line) {
            (Some(table), Some(line)) => format!("{}: line {line}", table.name),
            (Some(table), None) if pointer == "/dishes" => table.name.clone(),
            _ if pointer.is_empty() => self.plan.name.clone(),
            _ => format!("{}: {}", self.plan.name, printable(pointer)),
        }
    }
}

fn tell(kind: &str, place: &str, detail: &str) {
    streams::tell(&format!("{kind}: {place}: {detail}"));
}

/// JSON lets some control characters stand as they are, and a terminal would obey them.
fn print_json(line: &str) -> Result<(), String> {
    let mut escaped = String::with_capacity(line.len());
    for character in line.chars() {
        match character.is_control() && character != '\n' {
            true => escaped += &format!("\\u{:04x}", u32::from(character)),
            false => escaped.push(character),
        }
    }
    streams::print(escaped.as_bytes()).map(drop)
}
