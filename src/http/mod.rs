//! The HTTP service.

mod buffers;
mod connection;
mod error;
mod lanes;
mod metrics;
mod observe;
mod reply;
mod routes;
mod server;
mod shutdown;
mod upload;

use std::sync::Arc;

use axum::body::Body;
use axum::response::{IntoResponse, Response};

use buffers::Buffers;
use error::ApiError;
use lanes::{Deadline, Lanes};
use metrics::Metrics;
use reply::Reply;
pub(crate) use server::serve;
use shutdown::Shutdown;
use upload::Upload;

use crate::config::Config;
use crate::solver::Solver;

/// What all requests share.
struct App {
    config: Config,
    buffers: Buffers,
    lanes: Arc<Lanes>,
    metrics: Metrics,
    shutdown: Shutdown,
}

impl App {
    fn new(config: Config) -> Self {
        let metrics = Metrics::new();
        Self {
            buffers: Buffers::new(config.max_buffered_bytes()),
            lanes: Arc::new(Lanes::new(
                config.workers,
                config.max_queue,
                config.limits(),
                metrics.solves(),
            )),
            shutdown: Shutdown::new(),
            metrics,
            config,
        }
    }

    /// Answers an upload by `work`, which decodes, solves and encodes on the blocking pool.
    async fn answer(
        &self,
        upload: Upload,
        work: impl FnOnce(&Upload, &mut Solver, &Deadline) -> Result<Reply, ApiError> + Send + 'static,
    ) -> Response {
        let size = upload.body.len();
        let work = move |solver: &mut Solver, deadline: &Deadline| {
            work(&upload, solver, deadline)
                .unwrap_or_else(|error| error.about(&upload).into_reply())
        };
        match self.lanes.run(size, work).await {
            Ok(reply) => reply.map(|bytes| Body::from(self.buffers.hold_answer(bytes))),
            Err(error) => error.into_response(),
        }
    }
}
