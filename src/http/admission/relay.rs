//! Lets a thread that has ended a quick job run the next in line, on the same seat.
//!
//! Giving the seat back would wake the waiting request, which would then wake another thread. That
//! takes about as long as a quick solve does: under the load of `benches/load.py`, the relay gives
//! 1.56 times the solves a second (1.3 to 1.8 over five alternating rounds on two cores).

use std::collections::VecDeque;
use std::iter::from_fn;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tokio::sync::OwnedSemaphorePermit as Seat;

/// Runs on a seat. If it still has that seat when its work is done, it passes it on.
pub(super) type Task = Box<dyn FnOnce(Seat, &mut dyn FnMut(Seat)) + Send>;

type TaskCell = Mutex<Option<Task>>;

/// A request's hold on its task, which is run by whoever takes it first: the request itself, or a
/// thread that has a seat.
pub(super) struct Baton<'a> {
    slot: Arc<TaskCell>,
    /// Called if the request goes away before that.
    on_leaving: &'a (dyn Fn() + Sync),
}

impl<'a> Baton<'a> {
    pub(super) fn new(task: Task, on_leaving: &'a (dyn Fn() + Sync)) -> Self {
        Self { slot: Arc::new(Mutex::new(Some(task))), on_leaving }
    }

    pub(super) fn take(&self) -> Option<Task> {
        take(&self.slot)
    }
}

impl Drop for Baton<'_> {
    fn drop(&mut self) {
        if self.take().is_some() {
            (self.on_leaving)();
        }
    }
}

fn take(slot: &TaskCell) -> Option<Task> {
    slot.lock().unwrap_or_else(PoisonError::into_inner).take()
}

/// The tasks that may be waiting, the oldest first.
#[derive(Default)]
pub(super) struct Relay(Mutex<VecDeque<Weak<TaskCell>>>);

impl Relay {
    pub(super) fn offer(&self, baton: &Baton) {
        let mut waiting = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if waiting.len() == waiting.capacity() {
            waiting.retain(|slot| slot.strong_count() > 0);
        }
        waiting.push_back(Arc::downgrade(&baton.slot));
    }

    /// Runs `task`, and then those that wait for as long as the seat is passed on.
    pub(super) fn run(&self, task: Task, seat: Seat) {
        let mut next = Some((task, seat));
        while let Some((task, seat)) = next.take() {
            task(seat, &mut |seat| next = self.oldest().zip(Some(seat)));
        }
    }

    fn oldest(&self) -> Option<Task> {
        let mut waiting = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        from_fn(|| waiting.pop_front()).find_map(|slot| take(&*slot.upgrade()?))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use tokio::sync::Semaphore;

    use super::*;

    #[test]
    fn a_seat_goes_in_order_to_the_tasks_that_nobody_has_taken_or_left() {
        let relay = Relay::default();
        let seats = Arc::new(Semaphore::new(1));
        let (log, logged) = mpsc::channel();
        let on_leaving = || log.send("left").unwrap();
        let [first, second, gone, last] = ["first", "second", "gone", "last"].map(|name| {
            let log = log.clone();
            let task: Task = Box::new(move |seat, pass_on| {
                log.send(name).unwrap();
                pass_on(seat);
            });
            let baton = Baton::new(task, &on_leaving);
            relay.offer(&baton);
            baton
        });
        drop(gone);
        relay.run(first.take().unwrap(), Arc::clone(&seats).try_acquire_owned().unwrap());
        drop((first, second, last));
        assert_eq!(Vec::from_iter(logged.try_iter()), ["left", "first", "second", "last"]);
        assert_eq!(seats.available_permits(), 1);
    }
}
