//! Admission to the blocking pool.
//!
//! Nothing in a problem's size tells how hard it is. So work starts in a lane for quick solves, and
//! when it outgrows that lane it pauses until the next has a seat. Hard problems end up waiting
//! for each other, and never hold the seats that easy ones need.

use std::sync::Arc;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};
use tokio::time::{Instant, timeout_at};

use super::Overload;
use super::relay::Relay;
use crate::solver::{Limits, Reserve, Usage};

/// About a millisecond.
const QUICK: Usage = Usage { steps: 200_000, bytes: 1 << 20, ..LONG };
/// About a twentieth of a second.
const MEDIUM: Usage = Usage { steps: 10_000_000, bytes: 4 << 20, ..LONG };
const LONG: Usage = Usage { steps: u64::MAX, bytes: usize::MAX, reserve: Reserve::None };

pub(crate) struct Lanes {
    lanes: [Lane; 3],
    pub(super) limits: Limits,
    /// Of the quick lane.
    pub(super) relay: Relay,
}

pub(crate) struct Lane {
    pub(crate) name: &'static str,
    /// The most that a solve in this lane may have used.
    allowance: Usage,
    seats: Places,
    queue: Places,
}

struct Places {
    count: usize,
    free: Arc<Semaphore>,
}

impl Places {
    fn new(count: usize) -> Self {
        Self { count, free: Arc::new(Semaphore::new(count)) }
    }

    fn taken(&self) -> usize {
        self.count - self.free.available_permits()
    }
}

impl Lane {
    fn new(name: &'static str, allowance: Usage, seats: usize, queue: usize) -> Self {
        Self { name, allowance, seats: Places::new(seats), queue: Places::new(queue) }
    }

    pub(crate) fn in_progress(&self) -> usize {
        self.seats.taken()
    }

    pub(crate) fn queued(&self) -> usize {
        self.queue.taken()
    }

    pub(super) fn is_full(&self) -> bool {
        self.seats.free.available_permits() == 0
    }

    pub(super) fn allows(&self, usage: Usage) -> bool {
        usage.steps <= self.allowance.steps && usage.bytes <= self.allowance.bytes
    }

    pub(super) async fn seat(&self, deadline: Instant) -> Result<OwnedSemaphorePermit, Overload> {
        if let Ok(seat) = Arc::clone(&self.seats.free).try_acquire_owned() {
            return Ok(seat);
        }
        let _place = self.queue.free.try_acquire().or(Err(Overload::QueueFull))?;
        let seat = timeout_at(deadline, Arc::clone(&self.seats.free).acquire_owned()).await;
        seat.ok().and_then(Result::ok).ok_or(Overload::QueuedTooLong)
    }
}

impl Lanes {
    pub(crate) fn new(workers: u16, max_queue: u16, limits: Limits) -> Self {
        let workers = usize::from(workers);
        let queue = usize::from(max_queue);
        // Quick solves wait without a thread and leave within moments, so more of them may wait.
        let lanes = [
            Lane::new("quick", QUICK, workers, 16 * queue),
            Lane::new("medium", MEDIUM, workers, queue),
            Lane::new("long", LONG, workers, queue),
        ];
        Self { lanes, limits, relay: Relay::default() }
    }

    pub(super) fn get(&self, lane: usize) -> &Lane {
        &self.lanes[lane]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Lane> {
        self.lanes.iter()
    }

    /// How many threads the lanes can occupy. A paused solve keeps its thread.
    pub(crate) fn max_threads(&self) -> usize {
        let paused: usize = self.lanes[1..].iter().map(|lane| lane.queue.count).sum();
        paused + self.iter().map(|lane| lane.seats.count).sum::<usize>()
    }
}
