//! Listens, accepts connections, and shuts down in order.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};
use tracing::{info, warn};

use super::shutdown::{self, Stage};
use super::{App, connection, routes};
use crate::config::Config;

/// Serves until a signal. An error is one line for the operator.
pub(crate) fn serve(config: Config) -> Result<(), String> {
    let app = Arc::new(App::new(config));
    let runtime = tokio::runtime::Builder::new_multi_thread()
        // A stopped solve gives up its place a moment before its thread.
        .max_blocking_threads(2 * app.lanes.max_threads())
        .enable_all()
        .build()
        .map_err(|error| format!("cannot start the runtime: {error}"))?;
    let result = runtime.block_on(run(app));
    runtime.shutdown_background();
    result
}

async fn run(app: Arc<App>) -> Result<(), String> {
    let Config { host, port, .. } = &app.config;
    let cannot_listen = |error| format!("cannot listen on {host} port {port}: {error}");
    let mut signal =
        shutdown::signals().map_err(|error| format!("cannot catch signals: {error}"))?;
    let listener = TcpListener::bind((host.as_str(), *port)).await.map_err(cannot_listen)?;
    info!("listening on http://{}", listener.local_addr().map_err(cannot_listen)?);

    let mut connections = JoinSet::new();
    let drained = async {
        signal().await;
        app.shutdown.enter(Stage::Draining);
        info!("draining");
        // A second signal cuts the delay short.
        let _ = timeout(app.config.drain_delay(), signal()).await;
    };
    tokio::select! {
        never = accept(listener, &app, &mut connections) => match never {},
        () = drained => app.shutdown.enter(Stage::Closing),
    }

    // A request that has only just begun may need its time to upload and to solve, and a moment more.
    let patience = app.config.client_timeout() + app.config.limits().time + Duration::from_secs(1);
    match timeout(patience, async { while connections.join_next().await.is_some() {} }).await {
        Ok(()) => info!("stopped"),
        Err(_) => warn!("stopped with connections still open"),
    }
    Ok(())
}

async fn accept(
    listener: TcpListener,
    app: &Arc<App>,
    connections: &mut JoinSet<()>,
) -> Infallible {
    let router = routes::router(Arc::clone(app));
    loop {
        tokio::select! {
            Some(_ended) = connections.join_next() => {}
            accepted = listener.accept() => match accepted {
                Ok((stream, _)) => {
                    connections.spawn(connection::serve(stream, router.clone(), Arc::clone(app)));
                }
                // Most likely out of file descriptors, until some connection ends.
                Err(error) => {
                    warn!("cannot accept a connection: {error}");
                    sleep(Duration::from_millis(100)).await;
                }
            },
        }
    }
}
