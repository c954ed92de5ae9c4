//! The status of own ship's position fix, mission and collision avoidance.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::DynamicState;
use crate::geometry::Seconds;
use crate::tick::Tick;

/// How well own ship's position is known.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FixState {
    Good,
    /// The fix has been lost for this number of seconds.
    Lost(Seconds),
    // There has been no fix since the mission started.
    Never,
}

/// The stage that the mission is in. Collision avoidance has its own, separate state.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    // Own ship holds its heading until a plan arrives.
    Planning,
    // Own ship follows a plan to its station on the target.
    Approach,
    // Own ship keeps station on the target.
    Keeping,
    // Own ship follows a plan through the mission's waypoints.
    Transit,
    // Own ship stops, because there is no route to the goal.
    Waiting,
    Arrived,
    // The mission has no goal, and only watches the traffic.
    Watching,
    // A failsafe stops own ship until the fault clears.
    Halted,
    // The operator has the helm.
    Manual,
}

impl Phase {
    pub fn name(self) -> &'static str {
        match self {
            Self::Planning => "PLANNING",
            Self::Approach => "APPROACH",
            Self::Keeping => "KEEPING",
            Self::Transit => "TRANSIT",
            Self::Waiting => "WAITING",
            Self::Arrived => "ARRIVED",
            Self::Watching => "WATCHING",
            Self::Halted => "HALTED",
            Self::Manual => "MANUAL",
        }
    }
}

/// The state of collision avoidance. A buffer is a temporary waypoint that takes own ship round an obstacle.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AvoidanceState {
    #[default]
    Start,
    // Own ship steers for its goal.
    ToGoal,
    // Own ship steers for the buffer waypoint.
    ToBuffer,
    // The way to the goal is clear again.
    Resume,
    // A new buffer waypoint is being placed.
    NewBuffer,
    // Own ship has reached the last waypoint of a transit.
    Done,
}

impl AvoidanceState {
    pub const ALL: [Self; 6] =
        [Self::Start, Self::ToGoal, Self::ToBuffer, Self::Resume, Self::NewBuffer, Self::Done];

    /// The state's label in the published method, from S0 to S5.
    pub fn code(self) -> &'static str {
        ["S0", "S1", "S2", "S3", "S4", "S5"][self as usize]
    }

    pub fn meaning(self) -> &'static str {
        ["start", "to goal", "to buffer", "resume", "new buffer", "done"][self as usize]
    }
}

/// Own ship's last known state, and whether it is up to date.
#[derive(Debug, Clone, Copy)]
pub struct OwnShipStatus {
    pub state: DynamicState,
    pub fix: FixState,
}

impl OwnShipStatus {
    /// The status before own ship's first fix. `state` is only a position for the display to centre on.
    pub fn without_fix(state: DynamicState) -> Self {
        Self { state, fix: FixState::Never }
    }

    /// Updates the status with one tick's measurement, which is `None` if there is no good fix.
    pub fn update(&mut self, measured: Option<DynamicState>) {
        self.state = measured.unwrap_or(self.state);
        self.fix = match self.fix {
            _ if measured.is_some() => FixState::Good,
            FixState::Good => FixState::Lost(0.0),
            FixState::Lost(age) => FixState::Lost(Tick::at(age).after(1).time()),
            FixState::Never => FixState::Never,
        };
    }

    /// The state, if the fix is good.
    pub fn known(&self) -> Option<DynamicState> {
        (self.fix == FixState::Good).then_some(self.state)
    }
}
