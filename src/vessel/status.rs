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
    /// For so many seconds.
    Lost(Seconds),
    Never,
}

/// What the mission is doing, above the avoidance state.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Phase {
    Planning,
    Approach,
    Keeping,
    Transit,
    Waiting,
    Arrived,
    Watching,
    // Stopped or stopping, until what is wrong has passed.
    Halted,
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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AvoidanceState {
    #[default]
    Start,
    ToGoal,
    ToBuffer,
    Resume,
    NewBuffer,
    Done,
}

impl AvoidanceState {
    pub const ALL: [Self; 6] =
        [Self::Start, Self::ToGoal, Self::ToBuffer, Self::Resume, Self::NewBuffer, Self::Done];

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
    /// Own ship before her first fix. `state` only gives a display somewhere to look.
    pub fn without_fix(state: DynamicState) -> Self {
        Self { state, fix: FixState::Never }
    }

    /// Takes the measurement of one tick, which is `None` without a good fix.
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
