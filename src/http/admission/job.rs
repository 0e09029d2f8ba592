//! One request's way through the lanes.

use std::cell::Cell;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::sync::{OwnedSemaphorePermit, oneshot};
use tokio::time::Instant;

use super::lanes::Lanes;
use super::relay::{Baton, Task};
use super::{Overload, SMALL_BODY};
use crate::solver::{Solver, Usage};

/// The first of the lanes.
const QUICK: usize = 0;

/// When a request's time is up. Its body may bring that forward.
pub(crate) struct Deadline {
    /// When a worker took the request up. Before that, nobody has read what its body asks for.
    taken_up: Instant,
    end: Cell<Instant>,
}

impl Deadline {
    pub(crate) fn shorten(&self, time: Option<Duration>) {
        let own = time.and_then(|time| self.taken_up.checked_add(time));
        self.end.update(|end| end.min(own.unwrap_or(end)));
    }

    /// What is kept for a second search is a part of the time from `taken_up`, and not of the wait.
    fn allows(&self, usage: Usage, now: Instant) -> bool {
        usage.is_in_time(now - self.taken_up, self.end.get() - self.taken_up)
    }
}

/// What became of a job, besides the result of its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Served,
    /// It spent most of its time in queues.
    Starved,
    /// The next lane's queue was full.
    Refused,
    /// Nobody waits for the result.
    Cancelled,
}

/// Admitted work. Its seat goes with it, and is free only when the work has ended.
pub(crate) struct Job {
    lanes: Arc<Lanes>,
    lane: usize,
    /// `None` between lanes.
    seat: Option<OwnedSemaphorePermit>,
    start: Instant,
    /// Behind other requests. The time that a thread takes to start does not count.
    waited: Duration,
    /// Closes when nobody waits for the result any more.
    caller: oneshot::Sender<Infallible>,
    is_refused: bool,
}

impl Job {
    /// Runs `work` on the blocking pool, once its first lane has a seat. The result is `None` if
    /// the work panicked. Dropping the future stops its solver, or before that calls `on_leaving`.
    pub(crate) async fn admit<T: Send + 'static>(
        lanes: &Arc<Lanes>,
        body_bytes: usize,
        on_leaving: &(dyn Fn() + Sync),
        work: impl FnOnce(&mut Self) -> T + Send + 'static,
    ) -> Result<Option<T>, Overload> {
        let start = Instant::now();
        let lane = usize::from(body_bytes > SMALL_BODY);
        let (caller, _waiting) = oneshot::channel();
        let (done, mut result) = oneshot::channel();
        let own_lanes = Arc::clone(lanes);
        let must_wait = lanes.get(lane).is_full();
        let task: Task = Box::new(move |seat, pass_on| {
            let waited = if must_wait { start.elapsed() } else { Duration::ZERO };
            let lanes = own_lanes;
            let seat = Some(seat);
            let mut job = Self { lanes, lane, seat, start, waited, caller, is_refused: false };
            let result = work(&mut job);
            // The seat is free before the client can send its next request.
            if let Some(seat) = job.seat.take()
                && job.lane == QUICK
            {
                pass_on(seat);
            }
            let _ = done.send(result);
        });
        let baton = Baton::new(task, on_leaving);
        if lane == QUICK {
            lanes.relay.offer(&baton);
        }
        let seat = tokio::select! {
            biased;
            result = &mut result => return Ok(result.ok()),
            seat = lanes.get(lane).seat(start + lanes.limits.time) => seat,
        };
        match baton.take() {
            Some(task) => {
                let lanes = Arc::clone(lanes);
                let seat = seat?;
                tokio::task::spawn_blocking(move || lanes.relay.run(task, seat));
            }
            None => drop(seat),
        }
        Ok(result.await.ok())
    }

    /// Gives `work` a solver that moves through the lanes, and stops at the deadline.
    pub(crate) fn run<T>(&mut self, work: impl FnOnce(&mut Solver, &Deadline) -> T) -> (T, Ending) {
        let limits = self.lanes.limits;
        let deadline =
            Deadline { taken_up: Instant::now(), end: (self.start + limits.time).into() };
        let mut supervisor = |usage| self.may_go_on(usage, &deadline);
        let result = work(&mut Solver::new(limits.memory_bytes, &mut supervisor), &deadline);
        let ending = match self {
            Self { is_refused: true, .. } => Ending::Refused,
            _ if self.caller.is_closed() => Ending::Cancelled,
            _ if 2 * self.waited > deadline.end.get() - self.start => Ending::Starved,
            _ => Ending::Served,
        };
        (result, ending)
    }

    fn may_go_on(&mut self, usage: Usage, deadline: &Deadline) -> bool {
        if self.caller.is_closed() || !deadline.allows(usage, Instant::now()) {
            return false;
        }
        while self.seat.is_some() && !self.lanes.get(self.lane).allows(usage) {
            self.lane += 1;
            self.seat = None;
            let since = self.lanes.get(self.lane).is_full().then(Instant::now);
            Handle::current().block_on(async {
                tokio::select! {
                    seat = self.lanes.get(self.lane).seat(deadline.end.get()) => {
                        self.is_refused = matches!(seat, Err(Overload::QueueFull));
                        self.seat = seat.ok();
                    }
                    () = self.caller.closed() => {}
                }
            });
            self.waited += since.map_or(Duration::ZERO, |since| since.elapsed());
        }
        self.seat.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_takes_nothing_from_a_solve_that_keeps_a_reserve() {
        let after = |milliseconds| Duration::from_millis(milliseconds);
        let start = Instant::now();
        let deadline =
            Deadline { taken_up: start + after(1400), end: (start + after(10_000)).into() };
        deadline.shorten(Some(after(100)));
        let usage = Usage { reserve: crate::solver::Reserve::Ties, ..Usage::default() };
        assert_eq!(
            [1479, 1480].map(|now| deadline.allows(usage, start + after(now))),
            [true, false]
        );
    }
}
