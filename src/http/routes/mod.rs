//! The routes. Each file holds its own wire types.

mod check;
mod cors;
mod docs;
mod form;
mod judge;
mod judge_check;
mod probes;
mod solve;

use std::sync::Arc;

use axum::Router;
use axum::http::{Method, Uri};
use axum::middleware::from_fn_with_state;
use axum::response::IntoResponse;
use axum::routing::{get, post};
use tower_http::catch_panic::CatchPanicLayer;

use super::observe::observe;
use super::{ApiError, App};

/// Routes that machines poll, and that are logged only at the debug level.
pub(super) const PROBES: [&str; 3] = ["/healthz", "/readyz", "/metrics"];

pub(super) fn router(app: Arc<App>) -> Router {
    let mut router = Router::new()
        .route("/v1/solve", post(solve::solve))
        .route("/v1/check", post(check::check))
        .route("/v1/judge", post(judge::judge))
        .route("/v1/judge/check", post(judge_check::judge_check))
        .route("/healthz", get(probes::healthz))
        .route("/readyz", get(probes::readyz))
        .route("/metrics", get(probes::metrics))
        .merge(docs::router())
        .fallback(async |uri: Uri| ApiError::NotFound { path: uri.path().to_owned() })
        .method_not_allowed_fallback(async |method: Method| ApiError::MethodNotAllowed(method))
        .layer(CatchPanicLayer::custom(|_| ApiError::Internal.into_response()));
    if let Some(cors) = cors::layer(&app.config.cors_origin) {
        router = router.layer(cors);
    }
    router.layer(from_fn_with_state(Arc::clone(&app), observe)).with_state(app)
}
