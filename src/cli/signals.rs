//! The signals that end a mission which has no console.

use std::io;

use tokio::signal::unix::{SignalKind, signal};

/// Ready at SIGINT or SIGTERM. SIGHUP is caught too, and ignored unless `hang_up_stops`. It must be made within a runtime.
pub fn stop(hang_up_stops: bool) -> io::Result<impl Future<Output = ()>> {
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
