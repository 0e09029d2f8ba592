//! What all requests share, and the one way from an upload to an answer.

use std::sync::Arc;

use axum::body::Body;
use axum::http::header::{CONTENT_LENGTH, CONTENT_TYPE};
use axum::http::{HeaderValue, Request, Response};
use axum::response::IntoResponse;
use serde::Serialize;

use super::admission::{Buffers, Deadline, Ending, Job, Lanes, Overload, Spool};
use super::connections::{BodyRead, Shutdown};
use super::error::ApiError;
use super::observation::Metrics;
use super::upload::Upload;
use crate::config::Config;
use crate::format::json::{self, Rejection};
use crate::solver::{Limit, Solver, Tally};

pub(super) struct App {
    pub(super) config: Config,
    pub(super) buffers: Arc<Buffers>,
    pub(super) lanes: Arc<Lanes>,
    pub(super) metrics: Arc<Metrics>,
    pub(super) shutdown: Shutdown,
}

/// What a route works with, on its thread.
pub(super) struct Context<'a, 'b> {
    pub(super) config: &'a Config,
    pub(super) solver: &'a mut Solver<'b>,
    pub(super) deadline: &'a Deadline,
    pub(super) out: &'a mut Spool,
}

/// The type of what a route has written.
pub(super) struct Written(&'static str);

impl Written {
    pub(super) const JSON: Self = Self("application/json");
    pub(super) const TEXT: Self = Self("text/plain; charset=utf-8");
}

impl Context<'_, '_> {
    pub(super) fn json(self, value: &impl Serialize) -> Written {
        json::write_line(value, self.out);
        Written::JSON
    }
}

/// Decodes, solves and encodes. It drops the upload once it is decoded.
pub(super) type Work = fn(Upload, Context) -> Result<Written, ApiError>;

impl App {
    pub(super) fn new(config: Config) -> Self {
        Self {
            buffers: Buffers::new(config.max_buffered_bytes(), config.client_timeout()),
            lanes: Arc::new(Lanes::new(config.workers, config.max_queue(), config.limits())),
            metrics: Arc::new(Metrics::new()),
            shutdown: Shutdown::new(),
            config,
        }
    }

    /// Reads the body, and runs `work` on the blocking pool. Dropping the future stops its solver.
    pub(super) async fn answer(
        self: Arc<Self>,
        request: Request<Body>,
        work: Work,
    ) -> Response<Body> {
        let mut account = self.buffers.open();
        let upload = match Upload::read(request, &self.config, &mut account).await {
            Ok(upload) => upload,
            Err(error) => return error.into_response(),
        };
        let answer = self.admit(upload, Spool::new(account), work).await;
        let mut response = answer.unwrap_or_else(ApiError::into_response);
        response.extensions_mut().insert(BodyRead);
        response
    }

    async fn admit(
        self: Arc<Self>,
        upload: Upload,
        out: Spool,
        work: Work,
    ) -> Result<Response<Body>, ApiError> {
        let app = Arc::clone(&self);
        let bytes = upload.body.len();
        let solves = &self.metrics.solves;
        let span = tracing::Span::current();
        let work = move |job: &mut Job| span.in_scope(|| app.run(job, upload, out, work));
        let answer = Job::admit(&self.lanes, bytes, &|| solves.cancelled.inc(), work).await;
        answer.inspect_err(|_| solves.overloaded.inc())?.unwrap_or(Err(ApiError::Internal))
    }

    fn run(
        &self,
        job: &mut Job,
        upload: Upload,
        mut out: Spool,
        work: Work,
    ) -> Result<Response<Body>, ApiError> {
        let compression = upload.coding;
        let ((result, tally), ending) = job.run(|solver, deadline| {
            let context = Context { config: &self.config, solver, deadline, out: &mut out };
            (work(upload, context), solver.tally)
        });
        let result = match (result, ending) {
            (_, Ending::Refused) => Err(Overload::QueueFull.into()),
            (Err(ApiError::Rejected(it)), Ending::Starved) if it.limit() == Some(Limit::Time) => {
                Err(Overload::QueuedTooLong.into())
            }
            (Err(ApiError::Rejected(Rejection::Malformed(_))), _)
                if let Some(format) = compression =>
            {
                Err(ApiError::Compressed(format))
            }
            (result, _) => result,
        };
        self.count(tally, ending, matches!(result, Err(ApiError::Overloaded(_))));

        let mut response = match result {
            Ok(Written(media_type)) => {
                ([(CONTENT_TYPE, HeaderValue::from_static(media_type))], ()).into_response()
            }
            Err(error @ ApiError::Overloaded(_)) => return Err(error),
            Err(error) => {
                out.clear();
                error.write(&mut out)
            }
        };
        let length;
        (*response.body_mut(), length) = out.finish()?;
        response.headers_mut().insert(CONTENT_LENGTH, length.into());
        Ok(response)
    }

    fn count(&self, tally: Tally, ending: Ending, is_overloaded: bool) {
        let solves = &self.metrics.solves;
        solves.optimal.inc_by(tally.optimal);
        solves.near_enough.inc_by(tally.near_enough);
        solves.infeasible.inc_by(tally.infeasible);
        let unproved = match ending {
            Ending::Cancelled => &solves.cancelled,
            _ if is_overloaded => &solves.overloaded,
            _ => &solves.limit_exceeded,
        };
        unproved.inc_by(tally.unproved);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::time::Duration;

    use axum::http::StatusCode;
    use clap::{Args, Command, FromArgMatches};
    use futures_util::FutureExt;
    use tokio::runtime::Builder;
    use tokio::task::spawn_blocking;

    use super::*;
    use crate::format::judge::UnprovedCase;

    fn one_worker(flag: &str) -> Arc<App> {
        let flags = Config::augment_args(Command::new("")).mut_args(|arg| arg.env(None));
        let matches = flags.get_matches_from(["", "--workers=1", flag]);
        Arc::new(App::new(Config::from_arg_matches(&matches).unwrap()))
    }

    async fn status(app: &Arc<App>, work: Work) -> StatusCode {
        Arc::clone(app).answer(Request::new(Body::empty()), work).await.status()
    }

    #[tokio::test]
    async fn a_panic_is_an_internal_error_and_frees_its_seat() {
        let app = one_worker("--max-queue=0");
        assert_eq!(status(&app, |_, _| panic!("a bug")).await, 500);
        assert_eq!(status(&app, |_, _| Ok(Written::TEXT)).await, 200);
    }

    /// Work that keeps its seat from one meeting to the next.
    fn meet_twice(meeting: &Barrier) -> Result<Written, ApiError> {
        meeting.wait();
        meeting.wait();
        Ok(Written::TEXT)
    }

    #[tokio::test]
    async fn a_client_that_leaves_the_first_queue_is_counted() {
        static MEETING: Barrier = Barrier::new(2);
        let app = one_worker("--max-queue=1");
        let waiter = async {
            spawn_blocking(|| MEETING.wait()).await.unwrap();
            let left = status(&app, |_, _| Ok(Written::TEXT)).now_or_never();
            MEETING.wait();
            left
        };
        let (first, left) = tokio::join!(status(&app, |_, _| meet_twice(&MEETING)), waiter);
        assert_eq!((first, left, app.metrics.solves.cancelled.get()), (StatusCode::OK, None, 1));
    }

    #[tokio::test]
    async fn a_requests_own_limit_counts_from_when_a_worker_takes_it_up() {
        static MEETING: Barrier = Barrier::new(2);
        const LIMIT: Duration = Duration::from_secs(1);
        let app = one_worker("--solve-timeout-ms=600000");
        let limited: Work = |_, context| {
            context.deadline.shorten(Some(LIMIT));
            if context.solver.may_begin() { Ok(Written::TEXT) } else { Err(ApiError::Internal) }
        };
        let waiter = async {
            spawn_blocking(|| MEETING.wait()).await.unwrap();
            let release = tokio::time::sleep(LIMIT).then(|()| spawn_blocking(|| MEETING.wait()));
            tokio::join!(status(&app, limited), release).0
        };
        assert_eq!(tokio::join!(status(&app, |_, _| meet_twice(&MEETING)), waiter).1, 200);
    }

    #[test]
    fn a_slow_start_on_an_idle_server_is_not_waiting_behind_others() {
        let app = one_worker("--solve-timeout-ms=1");
        let runtime =
            Builder::new_current_thread().enable_time().max_blocking_threads(1).build().unwrap();
        runtime.spawn_blocking(|| std::thread::sleep(Duration::from_millis(50)));
        let out_of_time: Work = |_, _| Err(UnprovedCase { case: 1, found: None }.into());
        assert_eq!(runtime.block_on(status(&app, out_of_time)), 422);
    }

    #[tokio::test]
    async fn a_seat_is_held_until_abandoned_work_has_ended() {
        static MEETING: Barrier = Barrier::new(2);
        let app = one_worker("--max-queue=0");
        tokio::select! {
            _ = status(&app, |_, _| meet_twice(&MEETING)) => panic!("the work has not ended"),
            _ = spawn_blocking(|| MEETING.wait()) => {}
        }
        assert_eq!(status(&app, |_, _| Ok(Written::TEXT)).await, 503);
        MEETING.wait();
        let freed = async {
            while status(&app, |_, _| Ok(Written::TEXT)).await != 200 {
                tokio::task::yield_now().await
            }
        };
        assert!(tokio::time::timeout(app.config.limits().time, freed).await.is_ok());
    }
}
