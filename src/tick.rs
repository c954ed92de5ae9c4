//! Mission time, counted in ticks of 0.1 s.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::Seconds;

/// A mission time, as the number of 0.1 s ticks since the start.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub struct Tick(pub u64);

impl Tick {
    pub const PER_SECOND: u64 = 10;
    /// The duration of one tick.
    pub const LENGTH: Seconds = 1.0 / Self::PER_SECOND as f64;
    /// The duration of one tick in nanoseconds.
    pub const NANOSECONDS: u64 = 1_000_000_000 / Self::PER_SECOND;

    /// The time in seconds since the start of the mission.
    pub fn time(self) -> Seconds {
        self.0 as f64 / Self::PER_SECOND as f64
    }

    /// The last tick that is not later than `time`.
    pub fn at(time: Seconds) -> Self {
        Self((time * Self::PER_SECOND as f64 + 1e-6) as u64)
    }

    pub fn after(self, ticks: u64) -> Self {
        Self(self.0 + ticks)
    }
}

/// The longest that a mission may last: 30 days.
pub const MAX_DURATION: Seconds = 30.0 * 86_400.0;
