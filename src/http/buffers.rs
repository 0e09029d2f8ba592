//! Bounds the memory of all request and answer bodies together.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use axum::body::Bytes;

use super::error::Overload;

/// Bodies up to this size have a share of their own, which large ones cannot use up.
pub(super) const SMALL_BODY: usize = 64 << 10;

pub(super) struct Buffers {
    small: Arc<Share>,
    large: Arc<Share>,
}

struct Share {
    used: AtomicUsize,
    limit: usize,
}

/// Bytes counted against a share until this is dropped.
struct Lease {
    share: Arc<Share>,
    bytes: usize,
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.share.used.fetch_sub(self.bytes, Relaxed);
    }
}

/// A body whose capacity is counted for as long as it lives.
#[derive(Default)]
pub(super) struct Buffer {
    bytes: Vec<u8>,
    lease: Option<Lease>,
}

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl Buffers {
    pub(super) fn new(limit: usize) -> Self {
        let share = |limit| Arc::new(Share { used: AtomicUsize::new(0), limit });
        Self { small: share(limit / 8), large: share(limit - limit / 8) }
    }

    pub(super) fn used(&self) -> usize {
        self.small.used.load(Relaxed) + self.large.used.load(Relaxed)
    }

    /// Memory is taken as the data arrives, so a length that is only announced holds none.
    /// `max_length` is the most that the body can come to.
    pub(super) fn append(
        &self,
        buffer: &mut Buffer,
        data: &[u8],
        max_length: usize,
    ) -> Result<(), Overload> {
        let length = buffer.bytes.len() + data.len();
        if length > buffer.bytes.capacity() {
            let capacity = length.next_power_of_two().min(max_length).max(length);
            buffer.lease = None;
            let lease = buffer.lease.insert(self.lease(capacity));
            if lease.share.used.load(Relaxed) > lease.share.limit {
                return Err(Overload::BuffersFull);
            }
            buffer.bytes.reserve_exact(capacity - buffer.bytes.len());
        }
        buffer.bytes.extend_from_slice(data);
        Ok(())
    }

    /// An answer exists already, so it is counted even beyond the limit. Until it is sent, it keeps
    /// new requests out, and clients that do not read cannot pile answers up.
    pub(super) fn hold_answer(&self, bytes: Vec<u8>) -> Bytes {
        Bytes::from_owner(Buffer { lease: Some(self.lease(bytes.len())), bytes })
    }

    fn lease(&self, bytes: usize) -> Lease {
        let share = if bytes <= SMALL_BODY { &self.small } else { &self.large };
        share.used.fetch_add(bytes, Relaxed);
        Lease { share: Arc::clone(share), bytes }
    }
}
