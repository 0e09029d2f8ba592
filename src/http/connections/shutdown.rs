//! The stages from a signal to the exit.

use std::io;

use tokio::sync::watch;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Phase {
    Serving,
    /// Still serving, while gateways learn from `/readyz` to send work elsewhere.
    Draining,
    /// No new connections; each open one ends after its current request.
    Closing,
}

#[derive(Clone)]
pub(crate) struct Shutdown(watch::Sender<Phase>);

impl Shutdown {
    pub(crate) fn new() -> Self {
        Self(watch::Sender::new(Phase::Serving))
    }

    pub(crate) fn has_begun(&self) -> bool {
        *self.0.borrow() > Phase::Serving
    }

    pub(crate) fn enter(&self, stage: Phase) {
        self.0.send_replace(stage);
    }

    pub(crate) async fn closing(&self) {
        // This holds the sender, so the wait cannot fail.
        let _ = self.0.subscribe().wait_for(|&stage| stage == Phase::Closing).await;
    }
}

/// Catches SIGTERM and Ctrl-C from now on. Each call of the result waits for the next one.
#[cfg(unix)]
pub(crate) fn signals() -> io::Result<impl AsyncFnMut()> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move || {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(windows)]
pub(crate) fn signals() -> io::Result<impl AsyncFnMut()> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move || {
        interrupt.recv().await;
    })
}
