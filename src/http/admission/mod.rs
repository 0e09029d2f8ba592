//! Bounds what requests may use: threads by [`lanes`], and memory by [`buffers`].

mod buffers;
mod job;
mod lanes;
mod relay;
mod spool;

pub(super) use self::buffers::{Account, Buffers, Part};
pub(super) use self::job::{Deadline, Ending, Job};
pub(super) use self::lanes::Lanes;
pub(super) use self::spool::Spool;

/// A body up to this size is quick to decode, and has a pool of the buffers to itself.
const SMALL_BODY: usize = 64 << 10;

/// Why a request was turned away that another replica, or a later try, may serve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Overload {
    QueueFull,
    QueuedTooLong,
    BuffersFull,
}
