//! Shows on a terminal that a solve is under way.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

const QUIET: Duration = Duration::from_millis(500);

/// It clears its line when it is dropped.
pub(super) struct ProgressLine {
    is_terminal: bool,
    /// The seconds that its line has.
    shown: Option<u64>,
}

impl ProgressLine {
    pub(super) fn new() -> Self {
        Self { is_terminal: io::stderr().is_terminal(), shown: None }
    }

    pub(super) fn show(&mut self, elapsed: Duration) {
        let seconds = (elapsed + QUIET).as_secs();
        if self.is_terminal && seconds > 0 && self.shown.replace(seconds) != Some(seconds) {
            let _ = write!(io::stderr(), "\r{}", line(seconds));
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some(seconds) = self.shown {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(line(seconds).len()));
        }
    }
}

fn line(seconds: u64) -> String {
    format!("Planning... {seconds} s")
}
