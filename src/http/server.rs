//! Starts the service, and shuts it down in order.

use std::sync::Arc;
use std::time::Duration;

use tokio::task::JoinSet;
use tokio::time::timeout;
use tracing::{info, warn};

use super::app::App;
use super::connections::{self, Phase};
use super::observation::Log;
use super::routes;
use crate::config::Config;

/// Of the second that is left after the last request's time, half is for its answer and half for
/// the log.
const MOMENT: Duration = Duration::from_millis(450);

/// Nothing recurses deeply, and each paused solve keeps a thread.
const STACK_BYTES: usize = 512 << 10;

/// Serves until a signal. An error is one line for the operator.
pub(crate) fn serve(config: Config) -> Result<(), String> {
    let app = Arc::new(App::new(config));
    let log = Log::start(app.config.log_format, app.metrics.dropped_lines.clone())
        .map_err(|error| format!("cannot start the log: {error}"))?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        // A stopped solve gives up its place a moment before its thread.
        .max_blocking_threads(2 * app.lanes.max_threads())
        .thread_stack_size(STACK_BYTES)
        .enable_all()
        .build()
        .map_err(|error| format!("cannot start the runtime: {error}"))?;
    let result = runtime.block_on(run(app));
    runtime.shutdown_background();
    log.drain(MOMENT);
    result
}

async fn run(app: Arc<App>) -> Result<(), String> {
    let App { config, shutdown, .. } = &*app;
    let Config { host, port, .. } = config;
    let cannot_listen = |error| format!("cannot listen on {host} port {port}: {error}");
    let mut signal =
        connections::signals().map_err(|error| format!("cannot catch signals: {error}"))?;
    let listener = connections::listen(host, *port).map_err(cannot_listen)?;
    info!("listening on http://{}", listener.local_addr().map_err(cannot_listen)?);

    let router = routes::router(Arc::clone(&app));
    let mut open = JoinSet::new();
    let drained = async {
        signal().await;
        shutdown.enter(Phase::Draining);
        info!("draining");
        // A second signal cuts the delay short.
        let _ = timeout(config.drain_delay(), signal()).await;
    };
    let client = config.client_timeout();
    let idle = config.idle_timeout();
    let serve = |stream| {
        connections::serve(
            stream,
            router.clone(),
            connections::Timeouts { client, idle },
            shutdown.clone(),
            app.metrics.cut_off.clone(),
        )
    };
    tokio::select! {
        never = connections::accept(listener, &mut open, serve) => match never {},
        () = drained => shutdown.enter(Phase::Closing),
    }

    // A request that has only just begun may need its time to upload and to solve.
    let patience = client + config.limits().time + MOMENT;
    match timeout(patience, async { while open.join_next().await.is_some() {} }).await {
        Ok(()) => info!("stopped"),
        Err(_) => warn!("stopped with connections still open"),
    }
    Ok(())
}
