//! Limits the rate of frames, so that a slow connection to the terminal can keep up.

use std::time::{Duration, Instant};

/// The minimum time between frames that the mission causes. The feed is also polled at least this often.
pub const FRAME_INTERVAL: Duration = Duration::from_millis(100);

/// The limit on output at real-time speed. It leaves a fifth of 10 kB/s for the frames that the user's keys cause.
const BYTES_PER_SECOND: f64 = 8000.0;
/// The limit on output with `--low-bandwidth`, at any speed. It leaves room within 1 kB/s for SSH's overhead.
const LOW_BANDWIDTH_BYTES_PER_SECOND: f64 = 600.0;
/// The minimum time between frames with `--low-bandwidth`. Fewer frames also mean less SSH overhead.
const LOW_BANDWIDTH_FRAME_INTERVAL: Duration = Duration::from_secs(1);

/// Decides when the next frame is due.
pub struct FramePacer {
    is_low_bandwidth: bool,
    is_urgent: bool,
    mission_changed: bool,
    next_frame: Instant,
}

impl FramePacer {
    pub fn new(now: Instant, is_low_bandwidth: bool) -> Self {
        Self { is_low_bandwidth, is_urgent: true, mission_changed: false, next_frame: now }
    }

    /// Makes the next frame due at once, after a key press or an urgent change in the mission.
    pub fn request_frame(&mut self) {
        self.is_urgent = true;
    }

    pub fn mission_changed(&mut self) {
        self.mission_changed = true;
    }

    pub fn is_due(&self, now: Instant) -> bool {
        self.is_urgent || (self.mission_changed && now >= self.next_frame)
    }

    /// Records a frame of `bytes`, and delays the next one until the byte limit allows it. A frame that
    /// [`Self::request_frame`] asked for causes no delay, except with `--low-bandwidth`.
    pub fn frame_drawn(&mut self, now: Instant, bytes: usize, speed: Option<f64>) {
        let time_to_send = |rate: f64| Duration::from_secs_f64(bytes as f64 / rate);
        let wait = if self.is_low_bandwidth {
            time_to_send(LOW_BANDWIDTH_BYTES_PER_SECOND).max(LOW_BANDWIDTH_FRAME_INTERVAL)
        } else if self.is_urgent {
            Duration::ZERO
        } else {
            time_to_send(BYTES_PER_SECOND * speed.map_or(f64::INFINITY, f64::abs).max(1.0))
                .max(FRAME_INTERVAL)
        };
        *self = Self { is_urgent: false, mission_changed: false, next_frame: now + wait, ..*self };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_frame_delays_the_mission_but_not_the_user() {
        let start = Instant::now();
        let mut pacer = FramePacer::new(start, false);
        pacer.frame_drawn(start, 0, Some(1.0));
        assert!(!pacer.is_due(start + FRAME_INTERVAL), "nothing has changed");

        pacer.frame_drawn(start, 16_000, Some(1.0));
        pacer.mission_changed();
        assert!(!pacer.is_due(start + Duration::from_millis(1900)));
        assert!(pacer.is_due(start + Duration::from_secs(2)));
        pacer.request_frame();
        assert!(pacer.is_due(start));
    }

    #[test]
    fn low_bandwidth_limits_every_frame_at_every_speed() {
        let start = Instant::now();
        let mut pacer = FramePacer::new(start, true);
        pacer.frame_drawn(start, 3000, Some(1000.0));
        pacer.mission_changed();
        assert!(!pacer.is_due(start + Duration::from_millis(4900)));
        assert!(pacer.is_due(start + Duration::from_secs(5)));
    }
}
