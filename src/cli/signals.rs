//! The signals that stop a mission that has no console.

use std::io;

use tokio::signal::unix::{SignalKind, signal};

/// Returns a future that completes on SIGINT or SIGTERM, and on SIGHUP if `hang_up_stops`. Otherwise SIGHUP is
/// caught and ignored. Call this inside a tokio runtime.
pub fn stop_signal(hang_up_stops: bool) -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    let mut hang_up = signal(SignalKind::hangup())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
            _ = hang_up.recv(), if hang_up_stops => {}
        }
    })
}
