//! Bounds the memory of all requests and answers together.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::{Duration, Instant};

use super::{Overload, SMALL_BODY};

pub(crate) struct Buffers {
    /// For small parts and for large ones, so that the large cannot use up everything.
    pools: [Pool; 2],
    /// The long answers that are being sent, the oldest first.
    sending: Mutex<Vec<(Instant, Weak<dyn Abandon>)>>,
    /// For so long an answer is safe from being abandoned.
    patience: Duration,
}

struct Pool {
    used: AtomicUsize,
    limit: usize,
}

/// Memory that can be taken back from a slow reader.
pub(super) trait Abandon: Send + Sync {
    fn abandon(&self);
}

impl Buffers {
    pub(crate) fn new(limit: usize, patience: Duration) -> Arc<Self> {
        let pools = [limit / 8, limit - limit / 8].map(|limit| Pool { used: 0.into(), limit });
        Arc::new(Self { pools, sending: Mutex::default(), patience })
    }

    pub(crate) fn used(&self) -> usize {
        self.pools.iter().map(|pool| pool.used.load(Relaxed)).sum()
    }

    pub(crate) fn open(self: &Arc<Self>) -> Account {
        Account { buffers: Arc::clone(self), parts: [0; 3] }
    }

    pub(super) fn watch(&self, answer: Weak<dyn Abandon>) {
        let mut sending = self.sending.lock().unwrap_or_else(PoisonError::into_inner);
        sending.retain(|(_, answer)| answer.strong_count() > 0);
        sending.push((Instant::now(), answer));
    }

    /// Abandons overdue answers until `has_room`, and returns whether it came to that.
    fn make_room(&self, has_room: impl Fn() -> bool) -> bool {
        let sending = self.sending.lock().unwrap_or_else(PoisonError::into_inner);
        let overdue = sending.iter().take_while(|(since, _)| since.elapsed() > self.patience);
        overdue.filter_map(|(_, answer)| answer.upgrade()).any(|answer| {
            answer.abandon();
            has_room()
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Part {
    Body,
    /// What is kept of the body, where that can be larger than the body itself.
    Decoded,
    Answer,
}

/// What one request holds. It is counted until this is dropped.
pub(crate) struct Account {
    pub(super) buffers: Arc<Buffers>,
    parts: [usize; 3],
}

impl Account {
    /// Asks leave for a part to be this large. A request that has a pool to itself may exceed it,
    /// so that nothing is refused that no later try could serve.
    pub(crate) fn set(&mut self, part: Part, bytes: usize) -> Result<(), Overload> {
        let before = self.parts[part as usize];
        self.record(part, bytes);
        let Pool { used, limit } = &self.buffers.pools[pool(bytes)];
        let own: usize = self.parts.iter().filter(|&&it| pool(it) == pool(bytes)).sum();
        let has_room = || used.load(Relaxed) <= own.max(*limit);
        if bytes <= before || has_room() || bytes > SMALL_BODY && self.buffers.make_room(has_room) {
            return Ok(());
        }
        self.record(part, before);
        Err(Overload::BuffersFull)
    }

    pub(crate) fn release(&mut self, part: Part) {
        self.record(part, 0);
    }

    fn record(&mut self, part: Part, bytes: usize) {
        let before = std::mem::replace(&mut self.parts[part as usize], bytes);
        if bytes != before {
            self.buffers.pools[pool(before)].used.fetch_sub(before, Relaxed);
            self.buffers.pools[pool(bytes)].used.fetch_add(bytes, Relaxed);
        }
    }
}

impl Drop for Account {
    fn drop(&mut self) {
        [Part::Body, Part::Decoded, Part::Answer].into_iter().for_each(|part| self.release(part));
    }
}

fn pool(bytes: usize) -> usize {
    usize::from(bytes > SMALL_BODY)
}
