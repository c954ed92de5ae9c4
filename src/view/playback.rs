//! The speed at which mission time passes.

use serde::{Deserialize, Serialize};

/// Whether a mission or replay is paused, and how fast it runs.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Playback {
    pub paused: bool,
    /// Mission seconds per real second, negative in reverse. `None` means as fast as possible.
    pub speed: Option<f64>,
}

impl Playback {
    pub const PAUSED: Self = Self { paused: true, speed: Some(1.0) };
}

/// The playback speeds that the `<` and `>` keys step through.
const SPEED_STEPS: [f64; 13] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 125.0, 250.0, 1000.0];

/// The next playback speed above `speed`, or `speed` if there is none.
pub fn faster(speed: f64) -> f64 {
    SPEED_STEPS.into_iter().find(|&step| step > speed).unwrap_or(speed)
}

/// The next playback speed below `speed`, or `speed` if there is none.
pub fn slower(speed: f64) -> f64 {
    SPEED_STEPS.into_iter().rfind(|&step| step < speed).unwrap_or(speed)
}
