//! Shows on a terminal that a solve is under way, and lets Ctrl-C end it.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::SIGINT;
use signal_hook::flag;

const QUIET: Duration = Duration::from_millis(500);

/// It clears its line when it is dropped.
pub(super) struct ProgressLine {
    is_terminal: bool,
    /// The seconds that its line has.
    shown: Option<u64>,
    is_interrupted: Arc<AtomicBool>,
}

impl ProgressLine {
    pub(super) fn new() -> Self {
        let is_interrupted = Arc::default();
        // A second Ctrl-C ends the program. So does the first, if these fail.
        let _ = flag::register_conditional_default(SIGINT, Arc::clone(&is_interrupted))
            .and_then(|_| flag::register(SIGINT, Arc::clone(&is_interrupted)));
        Self { is_terminal: io::stderr().is_terminal(), shown: None, is_interrupted }
    }

    /// Shows the time, and returns whether the solve is still wanted.
    pub(super) fn goes_on(&mut self, elapsed: Duration) -> bool {
        let seconds = (elapsed + QUIET).as_secs();
        if self.is_terminal && seconds > 0 && self.shown.replace(seconds) != Some(seconds) {
            let _ = write!(io::stderr(), "\r{}", line(seconds));
        }
        !self.is_interrupted.load(Ordering::Relaxed)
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
    format!("Planning... {seconds} s; Ctrl-C takes the best menu so far")
}
