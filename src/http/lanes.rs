//! Admission to the blocking pool.
//!
//! Nothing in a problem's size tells how hard it is. So work starts in a lane for quick solves, and
//! when it outgrows that lane it pauses until the next has a seat. Hard problems end up waiting
//! for each other, and never hold the seats that easy ones need.

use std::cell::Cell;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};
use tokio::time::{Instant, timeout_at};

use super::buffers::SMALL_BODY;
use super::error::{ApiError, Overload};
use super::metrics::SolveCounters;
use crate::solver::{Limits, Solver, Usage};

/// About a millisecond.
const QUICK: Usage = Usage { steps: 200_000, bytes: 1 << 20 };
/// About a twentieth of a second.
const MEDIUM: Usage = Usage { steps: 10_000_000, bytes: 4 << 20 };
const LONG: Usage = Usage { steps: u64::MAX, bytes: usize::MAX };

pub(super) struct Lanes {
    lanes: [Lane; 3],
    limits: Limits,
    counters: SolveCounters,
}

pub(super) struct Lane {
    pub(super) name: &'static str,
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

    pub(super) fn in_progress(&self) -> usize {
        self.seats.taken()
    }

    pub(super) fn queued(&self) -> usize {
        self.queue.taken()
    }

    fn allows(&self, usage: Usage) -> bool {
        usage.steps <= self.allowance.steps && usage.bytes <= self.allowance.bytes
    }

    async fn seat(&self, deadline: Instant) -> Result<OwnedSemaphorePermit, Overload> {
        if let Ok(seat) = Arc::clone(&self.seats.free).try_acquire_owned() {
            return Ok(seat);
        }
        let _place = self.queue.free.try_acquire().or(Err(Overload::QueueFull))?;
        let seat = timeout_at(deadline, Arc::clone(&self.seats.free).acquire_owned()).await;
        seat.ok().and_then(Result::ok).ok_or(Overload::QueuedTooLong)
    }
}

impl Lanes {
    pub(super) fn new(
        workers: u16,
        max_queue: u16,
        limits: Limits,
        counters: SolveCounters,
    ) -> Self {
        let (workers, queue) = (usize::from(workers), usize::from(max_queue));
        // Quick solves wait without a thread and leave within moments, so more of them may wait.
        let lanes = [
            Lane::new("quick", QUICK, workers, 16 * queue),
            Lane::new("medium", MEDIUM, workers, queue),
            Lane::new("long", LONG, workers, queue),
        ];
        Self { lanes, limits, counters }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Lane> {
        self.lanes.iter()
    }

    /// How many threads the lanes can occupy. A paused solve keeps its thread.
    pub(super) fn max_threads(&self) -> usize {
        let paused: usize = self.lanes[1..].iter().map(|lane| lane.queue.count).sum();
        paused + self.iter().map(|lane| lane.seats.count).sum::<usize>()
    }

    /// Runs `work` on the blocking pool. Dropping the future stops its solver; the seat goes with
    /// the work, and is free only when that has ended.
    pub(super) async fn run<T: Send + 'static>(
        self: &Arc<Self>,
        body_bytes: usize,
        work: impl FnOnce(&mut Solver, &Deadline) -> T + Send + 'static,
    ) -> Result<T, ApiError> {
        let deadline = Deadline { start: Instant::now(), time: self.limits.time.into() };
        // Decoding a large body is more than a quick solve's work.
        let lane = usize::from(body_bytes > SMALL_BODY);
        let seat = self.lanes[lane].seat(deadline.instant()).await;
        let seat = Some(seat.inspect_err(|_| self.counters.overloaded.inc())?);
        let (caller, _waiting) = oneshot::channel();
        let job = Job { lanes: Arc::clone(self), lane, seat, caller, refused: false };
        match tokio::task::spawn_blocking(|| job.run(&{ deadline }, work)).await {
            Ok(result) => Ok(result?),
            Err(_panic) => Err(ApiError::Internal),
        }
    }
}

/// When a request's time is up. Its body may bring that forward.
pub(super) struct Deadline {
    start: Instant,
    time: Cell<Duration>,
}

impl Deadline {
    pub(super) fn shorten(&self, time: Option<Duration>) {
        self.time.update(|own| own.min(time.unwrap_or(own)));
    }

    fn instant(&self) -> Instant {
        self.start + self.time.get()
    }
}

/// Admitted work, on its thread.
struct Job {
    lanes: Arc<Lanes>,
    lane: usize,
    /// `None` between lanes.
    seat: Option<OwnedSemaphorePermit>,
    /// Closes when nobody waits for the result any more.
    caller: oneshot::Sender<Infallible>,
    /// The next lane's queue was full.
    refused: bool,
}

impl Job {
    fn run<T>(
        mut self,
        deadline: &Deadline,
        work: impl FnOnce(&mut Solver, &Deadline) -> T,
    ) -> Result<T, Overload> {
        let memory_bytes = self.lanes.limits.memory_bytes;
        let mut supervisor = |usage| self.may_go_on(usage, deadline.instant());
        let mut solver = Solver::new(memory_bytes, &mut supervisor);
        let (result, tally) = (work(&mut solver, deadline), solver.tally);

        let counters = &self.lanes.counters;
        counters.optimal.inc_by(tally.optimal);
        counters.infeasible.inc_by(tally.infeasible);
        let unproved = match self {
            Self { refused: true, .. } => &counters.overloaded,
            _ if self.caller.is_closed() => &counters.cancelled,
            _ => &counters.limit_exceeded,
        };
        unproved.inc_by(tally.unproved);
        if self.refused { Err(Overload::QueueFull) } else { Ok(result) }
    }

    fn may_go_on(&mut self, usage: Usage, deadline: Instant) -> bool {
        if self.caller.is_closed() || Instant::now() >= deadline {
            return false;
        }
        while self.seat.is_some() && !self.lanes.lanes[self.lane].allows(usage) {
            (self.lane, self.seat) = (self.lane + 1, None);
            Handle::current().block_on(async {
                tokio::select! {
                    seat = self.lanes.lanes[self.lane].seat(deadline) => {
                        self.refused = matches!(seat, Err(Overload::QueueFull));
                        self.seat = seat.ok();
                    }
                    () = self.caller.closed() => {}
                }
            });
        }
        self.seat.is_some()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;
    use crate::http::Metrics;

    fn one_worker() -> Arc<Lanes> {
        Arc::new(Lanes::new(1, 0, Limits::DEFAULT, Metrics::new().solves()))
    }

    const LARGE_BODY: usize = SMALL_BODY + 1;

    #[tokio::test]
    async fn a_panic_is_an_internal_error_and_frees_its_seat() {
        let lanes = one_worker();
        let result = lanes.run::<()>(LARGE_BODY, |_, _| panic!("a bug")).await;
        assert!(matches!(result, Err(ApiError::Internal)));
        assert!(matches!(lanes.run(LARGE_BODY, |_, _| 7).await, Ok(7)));
    }

    #[tokio::test]
    async fn a_seat_is_held_until_abandoned_work_has_ended() {
        let lanes = one_worker();
        let ((started, has_started), (finish, may_finish)) = (oneshot::channel(), mpsc::channel());
        tokio::select! {
            _ = lanes.run(LARGE_BODY, move |_, _| (started.send(()), may_finish.recv())) => panic!(),
            _ = has_started => {}
        }
        let refused = lanes.run(LARGE_BODY, |_, _| ()).await;
        assert!(matches!(refused, Err(ApiError::Overloaded(Overload::QueueFull))));
        finish.send(()).unwrap();
        let freed = lanes.lanes[1].seats.free.acquire();
        assert!(timeout_at(Instant::now() + Limits::DEFAULT.time, freed).await.is_ok());
    }
}
