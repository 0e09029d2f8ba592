//! `menu-planner judge`

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::streams::{self, Input};
use super::{fail, raising};
use crate::format::judge::{self, UnprovedCase};
use crate::format::text;
use crate::solver::{Limits, Solver};

const MAX_MIB: usize = 256;

#[derive(Args)]
pub(super) struct JudgeCall {
    /// The judge's input; the default is standard input
    input: Option<PathBuf>,

    /// Checks this output for that input, and names each case that is wrong
    #[arg(long, value_name = "OUTPUT")]
    check: Option<PathBuf>,
}

pub(super) fn run(call: JudgeCall, limits: Limits) -> ExitCode {
    answer(call, limits).unwrap_or_else(|why| fail(&why, ExitCode::FAILURE))
}

fn answer(JudgeCall { input, check }: JudgeCall, limits: Limits) -> Result<ExitCode, String> {
    let output = check.map(|path| Input::read(Some(&path), MAX_MIB)).transpose()?;
    let cases = judge::read(&Input::read(input.as_deref(), MAX_MIB)?.bytes)
        .map_err(|error| error.to_string())?;
    let mut timer = limits.timer();
    let solver = &mut Solver::new(limits.memory_bytes, &mut timer);
    let at_limit =
        |unproved: UnprovedCase| format!("{unproved}; {} raises it", raising(unproved.limit()));
    // Nothing is written unless every case is proved.
    let mut answer = String::new();
    let mut is_right = true;
    if let Some(Input { name, bytes }) = &output {
        let output = text::decode(bytes).map_err(|fault| format!("{name}: {fault}"))?;
        let mut case = 0;
        let report = |mistake: Option<judge::Mistake>| {
            case += 1;
            mistake.inspect(|mistake| answer += &format!("case {case}: {mistake}\n"));
        };
        judge::check(&cases, &output, solver, report).map_err(at_limit)?;
        is_right = answer.is_empty();
        answer += if is_right { "accepted\n" } else { "wrong answer\n" };
    } else {
        judge::answer(&cases, solver, |case| answer += case).map_err(at_limit)?;
    }
    streams::print(answer.as_bytes())?;
    Ok(if is_right { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
