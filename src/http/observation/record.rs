//! Gives each request an id, one log line and its metrics.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderName, HeaderValue, Method, StatusCode, Uri};
use axum::middleware::Next;
use axum::response::Response;
use tower_http::request_id::{MakeRequestId, MakeRequestUuid, RequestId};
use tracing::{Instrument, Level, debug_span, event};

use super::metrics::Metrics;

/// Routes that machines poll, and that are logged only at the debug level.
const PROBES: [&str; 3] = ["/healthz", "/readyz", "/metrics"];

pub(crate) const REQUEST_ID: HeaderName = HeaderName::from_static("x-request-id");

/// The longest id that is accepted, and the most of a method or a path that is logged.
const MAX_LOGGED_BYTES: usize = 128;

/// nginx's status for a client that left before its answer.
const CLIENT_LEFT: StatusCode = match StatusCode::from_u16(499) {
    Ok(status) => status,
    Err(_) => unreachable!(),
};

/// Marks the answer to a client that has left, or at least has stopped sending for good.
#[derive(Clone, Copy)]
pub(crate) struct ClientLeft;

pub(crate) async fn observe(
    State(metrics): State<Arc<Metrics>>,
    request: Request,
    next: Next,
) -> Response {
    let mut record = Record {
        metrics,
        id: request_id(&request),
        method: request.method().clone(),
        uri: request.uri().clone(),
        route: request.extensions().get().cloned(),
        start: Instant::now(),
        status: CLIENT_LEFT,
    };
    // The solver's own lines are written within it.
    let span = debug_span!("request", request_id = record.id.to_str().unwrap_or_default());
    let mut response = next.run(request).instrument(span).await;
    if response.extensions().get::<ClientLeft>().is_none() {
        record.status = response.status();
    }
    response.headers_mut().insert(REQUEST_ID, record.id.clone());
    response
}

/// The client's id if it is short and printable, or else a new one.
fn request_id(request: &Request) -> HeaderValue {
    let usable =
        |id: &&HeaderValue| (1..=MAX_LOGGED_BYTES).contains(&id.len()) && id.to_str().is_ok();
    let given = request.headers().get(REQUEST_ID).filter(usable).cloned();
    let made = || MakeRequestUuid.make_request_id(request).map(RequestId::into_header_value);
    given.or_else(made).expect("a UUID can always be made")
}

/// Reports when it is dropped, which also happens when the client disconnects.
struct Record {
    metrics: Arc<Metrics>,
    id: HeaderValue,
    method: Method,
    uri: Uri,
    route: Option<MatchedPath>,
    start: Instant,
    status: StatusCode,
}

impl Drop for Record {
    fn drop(&mut self) {
        let route = self.route.as_ref().map(MatchedPath::as_str);
        let elapsed = self.start.elapsed();
        self.metrics.count_request(route.unwrap_or("unmatched"), self.status, elapsed);

        // Passed as strings, users' values are quoted and escaped in both log formats.
        let id = self.id.to_str().unwrap_or_default();
        let [method, path] = [self.method.as_str(), self.uri.path()]
            .map(|text| &text[..text.floor_char_boundary(MAX_LOGGED_BYTES)]);
        let status = self.status.as_u16();
        let duration_us = elapsed.as_micros() as u64;
        if route.is_some_and(|route| PROBES.contains(&route)) {
            event!(Level::DEBUG, request_id = id, method, path, status, duration_us, "request");
        } else {
            event!(Level::INFO, request_id = id, method, path, status, duration_us, "request");
        }
    }
}
