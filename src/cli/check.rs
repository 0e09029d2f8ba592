//! `menu-planner check`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use super::inputs::{InputFlags, Inputs, MenuUse};
use super::streams::{self, json_line};
use super::{WRONG_CALL, fail};
use crate::format::json::{self, MenuVerdict, Rejection, Reviewed};
use crate::solver::Limits;

#[derive(Args)]
pub(super) struct CheckCall {
    #[command(flatten)]
    sources: InputFlags,

    /// The menu to check, as solve writes it
    #[arg(long)]
    menu: PathBuf,

    /// With json it answers as /v1/check does, and so looks for a better menu too
    #[arg(long, default_value = "table")]
    format: ReviewFormat,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum ReviewFormat {
    Table,
    Json,
}

pub(super) fn run(CheckCall { sources, menu, format }: CheckCall, limits: Limits) -> ExitCode {
    let mut inputs = match Inputs::open(sources, MenuUse::Checked(menu)) {
        Ok(inputs) => inputs,
        Err(why) => return fail(&why, WRONG_CALL.into()),
    };
    let reviewed = review(&mut inputs, format, limits);
    let output = match (&reviewed, format) {
        (Ok(reviewed), ReviewFormat::Json) => json_line(reviewed),
        (Err(rejection), ReviewFormat::Json) => json_line(&rejection.document()),
        (Ok(reviewed), ReviewFormat::Table) => {
            inputs.warn(&reviewed.warnings());
            by_day(reviewed).into()
        }
        (Err(rejection), ReviewFormat::Table) => {
            inputs.explain(rejection);
            Vec::new()
        }
    };
    match streams::print(&output) {
        Ok(_) if reviewed.is_ok_and(|it| it.verdict != MenuVerdict::Infeasible) => {
            ExitCode::SUCCESS
        }
        Ok(_) => ExitCode::FAILURE,
        Err(why) => fail(&why, ExitCode::FAILURE),
    }
}

fn review(
    inputs: &mut Inputs,
    format: ReviewFormat,
    limits: Limits,
) -> Result<Reviewed, Rejection> {
    let (text, supplied) = inputs.supply()?;
    let (mut request, plan) = json::read_check_with(text, supplied)?;
    inputs.remark(&request);
    request.compares &= format == ReviewFormat::Json;
    json::alone(
        request.time_within(limits),
        limits,
        |_| true,
        |solver| Reviewed::of(request, plan, solver),
    )
}

/// Each violation stands under the first of its days.
fn by_day(Reviewed { request, broken, verdict, .. }: &Reviewed) -> String {
    let mut violations =
        Vec::from_iter(broken.violations.iter().map(|it| (it.days.map(|days| days[0]), it)));
    violations.sort_by_key(|it| it.0);
    let mut lines = Vec::new();
    for same in violations.chunk_by(|a, b| a.0 == b.0) {
        lines.push(
            same[0].0.map_or("the whole plan".to_owned(), |number| request.labels.day(number - 1)),
        );
        lines.extend(
            same.iter()
                .map(|(_, it)| format!("  {}{}", if it.soft { "soft: " } else { "" }, it.detail)),
        );
    }
    lines.extend(broken.more_violations.map(|count| format!("and {count} more")));
    lines.push(match verdict {
        MenuVerdict::Infeasible => "the menu breaks the rules\n".to_owned(),
        _ if violations.is_empty() => "the menu keeps every rule\n".to_owned(),
        _ => "the menu keeps the hard rules\n".to_owned(),
    });
    lines.join("\n")
}
