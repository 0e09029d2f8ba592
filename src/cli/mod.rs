//! The program's commands.

mod check;
mod healthcheck;
mod inputs;
mod judge;
mod progress;
mod solve;
mod streams;

use std::process::ExitCode;

use clap::{Arg, CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::config::Config;
use crate::http;
use crate::solver::Limit;

/// The exit status for arguments that cannot be followed.
const WRONG_CALL: u8 = 2;

/// Finds the menu of greatest benefit within a budget. With no command, serves the HTTP API.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    config: Config,
}

#[derive(Subcommand)]
enum Command {
    /// Plan a menu from a table of dishes or a request in a file, with no server
    Solve(solve::SolveCall),
    /// List the rules that a menu breaks
    Check(check::CheckCall),
    /// Answer judge text, or check an answer to it
    Judge(judge::JudgeCall),
    /// Exit with status 0 if the server at --host and --port is healthy
    Healthcheck,
}

/// The body of the `menu-planner` binary. It is not part of the library's interface.
pub fn main() -> ExitCode {
    let Arguments { command, config } = match parse() {
        Ok(arguments) => arguments,
        Err(help) if !help.use_stderr() => help.exit(),
        Err(error) => return fail(&one_line(&error), WRONG_CALL.into()),
    };
    let result = match command {
        Some(Command::Solve(call)) => return solve::run(call, config.limits()),
        Some(Command::Check(call)) => return check::run(call, config.limits()),
        Some(Command::Judge(call)) => return judge::run(call, config.limits()),
        Some(Command::Healthcheck) => healthcheck::run(&config.host, config.port),
        None => config.check().and_then(|()| http::serve(config)),
    };
    result.map_or_else(|reason| fail(&reason, ExitCode::FAILURE), |()| ExitCode::SUCCESS)
}

/// A variable counts only if it is not empty, and if the command has a use for it.
fn parse() -> Result<Arguments, clap::Error> {
    let flags_alone = Arguments::command().mut_args(|flag| flag.env(None)).try_get_matches();
    let command = flags_alone.as_ref().ok().and_then(|matches| matches.subcommand_name());
    let counts = |flag: &Arg| {
        let value = flag.get_env().and_then(std::env::var_os);
        value.is_none_or(|value| !value.is_empty()) && command.is_none_or(|it| uses(it, flag))
    };
    let mut flags =
        Arguments::command().mut_args(|flag| if counts(&flag) { flag } else { flag.env(None) });
    // That gives each command the shared flags, of which its help shows only those that it uses.
    flags.build();
    let flags = flags.mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        command.mut_args(|flag| {
            let is_idle = flag.is_global_set() && !uses(&name, &flag);
            flag.hide(is_idle)
        })
    });
    Arguments::from_arg_matches(&flags.try_get_matches()?)
}

/// Whether a command has a use for one of the server's flags.
fn uses(command: &str, flag: &Arg) -> bool {
    let name = flag.get_id().as_str();
    match command {
        "healthcheck" => ["host", "port"].contains(&name),
        _ => name.starts_with("solve_"),
    }
}

/// Clap's complaint and its tips, without the usage text below them.
fn one_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines = text.trim_start_matches("error: ").lines().map(str::trim);
    let complaint =
        lines.take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let parts: Vec<&str> = complaint.filter(|line| !line.is_empty()).collect();
    format!("{} (see --help)", parts.join("; "))
}

fn fail(reason: &str, status: ExitCode) -> ExitCode {
    streams::tell(&format!("error: {reason}"));
    status
}

/// The flag that raises a limit.
fn raising(limit: Limit) -> &'static str {
    match limit {
        Limit::Time => "--solve-timeout-ms",
        Limit::Memory => "--solve-memory-mib",
    }
}
