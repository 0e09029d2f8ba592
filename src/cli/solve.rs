//! `menu-planner solve`

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use terminal_size::terminal_size_of;

use super::inputs::{InputFlags, Inputs, MenuUse};
use super::progress::ProgressLine;
use super::streams::{self, json_line};
use super::{WRONG_CALL, fail};
use crate::format::json::{self, Rejection, Solved};
use crate::format::table::{self, DayTable};
use crate::format::text::printable;
use crate::model::Plan;
use crate::solver::{Limits, Outcome};

#[derive(Args)]
pub(super) struct SolveCall {
    #[command(flatten)]
    sources: InputFlags,

    /// A menu to change as little as the rules allow
    #[arg(long, value_name = "MENU")]
    previous: Option<PathBuf>,

    /// Writes the menu to this file, whose ending gives the format: .xlsx, .csv, .json or .txt
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Form of the menu; the default is table on a terminal, and json elsewhere
    #[arg(long)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
    Xlsx,
}

/// Where the menu goes, and in what form.
struct Destination {
    /// `None` for standard output.
    path: Option<PathBuf>,
    format: Format,
}

pub(super) fn run(
    SolveCall { sources, previous, output, format }: SolveCall,
    limits: Limits,
) -> ExitCode {
    let opened =
        Destination::of(output, format, sources.dishes.as_deref()).and_then(|destination| {
            Ok((destination, Inputs::open(sources, MenuUse::Previous(previous))?))
        });
    match opened {
        Ok((destination, inputs)) => {
            plan(inputs, &destination, limits).unwrap_or_else(|why| fail(&why, ExitCode::FAILURE))
        }
        Err(why) => fail(&why, WRONG_CALL.into()),
    }
}

fn plan(mut inputs: Inputs, destination: &Destination, limits: Limits) -> Result<ExitCode, String> {
    let solved = solve(&mut inputs, limits);
    let is_answer = destination.format == Format::Json && destination.path.is_none();
    match &solved {
        Ok(solved) if is_answer => _ = streams::print(&json_line(solved))?,
        Err(rejection) if is_answer => _ = streams::print(&json_line(&rejection.document()))?,
        Ok(solved) => {
            let is_read =
                solved.outcome.plan().map(|plan| destination.write(plan, solved)).transpose()?;
            if is_read != Some(false) {
                summarise(solved, &inputs);
            }
        }
        Err(rejection) => inputs.explain(rejection),
    }
    let Some((plan, request)) =
        solved.as_ref().ok().and_then(|it| Some((it.outcome.plan()?, &it.request)))
    else {
        return Ok(ExitCode::FAILURE);
    };
    table::changes(plan, request)
        .iter()
        .for_each(|line| streams::tell(&format!("changed: {line}")));
    Ok(ExitCode::SUCCESS)
}

fn solve(inputs: &mut Inputs, limits: Limits) -> Result<Solved, Rejection> {
    let (text, supplied) = inputs.supply()?;
    let request = json::read_solve_with(text, supplied)?;
    inputs.remark(&request);
    let mut progress = ProgressLine::new();
    let limit = request.time_within(limits);
    json::alone(
        limit,
        limits,
        |elapsed| progress.goes_on(elapsed),
        |solver| Solved::of(request, solver),
    )
}

fn summarise(solved: &Solved, inputs: &Inputs) {
    let cost = |plan: &Plan| {
        if solved.request.labels.has_prices {
            format!(", cost {}", plan.cost)
        } else {
            String::new()
        }
    };
    match &solved.outcome {
        Outcome::Optimal(plan) => {
            streams::tell(&format!("optimal: benefit {}{}", plan.benefit, cost(plan)))
        }
        Outcome::Unproved(unproved) => {
            streams::tell(&format!(
                "feasible: not proved best{}; {}",
                cost(&unproved.best_found),
                unproved.bounds()
            ));
        }
        Outcome::Infeasible { minimum_budget } => {
            let detail =
                format!("infeasible: the least budget that keeps the rules is {minimum_budget}");
            inputs.tell("error", "/budget", &detail);
        }
    }
    if let Some(plan) = solved.outcome.plan() {
        plan.stretch.inspect(|percent| streams::tell(&format!("stretch: {percent}%")));
        let violations = solved.broken.iter().flat_map(|it| &it.violations);
        violations.for_each(|it| streams::tell(&format!("missed: {}", it.detail)));
    }
    inputs.warn(&solved.warnings());
    if let Some(changes) =
        solved.outcome.plan().and_then(|plan| plan.changes(&solved.request.problem))
    {
        streams::tell(&format!("changes: {changes}"));
    }
}

impl Destination {
    /// `table` is the file of the dishes.
    fn of(
        output: Option<PathBuf>,
        format: Option<Format>,
        table: Option<&Path>,
    ) -> Result<Self, String> {
        let Some(path) = output.filter(|path| path.as_os_str() != "-") else {
            let format = match (format, io::stdout().is_terminal()) {
                (Some(Format::Xlsx), true) => {
                    return Err("a workbook cannot be shown here; give --output".to_owned());
                }
                (Some(format), _) => format,
                (None, true) => Format::Table,
                (None, false) => Format::Json,
            };
            return Ok(Self { path: None, format });
        };
        let own = fs::canonicalize(&path).ok();
        if own.is_some() && own == table.and_then(|table| fs::canonicalize(table).ok()) {
            return Err(
                "--output would overwrite the table of dishes; give another file".to_owned()
            );
        }
        let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let by_ending = if ending == "txt" {
            Some(Format::Table)
        } else {
            Format::from_str(&ending, true).ok()
        };
        let format = format
            .or(by_ending)
            .ok_or("--output must end in .xlsx, .csv, .json or .txt, or have --format beside it")?;
        Ok(Self { path: Some(path), format })
    }

    /// As [`streams::print`].
    fn write(&self, plan: &Plan, solved: &Solved) -> Result<bool, String> {
        let table = || DayTable::of(plan, &solved.request);
        let bytes = match self.format {
            Format::Json => json_line(solved),
            Format::Csv => table().to_csv(),
            Format::Xlsx => table()
                .to_workbook()
                .map_err(|error| format!("cannot make the workbook: {error}"))?,
            Format::Table if self.path.is_some() => table().to_text(None).into(),
            Format::Table => {
                table().to_text(terminal_size_of(io::stdout()).map(|size| size.0.0)).into()
            }
        };
        let Some(path) = &self.path else { return streams::print(&bytes) };
        fs::write(path, bytes).map_err(|error| {
            format!("cannot write {}: {error}", printable(&path.to_string_lossy()))
        })?;
        Ok(true)
    }
}
