//! Holds an answer from its writing to its reading, within the buffers' limit.
//!
//! An answer can be ten thousand times the size of its request, by saying the same things again.
//! So all but its start is kept compressed, and is unpacked as the client reads.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use axum::body::{Body, Bytes};
use futures_util::stream;
use lz4_flex::block::{compress_prepend_size, decompress_size_prepended};

use super::buffers::{Abandon, Account, Part};
use super::{Overload, SMALL_BODY};

/// The start of an answer that is kept as it is.
const PLAIN_BYTES: usize = 1 << 20;

pub(crate) struct Spool {
    kept: Kept,
    /// The chunk being written.
    open: Vec<u8>,
    /// Of the chunks that are kept, unpacked.
    length: usize,
    /// Once there is no room, the rest is discarded.
    refusal: Option<Overload>,
}

struct Kept {
    chunks: VecDeque<Chunk>,
    bytes: usize,
    account: Account,
}

struct Chunk {
    bytes: Vec<u8>,
    is_packed: bool,
}

impl Spool {
    pub(crate) fn new(account: Account) -> Self {
        let kept = Kept { chunks: VecDeque::new(), bytes: 0, account };
        Self { kept, open: Vec::new(), length: 0, refusal: None }
    }

    pub(crate) fn account(&mut self) -> &mut Account {
        &mut self.kept.account
    }

    #[inline]
    pub(crate) fn push(&mut self, bytes: &[u8]) {
        if bytes.len() > self.open.capacity() - self.open.len() {
            self.make_room(bytes.len());
        }
        self.open.extend_from_slice(bytes);
    }

    #[cold]
    fn make_room(&mut self, bytes: usize) {
        if self.open.len() + bytes > SMALL_BODY {
            self.seal();
        }
        let capacity = (self.open.len() + bytes).next_power_of_two().max(1024);
        self.open.reserve_exact(capacity - self.open.len());
    }

    /// Puts a few bytes before all that has been written.
    pub(crate) fn prepend(&mut self, bytes: &[u8]) {
        self.length += bytes.len();
        self.kept.bytes += bytes.len();
        self.kept.chunks.push_front(Chunk { bytes: bytes.to_vec(), is_packed: false });
    }

    /// Takes back all that has been written.
    pub(crate) fn clear(&mut self) {
        self.open.clear();
        self.kept.chunks.clear();
        self.length = 0;
        self.kept.bytes = 0;
        self.refusal = None;
    }

    fn seal(&mut self) {
        if self.refusal.is_none() {
            let is_packed = self.length >= PLAIN_BYTES;
            // A copy has no spare capacity.
            let packed = is_packed.then(|| compress_prepend_size(&self.open));
            let bytes = packed.as_ref().unwrap_or(&self.open).clone();
            self.length += self.open.len();
            self.kept.bytes += bytes.len();
            self.kept.chunks.push_back(Chunk { bytes, is_packed });
            self.refusal = self.kept.account.set(Part::Answer, self.kept.bytes).err();
        }
        self.open.clear();
    }

    /// The answer and its length. The account's other parts end here.
    pub(crate) fn finish(mut self) -> Result<(Body, usize), Overload> {
        self.account().release(Part::Body);
        self.account().release(Part::Decoded);
        if self.kept.chunks.is_empty() {
            let bytes = self.open;
            let mut account = self.kept.account;
            account.set(Part::Answer, bytes.capacity())?;
            let length = bytes.len();
            return Ok((Bytes::from_owner(Whole { bytes, _account: account }).into(), length));
        }
        self.seal();
        self.refusal.map_or(Ok(()), Err)?;
        let buffers = Arc::clone(&self.kept.account.buffers);
        let sending = Arc::new(Sending(Mutex::new(Some(self.kept))));
        buffers.watch(Arc::<Sending>::downgrade(&sending));
        let chunks = std::iter::from_fn(move || sending.next_chunk().transpose());
        Ok((Body::from_stream(stream::iter(chunks)), self.length))
    }
}

impl Write for Spool {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes);
        Ok(bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.push(bytes);
        Ok(())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// An answer of one chunk, which is counted until it has been sent.
struct Whole {
    bytes: Vec<u8>,
    _account: Account,
}

impl AsRef<[u8]> for Whole {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

/// What is left of a longer answer, unless it has been abandoned.
struct Sending(Mutex<Option<Kept>>);

impl Sending {
    fn next_chunk(&self) -> io::Result<Option<Vec<u8>>> {
        let mut kept = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let kept =
            kept.as_mut().ok_or_else(|| io::Error::other("the answer was read too slowly"))?;
        let Some(Chunk { bytes, is_packed }) = kept.chunks.pop_front() else { return Ok(None) };
        kept.bytes -= bytes.len();
        kept.account.set(Part::Answer, kept.bytes).expect("less always has room");
        if is_packed {
            decompress_size_prepended(&bytes).map(Some).map_err(io::Error::other)
        } else {
            Ok(Some(bytes))
        }
    }
}

impl Abandon for Sending {
    fn abandon(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::http::admission::Buffers;

    /// Bytes that do not compress.
    fn noise(length: usize) -> Vec<u8> {
        let mut bytes = vec![0; length];
        fastrand::Rng::with_seed(1).fill(&mut bytes);
        bytes
    }

    fn spooled(buffers: &Arc<Buffers>, bytes: &[u8]) -> Result<Body, Overload> {
        let mut spool = Spool::new(buffers.open());
        bytes.chunks(1000).for_each(|chunk| spool.push(chunk));
        spool.finish().inspect(|(_, length)| assert_eq!(*length, bytes.len())).map(|(body, _)| body)
    }

    async fn read(body: Body) -> Option<Bytes> {
        axum::body::to_bytes(body, usize::MAX).await.ok()
    }

    #[tokio::test]
    async fn an_answer_alone_may_exceed_the_limit_and_then_keeps_only_large_ones_out() {
        let buffers = Buffers::new(1 << 20, Duration::MAX);
        let bytes = noise(3 << 20);
        let first = spooled(&buffers, &bytes).unwrap();
        assert_eq!(spooled(&buffers, &bytes[..100_000]).err(), Some(Overload::BuffersFull));
        assert!(spooled(&buffers, &bytes[..60_000]).is_ok());
        assert_eq!(read(first).await.unwrap(), bytes);
        assert_eq!(buffers.used(), 0);
    }

    #[tokio::test]
    async fn an_overdue_answer_is_abandoned_only_when_its_room_is_needed() {
        let buffers = Buffers::new(1 << 20, Duration::ZERO);
        let bytes = noise(400_000);
        let [oldest, older, newest] = [(); 3].map(|()| spooled(&buffers, &bytes).unwrap());
        assert_eq!(read(oldest).await, None);
        assert_eq!([read(older).await.unwrap(), read(newest).await.unwrap()], [&bytes[..]; 2]);
    }
}
