//! The log: one line for each event, on standard output.
//!
//! A thread of its own writes the lines, so that a reader that stalls cannot stall the service.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::mpsc;
use std::time::Duration;

use tracing::level_filters::LevelFilter;
use tracing_appender::non_blocking::{ErrorCounter, NonBlockingBuilder, WorkerGuard};
use tracing_subscriber::EnvFilter;

use crate::config::LogFormat;

/// Lines beyond these are dropped. A line is under 1 KiB.
const MAX_WAITING_LINES: usize = 8192;

/// Rests after each batch of lines. Waking the thread for every line would cost a twelfth of a solve.
struct Batches(BufWriter<Stdout>);

impl Write for Batches {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().inspect(|()| std::thread::sleep(Duration::from_millis(2)))
    }
}

pub(crate) struct Log {
    writer: WorkerGuard,
    dropped: ErrorCounter,
}

impl Log {
    pub(crate) fn start(format: LogFormat) -> Self {
        let queue = NonBlockingBuilder::default().buffered_lines_limit(MAX_WAITING_LINES);
        let (lines, writer) = queue.finish(Batches(BufWriter::new(io::stdout())));
        let dropped = lines.error_counter();

        // A filter that sets no level for this program would hide even its errors.
        let wanted = std::env::var("RUST_LOG").unwrap_or_default();
        let filter = EnvFilter::builder().parse_lossy(format!("info,{wanted}"));
        // Reporting a failed write would panic where standard error is closed too.
        let log = tracing_subscriber::fmt().log_internal_errors(false).with_target(false);
        let log = log.with_env_filter(filter).with_writer(lines);
        match format {
            LogFormat::Text => log.init(),
            LogFormat::Json => log.json().flatten_event(true).init(),
        }
        std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string(), "a bug")));

        let applies = |it: &str| {
            it.parse::<LevelFilter>().is_ok() || it.starts_with(env!("CARGO_CRATE_NAME"))
        };
        if !wanted.is_empty() && !wanted.split(',').map(str::trim).any(applies) {
            let levels = "off, error, warn, info, debug, trace";
            tracing::warn!(RUST_LOG = wanted, levels, "the filter sets no level, so it is info");
        }
        Self { writer, dropped }
    }

    pub(crate) fn dropped_lines(&self) -> impl Fn() -> usize + Send + Sync + use<> {
        let dropped = self.dropped.clone();
        move || dropped.dropped_lines()
    }

    /// Writes the lines that wait, for up to `time`.
    pub(crate) fn flush(self, time: Duration) {
        // The guard flushes when it is dropped, and can block on standard output as it does.
        let (flushing, flushed) = mpsc::channel::<()>();
        let _ = std::thread::Builder::new().spawn(move || drop((self.writer, flushing)));
        let _ = flushed.recv_timeout(time);
    }
}
