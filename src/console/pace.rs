//! When to draw, so that a slow link keeps up.

use std::time::{Duration, Instant};

/// The shortest time between frames that the mission causes, and the longest that it goes unobserved.
pub const FRAME: Duration = Duration::from_millis(100);

/// At real-time speed. It leaves a fifth of 10 kB/s for what the user's keys cause.
const BYTES_PER_SECOND: f64 = 8000.0;
/// At any speed. It leaves room within 1 kB/s for SSH's own bytes, which few frames also keep down.
const LOW_BYTES_PER_SECOND: f64 = 600.0;
const LOW_FRAME: Duration = Duration::from_secs(1);

pub struct Pace {
    is_low_bandwidth: bool,
    user_waits: bool,
    mission_changed: bool,
    next_frame: Instant,
}

impl Pace {
    pub fn new(now: Instant, is_low_bandwidth: bool) -> Self {
        Self { is_low_bandwidth, user_waits: true, mission_changed: false, next_frame: now }
    }

    /// Or there is news that cannot wait.
    pub fn user_acted(&mut self) {
        self.user_waits = true;
    }

    pub fn mission_changed(&mut self) {
        self.mission_changed = true;
    }

    pub fn is_due(&self, now: Instant) -> bool {
        self.user_waits || (self.mission_changed && now >= self.next_frame)
    }

    /// Holds the next frame back until this one is paid for. What the user asked for is free, if bytes are cheap.
    pub fn drawn(&mut self, now: Instant, bytes: usize, speed: Option<f64>) {
        let cost = |rate: f64| Duration::from_secs_f64(bytes as f64 / rate);
        let wait = if self.is_low_bandwidth {
            cost(LOW_BYTES_PER_SECOND).max(LOW_FRAME)
        } else if self.user_waits {
            Duration::ZERO
        } else {
            cost(BYTES_PER_SECOND * speed.map_or(f64::INFINITY, f64::abs).max(1.0)).max(FRAME)
        };
        *self = Self { user_waits: false, mission_changed: false, next_frame: now + wait, ..*self };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_frame_delays_the_mission_but_not_the_user() {
        let start = Instant::now();
        let mut pace = Pace::new(start, false);
        pace.drawn(start, 0, Some(1.0));
        assert!(!pace.is_due(start + FRAME), "nothing has changed");

        pace.drawn(start, 16_000, Some(1.0));
        pace.mission_changed();
        assert!(!pace.is_due(start + Duration::from_millis(1900)));
        assert!(pace.is_due(start + Duration::from_secs(2)));
        pace.user_acted();
        assert!(pace.is_due(start));
    }

    #[test]
    fn low_bandwidth_pays_for_every_frame_at_every_speed() {
        let start = Instant::now();
        let mut pace = Pace::new(start, true);
        pace.drawn(start, 3000, Some(1000.0));
        pace.mission_changed();
        assert!(!pace.is_due(start + Duration::from_millis(4900)));
        assert!(pace.is_due(start + Duration::from_secs(5)));
    }
}
