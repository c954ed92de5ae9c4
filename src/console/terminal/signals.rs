//! The signals that concern a program on a terminal.

use std::ffi::c_int;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};

/// The handlers outlive this on purpose: a hang-up often signals twice, and the log has yet to be closed.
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
