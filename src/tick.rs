//! Mission time, in the steps by which it passes.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::Seconds;

/// A tenth of a second of mission time, counted from the start.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub struct Tick(pub u64);

impl Tick {
    pub const PER_SECOND: u64 = 10;
    pub const LENGTH: Seconds = 1.0 / Self::PER_SECOND as f64;
    pub const NANOSECONDS: u64 = 1_000_000_000 / Self::PER_SECOND;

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
