//! Runs the binary for the length of a test.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex};
use std::thread::{JoinHandle, sleep, spawn};
use std::time::{Duration, Instant};

const BINARY: &str = env!("CARGO_BIN_EXE_menu-planner");

/// How long a test waits before it calls something stuck. No test depends on being quicker.
pub(crate) const PATIENCE: Duration = Duration::from_secs(60);

/// The binary, with none of the settings of the environment that the tests run in.
pub(crate) fn program(arguments: &str) -> Command {
    let mut command = Command::new(BINARY);
    command.env_clear().args(arguments.split_whitespace());
    command
}

/// The same under a limit of the shell's `ulimit`.
#[cfg(unix)]
pub(crate) fn limited(limit: &str, arguments: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.env_clear().args(["-c", &format!("ulimit {limit} && exec \"$0\" {arguments}"), BINARY]);
    shell
}

#[track_caller]
pub(crate) fn eventually<T>(what: &str, mut happened: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = happened() {
            return value;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        sleep(Duration::from_millis(5));
    }
}

pub(crate) struct Server {
    pub(crate) port: u16,
    process: Mutex<Child>,
    log: Arc<Mutex<Vec<String>>>,
}

impl Server {
    pub(crate) fn start(flags: &str) -> Self {
        Self::spawn(program(flags))
    }

    pub(crate) fn spawn(command: Command) -> Self {
        Self::spawn_reading(command, usize::MAX).0
    }

    /// Its standard output is closed after the first line.
    pub(crate) fn unheard() -> Self {
        let (server, reader) = Self::spawn_reading(program(""), 1);
        reader.join().unwrap();
        server
    }

    fn spawn_reading(mut command: Command, lines: usize) -> (Self, JoinHandle<()>) {
        let mut process = command.env("PORT", "0").stdout(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(process.stdout.take().unwrap()).lines().take(lines);
        let mut server = Self { port: 0, process: process.into(), log: Arc::default() };
        let log = Arc::clone(&server.log);
        let reader = spawn(move || {
            lines.map_while(Result::ok).for_each(|line| log.lock().unwrap().push(line))
        });
        let line = server.logged("listening on http://");
        server.port =
            line.rsplit(':').next().unwrap().trim_end_matches(['"', '}']).parse().unwrap();
        (server, reader)
    }

    pub(crate) fn log(&self) -> Vec<String> {
        self.log.lock().unwrap().clone()
    }

    /// Nothing reads the server's output for as long as the result is held.
    pub(crate) fn stall_log(&self) -> impl Sized {
        self.log.lock().unwrap()
    }

    pub(crate) fn metric(&self, name: &str) -> u64 {
        let metrics = self.get("/metrics").text;
        metrics.lines().find_map(|line| line.strip_prefix(name)?.trim().parse().ok()).unwrap()
    }

    /// Waits for a log line that has `words`.
    #[track_caller]
    pub(crate) fn logged(&self, words: &str) -> String {
        eventually(words, || self.log().into_iter().find(|line| line.contains(words)))
    }

    /// Waits until `/metrics` has this sample.
    #[track_caller]
    pub(crate) fn reaches(&self, sample: &str) {
        let has_it = || self.get("/metrics").text.lines().any(|line| line == sample);
        eventually(sample, || has_it().then_some(()));
    }

    pub(crate) fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.process.lock().unwrap().id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub(crate) fn exit_status(&self) -> ExitStatus {
        eventually("the exit", || self.process.lock().unwrap().try_wait().unwrap())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let process = self.process.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner());
        let _ = process.kill();
        let _ = process.wait();
    }
}
