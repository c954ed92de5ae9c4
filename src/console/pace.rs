//! When to draw, so that a slow link keeps up.

use std::time::{Duration, Instant};

/// The shortest time between frames that the mission causes, and the longest that it goes unobserved.
pub const FRAME: Duration = Duration::from_millis(100);

/// At real-time speed. It leaves a fifth of 10 kB/s for what the user's keys cause.
const BYTES_PER_SECOND: f64 = 8000.0;

pub struct Pace {
    user_waits: bool,
    mission_changed: bool,
    next_frame: Instant,
}

impl Pace {
    pub fn new(now: Instant) -> Self {
        Self { user_waits: true, mission_changed: false, next_frame: now }
    }

    pub fn user_acted(&mut self) {
        self.user_waits = true;
    }

    pub fn mission_changed(&mut self) {
        self.mission_changed = true;
    }

    pub fn is_due(&self, now: Instant) -> bool {
        self.user_waits || (self.mission_changed && now >= self.next_frame)
    }

    /// Holds the next frame back until this one is paid for. What the user asked for is free.
    pub fn drawn(&mut self, now: Instant, bytes: usize, speed: f64) {
        let cost = Duration::from_secs_f64(bytes as f64 / (BYTES_PER_SECOND * speed.max(1.0)));
        let next_frame = if self.user_waits { now } else { now + cost.max(FRAME) };
        *self = Self { user_waits: false, mission_changed: false, next_frame };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_frame_delays_the_mission_but_not_the_user() {
        let start = Instant::now();
        let mut pace = Pace::new(start);
        pace.drawn(start, 0, 1.0);
        assert!(!pace.is_due(start + FRAME), "nothing has changed");

        pace.drawn(start, 16_000, 1.0);
        pace.mission_changed();
        assert!(!pace.is_due(start + Duration::from_millis(1900)));
        assert!(pace.is_due(start + Duration::from_secs(2)));
        pace.user_acted();
        assert!(pace.is_due(start));
    }
}
