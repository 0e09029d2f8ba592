//! The server's log: one line for each event, on standard output.

use tracing::level_filters::LevelFilter;
use tracing_subscriber::EnvFilter;

use crate::config::LogFormat;

pub(super) fn start(format: LogFormat) {
    let filter = EnvFilter::builder().with_default_directive(LevelFilter::INFO.into());
    // Reporting a failed write would panic where standard error is closed too.
    let log = tracing_subscriber::fmt().log_internal_errors(false).with_target(false);
    let log = log.with_env_filter(filter.from_env_lossy());
    match format {
        LogFormat::Text => log.init(),
        LogFormat::Json => log.json().flatten_event(true).init(),
    }
    std::panic::set_hook(Box::new(|panic| tracing::error!(panic = panic.to_string(), "a bug")));
}
