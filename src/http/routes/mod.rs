//! The routes.

mod cors;
mod dishes;
mod docs;
mod judge;
mod page;
mod probes;
mod solve;

use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::{Method, Uri};
use axum::middleware::from_fn_with_state;
use axum::response::IntoResponse;
use axum::routing::{get, post};
use tower_http::catch_panic::CatchPanicLayer;

use super::app::{App, Work};
use super::error::ApiError;
use super::observation::observe;

pub(super) fn router(app: Arc<App>) -> Router {
    let solving =
        |work: Work| post(move |State(app), request: Request| App::answer(app, request, work));
    let router = Router::new()
        .route("/v1/solve", solving(solve::solve))
        .route("/v1/check", solving(solve::check))
        .route("/v1/dishes", solving(dishes::dishes))
        .route("/v1/judge", solving(judge::answer))
        .route("/v1/judge/check", solving(judge::check))
        .route("/healthz", get(probes::healthz))
        .route("/readyz", get(probes::readyz))
        .route("/metrics", get(probes::metrics))
        .merge(docs::router())
        .merge(page::router())
        .fallback(async |uri: Uri| ApiError::NotFound { path: uri.path().to_owned() })
        .method_not_allowed_fallback(async |method: Method| ApiError::MethodNotAllowed(method));
    // Each call of `layer` boxes every request anew, so there is one.
    let observe = from_fn_with_state(Arc::clone(&app.metrics), observe);
    let catch_panic = CatchPanicLayer::custom(|_| ApiError::Internal.into_response());
    match cors::layer(&app.config.cors_origin) {
        Some(cors) => router.layer((observe, cors, catch_panic)).with_state(app),
        None => router.layer((observe, catch_panic)).with_state(app),
    }
}
