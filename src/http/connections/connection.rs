//! One HTTP/1.1 connection, with a time limit on every way in which a client can stall.
//!
//! `axum::serve` gives hyper no timer, so its header timeout would never fire there.

use std::pin::pin;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use axum::Router;
use axum::http::header::CONNECTION;
use axum::http::{HeaderValue, Request};
use futures_util::{FutureExt, TryFutureExt};
use hyper::body::{Body, Incoming};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::TokioIo;
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncReadExt, AsyncWriteExt, join};
use tokio::net::TcpStream;
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutWriter;
use tokio_util::io::InspectReader;
use tracing::debug;

use super::shutdown::Shutdown;
use super::timeouts::{HeadTimer, Timeouts};

/// Bounds a request's headers, and the memory of a connection.
const MAX_BUFFER_BYTES: usize = 64 << 10;

/// How long to wait for bytes that may be on their way, before a connection counts as quiet.
const IN_TRANSIT: Duration = Duration::from_millis(250);

/// Marks an answer that was given after the request's whole body had been read.
#[derive(Clone, Copy)]
pub(crate) struct BodyRead;

pub(crate) async fn serve(
    mut stream: TcpStream,
    router: Router,
    timeouts: Timeouts,
    shutdown: Shutdown,
) {
    let is_unread = AtomicBool::new(false);
    if let Err(error) = exchange(&mut stream, router, timeouts, &shutdown, &is_unread).await {
        is_unread.fetch_or(error.is_parse(), Relaxed);
        debug!("a connection failed: {error}");
    }
    let quiet = if is_unread.into_inner() { timeouts.client } else { IN_TRANSIT };
    let _ = timeout(timeouts.client, linger(stream, quiet)).await;
}

/// Sets `is_unread` if it answers a request whose body may still be coming.
async fn exchange(
    stream: &mut TcpStream,
    router: Router,
    timeouts: Timeouts,
    shutdown: &Shutdown,
    is_unread: &AtomicBool,
) -> hyper::Result<()> {
    // Only an optimisation, and it fails only on a socket that is already dead.
    let _ = stream.set_nodelay(true);
    let ((reader, writer), timer) = (stream.split(), HeadTimer::new(timeouts));
    let reader = InspectReader::new(reader, |bytes| timer.count(bytes));
    let mut writer = pin!(TimeoutWriter::new(writer));
    writer.as_mut().set_timeout_pinned(Some(timeouts.client));

    let router = TowerToHyperService::new(router);
    let service = service_fn(|request: Request<Incoming>| {
        let has_body = !request.body().is_end_stream();
        router.call(request).map_ok(move |mut response| {
            let is_early = has_body && response.extensions().get::<BodyRead>().is_none();
            is_unread.store(is_early, Relaxed);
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
/// or has been `quiet`. Closing over unread data resets the connection, and the client would lose an
/// early answer such as 413.
async fn linger(mut stream: TcpStream, quiet: Duration) {
    let (_, mut discarded) = (stream.shutdown().await, vec![0; 16 << 10]);
    while let Ok(Ok(1..)) = timeout(quiet, stream.read(&mut discarded)).await {}
}
