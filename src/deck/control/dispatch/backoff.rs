//! Exponential backoff between attempts at an expensive search.

use crate::geometry::Seconds;

/// Allows an attempt, and then doubles the wait before the next one, up to a maximum.
#[derive(Debug, Clone, Copy)]
pub struct RetryBackoff {
    next: Seconds,
    wait: Seconds,
}

impl RetryBackoff {
    pub const READY: Self = Self { next: 0.0, wait: 4.0 };
    const MAX_WAIT: Seconds = 16.0;

    /// Whether an attempt is allowed at `now`. If it is, the next wait starts.
    pub fn try_attempt(&mut self, now: Seconds) -> bool {
        let is_due = now >= self.next;
        if is_due {
            *self = Self { next: now + self.wait, wait: (2.0 * self.wait).min(Self::MAX_WAIT) };
        }
        is_due
    }
}
