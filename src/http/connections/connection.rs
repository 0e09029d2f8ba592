//! One HTTP/1.1 connection, with a time limit on every way in which a client can stall.
//!
//! `axum::serve` gives hyper no timer, so its header timeout would never fire there.

use std::pin::pin;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use axum::Router;
use axum::http::header::{CONNECTION, CONTENT_LENGTH};
use axum::http::{HeaderValue, Request};
use futures_util::{FutureExt, TryFutureExt};
use hyper::body::{Body, Incoming};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::TokioIo;
use hyper_util::service::TowerToHyperService;
use prometheus::IntCounter;
use tokio::io::{AsyncReadExt, AsyncWriteExt, join};
use tokio::net::TcpStream;
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutWriter;
use tokio_util::io::{InspectReader, InspectWriter};
use tracing::{debug, warn};

use super::shutdown::Shutdown;
use super::timeouts::{HeadTimer, Timeouts};
use crate::http::observation::REQUEST_ID;

/// Bounds a request's headers, and the memory of a connection.
const MAX_BUFFER_BYTES: usize = 64 << 10;

/// How long to wait for bytes that may be on their way, before a connection counts as quiet.
const IN_TRANSIT: Duration = Duration::from_millis(250);

/// Marks an answer that was given after the request's whole body had been read.
#[derive(Clone, Copy)]
pub(crate) struct BodyRead;

/// The latest answer on a connection.
#[derive(Default)]
struct Latest {
    /// Its request's body may still be coming.
    is_early: bool,
    id: Option<HeaderValue>,
    /// A lower bound on its bytes that have not been handed to the system.
    unsent: usize,
}

/// `cut_off` counts an answer that does not get to its end.
pub(crate) async fn serve(
    mut stream: TcpStream,
    router: Router,
    timeouts: Timeouts,
    shutdown: Shutdown,
    cut_off: IntCounter,
) {
    let latest = Mutex::default();
    let result = exchange(&mut stream, router, timeouts, &shutdown, &latest).await;
    let Latest { mut is_early, id, unsent } =
        latest.into_inner().unwrap_or_else(PoisonError::into_inner);
    if let Err(error) = result {
        is_early |= error.is_parse();
        debug!("a connection failed: {error}");
    }
    if unsent > 0
        && let Some(id) = id
    {
        cut_off.inc();
        warn!(request_id = id.to_str().unwrap_or_default(), "the answer was cut off");
    }
    let quiet = if is_early { timeouts.client } else { IN_TRANSIT };
    let _ = timeout(timeouts.client, linger(stream, quiet)).await;
}

async fn exchange(
    stream: &mut TcpStream,
    router: Router,
    timeouts: Timeouts,
    shutdown: &Shutdown,
    latest: &Mutex<Latest>,
) -> hyper::Result<()> {
    // These fail only on a socket that is already dead.
    let _ = stream.set_nodelay(true);
    // Otherwise Linux calls the socket writable only once a third of up to 4 MiB has drained, and
    // the write timeout takes a slow reader for a stalled one.
    #[cfg(target_os = "linux")]
    let _ = socket2::SockRef::from(&*stream).set_tcp_notsent_lowat(MAX_BUFFER_BYTES as u32);
    let latest = || latest.lock().unwrap_or_else(PoisonError::into_inner);
    let (reader, writer) = stream.split();
    let timer = HeadTimer::new(timeouts);
    let reader = InspectReader::new(reader, |bytes| timer.count(bytes));
    let writer = InspectWriter::new(writer, |bytes| {
        let unsent = &mut latest().unsent;
        *unsent = unsent.saturating_sub(bytes.len());
    });
    let mut writer = pin!(TimeoutWriter::new(writer));
    writer.as_mut().set_timeout_pinned(Some(timeouts.client));

    let router = TowerToHyperService::new(router);
    let service = service_fn(|request: Request<Incoming>| {
        let has_body = !request.body().is_end_stream();
        router.call(request).map_ok(move |mut response| {
            let is_early = has_body && response.extensions().get::<BodyRead>().is_none();
            let headers = response.headers();
            let body = response.body();
            let length = headers.get(CONTENT_LENGTH).and_then(|it| it.to_str().ok()?.parse().ok());
            let unsent = if body.is_end_stream() { 0 } else { length.unwrap_or(0) };
            *latest() = Latest { is_early, id: headers.get(REQUEST_ID).cloned(), unsent };
            // Told so with an answer, a client leaves without a race against the closing socket.
            if is_early || shutdown.has_begun() {
                response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
            }
            response
        })
    });
    let connection = http1::Builder::new()
        .timer(timer.clone())
        .header_read_timeout(timeouts.client)
        .max_buf_size(MAX_BUFFER_BYTES)
        .serve_connection(TokioIo::new(join(reader, writer)), service);
    let mut connection = pin!(connection);
    tokio::select! {
        result = connection.as_mut() => return result,
        () = shutdown.closing().then(|()| sleep(IN_TRANSIT)) => connection.as_mut().graceful_shutdown(),
    }
    connection.await
}

/// Tells the client that nothing more will come, and discards what it still sends until it leaves
/// or has been `quiet`. Closing over unread data resets the connection, and the client would lose
/// an early answer such as 413.
async fn linger(mut stream: TcpStream, quiet: Duration) {
    let _ = stream.shutdown().await;
    let mut discarded = vec![0; 16 << 10];
    while let Ok(Ok(1..)) = timeout(quiet, stream.read(&mut discarded)).await {}
}
