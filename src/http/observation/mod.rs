//! What operators see: the log, the metrics, and a record of each request in both.

mod log;
mod metrics;
mod record;

pub(super) use self::log::Log;
pub(super) use self::metrics::Metrics;
pub(super) use self::record::{ClientLeft, REQUEST_ID, observe};
