use crate::geometry::Seconds;

/// Spaces out the tries at something costly, with twice as long a wait after each.
#[derive(Debug, Clone, Copy)]
pub struct Backoff {
    next: Seconds,
    wait: Seconds,
}

impl Backoff {
    pub const READY: Self = Self { next: 0.0, wait: 4.0 };
    const LONGEST: Seconds = 16.0;

    pub fn take_turn(&mut self, now: Seconds) -> bool {
        let is_due = now >= self.next;
        if is_due {
            *self = Self { next: now + self.wait, wait: (2.0 * self.wait).min(Self::LONGEST) };
        }
        is_due
    }
}
