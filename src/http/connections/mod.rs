//! Sockets: listening, serving each connection within its time limits, and closing.

mod connection;
mod listener;
mod shutdown;
mod timeouts;

pub(super) use self::connection::{BodyRead, serve};
pub(super) use self::listener::{accept, listen};
pub(super) use self::shutdown::{Phase, Shutdown, signals};
pub(super) use self::timeouts::Timeouts;
