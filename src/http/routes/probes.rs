//! `GET /healthz`, `GET /readyz` and `GET /metrics`. None of them waits for a solve.

use std::sync::Arc;

use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;

use crate::http::app::App;
use crate::http::error::ApiError;

pub(super) async fn healthz() -> &'static str {
    "ok\n"
}

pub(super) async fn readyz(State(app): State<Arc<App>>) -> Result<&'static str, ApiError> {
    if app.shutdown.has_begun() { Err(ApiError::Draining) } else { Ok("ok\n") }
}

pub(super) async fn metrics(State(app): State<Arc<App>>) -> impl IntoResponse {
    ([(CONTENT_TYPE, prometheus::TEXT_FORMAT)], app.metrics.render(&app.lanes, &app.buffers))
}
