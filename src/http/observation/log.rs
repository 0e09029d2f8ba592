//! The log: one line for each event, on standard output.
//!
//! A thread of its own writes the lines, so that a reader that stalls cannot stall the service.

use std::io::{self, ErrorKind, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::sleep;
use std::time::{Duration, Instant};

use prometheus::IntCounter;
use tracing::level_filters::LevelFilter;
use tracing::{Dispatch, dispatcher};
use tracing_subscriber::EnvFilter;
use tracing_subscriber::filter::Directive;
use tracing_subscriber::util::SubscriberInitExt;

use crate::config::LogFormat;

/// Lines beyond these are dropped. A line is under 1 KiB.
const MAX_WAITING_LINES: usize = 8192;
/// Between batches of lines. Waking the thread for every line would cost a twelfth of a solve.
const REST: Duration = Duration::from_millis(2);

pub(crate) struct Log {
    lines: Sender<Vec<u8>>,
    /// Those that are neither written nor lost yet.
    waiting: AtomicUsize,
    dropped: IntCounter,
}

impl Log {
    pub(crate) fn start(format: LogFormat, dropped: IntCounter) -> io::Result<Arc<Self>> {
        let (lines, queue) = mpsc::channel();
        let log = Arc::new(Self { lines, waiting: 0.into(), dropped });
        let writer = Arc::clone(&log);
        std::thread::Builder::new().spawn(move || writer.write_out(&queue))?;

        let wanted = std::env::var("RUST_LOG").unwrap_or_default();
        let texts = wanted.split(',').map(str::trim).filter(|text| !text.is_empty());
        let (valid, invalid): (Vec<&str>, Vec<&str>) =
            texts.partition(|it| it.parse::<Directive>().is_ok());
        let subscriber = |filter: &str| {
            let events = tracing_subscriber::fmt().with_target(false).with_writer(Arc::clone(&log));
            let events = events.with_env_filter(EnvFilter::builder().parse_lossy(filter));
            match format {
                LogFormat::Text => Dispatch::new(events.finish()),
                LogFormat::Json => Dispatch::new(events.json().flatten_event(true).finish()),
            }
        };
        // The filter must not hide what is said about it.
        dispatcher::with_default(&subscriber("warn"), || report(&wanted, &valid, &invalid));
        // A filter that sets no level for this program would hide even its errors.
        subscriber(&format!("info,{}", valid.join(","))).init();
        std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string(), "a bug")));
        Ok(log)
    }

    fn write_out(&self, queue: &Receiver<Vec<u8>>) {
        for first in queue {
            let lines: Vec<Vec<u8>> = [first].into_iter().chain(queue.try_iter()).collect();
            let mut rest = &lines.concat()[..];
            while !rest.is_empty() {
                match io::stdout().write(rest) {
                    Ok(written @ 1..) => rest = &rest[written..],
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Ok(0) | Err(_) => break,
                }
            }
            self.dropped.inc_by(rest.iter().filter(|&&byte| byte == b'\n').count() as u64);
            self.waiting.fetch_sub(lines.len(), Relaxed);
            sleep(REST);
        }
    }

    /// Waits for the lines to be written, for up to `time`.
    pub(crate) fn drain(&self, time: Duration) {
        let start = Instant::now();
        while self.waiting.load(Relaxed) > 0 && start.elapsed() < time {
            sleep(REST);
        }
    }
}

/// Says what is wrong with the filter, whose parts are each `valid` or `invalid`.
fn report(filter: &str, valid: &[&str], invalid: &[&str]) {
    let levels = "off, error, warn, info, debug, trace";
    let applies =
        |it: &&str| it.parse::<LevelFilter>().is_ok() || it.starts_with(env!("CARGO_CRATE_NAME"));
    if !invalid.is_empty() {
        tracing::warn!(
            RUST_LOG = invalid.join(","),
            levels,
            "this part of the filter is not valid"
        );
    }
    if !valid.is_empty() && !valid.iter().any(applies) {
        tracing::warn!(RUST_LOG = filter, levels, "the filter sets no level, so it is info");
    }
}

/// Each event comes in one write.
impl Write for &Log {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        if self.waiting.fetch_add(1, Relaxed) >= MAX_WAITING_LINES
            || self.lines.send(line.to_vec()).is_err()
        {
            self.waiting.fetch_sub(1, Relaxed);
            self.dropped.inc();
        }
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
