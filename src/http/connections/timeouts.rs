//! Tells a connection that sits idle from one that stalls in a request's headers.
//!
//! hyper has one timer for both, which it starts when it is ready for the next request. This one
//! allows the idle time, and changes to the client's time when the first byte comes.

use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use hyper::rt::{Sleep, Timer};
use tokio::time::sleep;

#[derive(Clone, Copy)]
pub(crate) struct Timeouts {
    /// For each step of a request, and for a new connection to begin one.
    pub(crate) client: Duration,
    /// Between requests.
    pub(crate) idle: Duration,
}

#[derive(Clone)]
pub(super) struct HeadTimer {
    timeouts: Timeouts,
    received: Arc<AtomicUsize>,
}

impl HeadTimer {
    pub(super) fn new(timeouts: Timeouts) -> Self {
        Self { timeouts, received: Arc::default() }
    }

    /// Must be told of every read.
    pub(super) fn count(&self, bytes: &[u8]) {
        self.received.fetch_add(bytes.len(), Relaxed);
    }
}

impl Timer for HeadTimer {
    fn sleep(&self, _: Duration) -> Pin<Box<dyn Sleep>> {
        let idle_at = Some(self.received.load(Relaxed)).filter(|&received| received > 0);
        let time = if idle_at.is_some() { self.timeouts.idle } else { self.timeouts.client };
        Box::pin(Wait { timer: self.clone(), idle_at, sleep: Box::pin(sleep(time)) })
    }

    fn sleep_until(&self, _: Instant) -> Pin<Box<dyn Sleep>> {
        self.sleep(Duration::ZERO)
    }
}

struct Wait {
    timer: HeadTimer,
    /// While the connection is idle: the bytes received so far.
    idle_at: Option<usize>,
    sleep: Pin<Box<tokio::time::Sleep>>,
}

impl Sleep for Wait {}

impl Future for Wait {
    type Output = ();

    /// hyper polls this after every read that leaves the headers incomplete.
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let received = self.timer.received.load(Relaxed);
        let time = self.timer.timeouts.client;
        if self.idle_at.take_if(|before| *before != received).is_some() {
            self.sleep.set(sleep(time));
        }
        self.sleep.as_mut().poll(context)
    }
}
