//! The program's commands.

mod healthcheck;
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
    /// Plan a menu from a request in a file, with no server
    Solve(solve::Call),
    /// Answer judge text from standard input on standard output
    Judge,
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
        Some(Command::Judge) => judge::run(config.limits()),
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
        let name = flag.get_id().as_str();
        let value = flag.get_env().and_then(std::env::var_os);
        value.is_none_or(|value| !value.is_empty())
            && match command {
                Some("solve" | "judge") => name.starts_with("solve_"),
                Some("healthcheck") => ["host", "port"].contains(&name),
                _ => true,
            }
    };
    let flags =
        Arguments::command().mut_args(|flag| if counts(&flag) { flag } else { flag.env(None) });
    Arguments::from_arg_matches(&flags.try_get_matches()?)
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
