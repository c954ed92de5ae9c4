//! The Unix signals that end, suspend or resize a terminal program.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};

/// Flags that the signal handlers set. The handlers are never removed, because a hang-up often signals twice
/// and the second signal must not kill the program before the log is closed.
pub struct Signals {
    end: Arc<AtomicBool>,
    suspend: Arc<AtomicBool>,
    repaint: Arc<AtomicBool>,
}

impl Signals {
    pub fn register() -> io::Result<Self> {
        Ok(Self {
            end: flag(&[SIGHUP, SIGINT, SIGQUIT, SIGTERM])?,
            suspend: flag(&[SIGTSTP])?,
            repaint: flag(&[SIGWINCH, SIGCONT])?,
        })
    }

    pub fn must_end(&self) -> bool {
        self.end.load(Ordering::Relaxed)
    }

    pub fn take_suspend(&self) -> bool {
        self.suspend.swap(false, Ordering::Relaxed)
    }

    pub fn take_repaint(&self) -> bool {
        self.repaint.swap(false, Ordering::Relaxed)
    }
}

fn flag(signals: &[c_int]) -> io::Result<Arc<AtomicBool>> {
    let raised = Arc::default();
    for &signal in signals {
        signal_hook::flag::register(signal, Arc::clone(&raised))?;
    }
    Ok(raised)
}
