//! The program's commands.

mod healthcheck;
mod judge;
mod logging;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::config::Config;
use crate::http;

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
    /// Answer judge text from standard input on standard output
    Judge,
    /// Exit with status 0 if the server at --host and --port is healthy
    Healthcheck,
}

/// The body of the `menu-planner` binary. It is not part of the library's interface.
pub fn main() -> ExitCode {
    let Arguments { command, config } = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(help) if !help.use_stderr() => help.exit(),
        Err(error) => return fail(&one_line(&error), ExitCode::from(2)),
    };
    let result = match command {
        Some(Command::Judge) => judge::run(config.limits()),
        Some(Command::Healthcheck) => healthcheck::run(&config.host, config.port),
        None => config.check().and_then(|()| {
            logging::start(config.log_format);
            http::serve(config)
        }),
    };
    result.map_or_else(|reason| fail(&reason, ExitCode::FAILURE), |()| ExitCode::SUCCESS)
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
    // With standard error closed, the status is all that can be said.
    let _ = writeln!(io::stderr(), "error: {reason}");
    status
}
