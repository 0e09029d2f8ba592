//! One HTTP/1.1 connection, with a time limit on every way in which a client can stall.
//!
//! `axum::serve` gives hyper no timer, so its header timeout would never fire there.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::http::HeaderValue;
use axum::http::header::CONNECTION;
use futures_util::{FutureExt, TryFutureExt};
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::AsyncReadExt;
use tokio::net::TcpStream;
use tokio::time::{sleep, timeout};
use tokio_io_timeout::TimeoutWriter;
use tracing::debug;

use super::App;

/// Bounds a request's headers, and the memory of a connection.
const MAX_BUFFER_BYTES: usize = 64 << 10;

/// How long to wait for bytes that may be on their way, before a connection counts as quiet.
const IN_TRANSIT: Duration = Duration::from_millis(250);

pub(super) async fn serve(mut stream: TcpStream, router: Router, app: Arc<App>) {
    if let Err(error) = exchange(&mut stream, router, &app).await {
        debug!("a connection failed: {error}");
    }
    let _ = timeout(Duration::from_secs(5), linger(stream)).await;
}

async fn exchange(stream: &mut TcpStream, router: Router, app: &App) -> hyper::Result<()> {
    // Only an optimisation, and it fails only on a socket that is already dead.
    let _ = stream.set_nodelay(true);
    let mut stream = pin!(TimeoutWriter::new(stream));
    stream.as_mut().set_timeout_pinned(Some(app.config.client_timeout()));

    let router = TowerToHyperService::new(router);
    let service = service_fn(|request| {
        router.call(request).map_ok(|mut response| {
            // Told so with an answer, a client leaves without a race against the closing socket.
            if app.shutdown.has_begun() {
                response.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
            }
            response
        })
    });
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(app.config.client_timeout())
        .max_buf_size(MAX_BUFFER_BYTES)
        .serve_connection(TokioIo::new(stream), service);
    let mut connection = pin!(connection);
    tokio::select! {
        result = connection.as_mut() => return result,
        () = app.shutdown.closing().then(|()| sleep(IN_TRANSIT)) => connection.as_mut().graceful_shutdown(),
    }
    connection.await
}

/// Discards what the client is still sending. Closing over unread data resets the connection, and
/// the client would lose an early answer such as 413.
async fn linger(mut stream: TcpStream) {
    let mut discarded = vec![0; 16 << 10];
    while let Ok(Ok(1..)) = timeout(IN_TRANSIT, stream.read(&mut discarded)).await {}
}
