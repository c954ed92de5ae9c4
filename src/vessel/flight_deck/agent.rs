//! The kinds of deck agent, and what an agent can be doing.

use std::fmt;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The kind of an agent on deck. Aircraft and tractors are vehicles, and crew walk.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AgentKind {
    Aircraft,
    Tractor,
    Crew,
}

impl AgentKind {
    pub const ALL: [Self; 3] = [Self::Aircraft, Self::Tractor, Self::Crew];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Aircraft => "aircraft",
            Self::Tractor => "tractor",
            Self::Crew => "crew",
        }
    }
}

/// What an agent is doing. A string in a variant is the name of another agent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[schemars(rename = "AgentState")]
pub enum AgentState {
    /// The agent's start time has not come.
    Scheduled,
    Planning,
    Moving,
    Waiting(WaitReason),
    GivingWay(Arc<str>),
    Dwelling,
    Arrived,
    /// The agent was taken off the deck after its last goal.
    Left,
    Stuck(StuckReason),
}

/// Why an agent is waiting, with the name of the agent that it waits for.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum WaitReason {
    RightOfWay(Arc<str>),
    BlockedBy(Arc<str>),
    /// Parking now would block the other agent's route.
    WouldBlock(Arc<str>),
}

/// Why an agent has given up on its goal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum StuckReason {
    NoRoute,
    NoProgress,
}

impl AgentState {
    /// The state as one word, for a list or a track file.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Scheduled => "scheduled",
            Self::Planning => "planning",
            Self::Moving => "moving",
            Self::Waiting(_) => "waiting",
            Self::GivingWay(_) => "yielding",
            Self::Dwelling => "dwelling",
            Self::Arrived => "arrived",
            Self::Left => "left",
            Self::Stuck(_) => "stuck",
        }
    }

    /// Whether the agent is trying to get to a goal.
    pub fn is_under_way(&self) -> bool {
        matches!(self, Self::Planning | Self::Moving | Self::Waiting(_) | Self::GivingWay(_))
    }

    /// Whether the agent has set off for a goal and not reached it. This includes an agent that is stuck.
    pub fn is_bound_for_goal(&self) -> bool {
        self.is_under_way() || matches!(self, Self::Stuck(_))
    }

    /// Whether the agent has reached all its goals.
    pub fn has_arrived(&self) -> bool {
        matches!(self, Self::Arrived | Self::Left)
    }

    /// Whether the agent will stay in this state unless the operator gives a new order.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::Arrived | Self::Left | Self::Stuck(_))
    }
}

/// The text completes a sentence that starts with the agent's name.
impl fmt::Display for AgentState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Scheduled => f.write_str("waits for its start time"),
            Self::Planning => f.write_str("looks for a route"),
            Self::Moving => f.write_str("is moving"),
            Self::Waiting(WaitReason::RightOfWay(other)) => {
                write!(f, "waits for {other}, which has right of way")
            }
            Self::Waiting(WaitReason::BlockedBy(other)) => {
                write!(f, "waits for {other} to move out of the way")
            }
            Self::Waiting(WaitReason::WouldBlock(other)) => {
                write!(f, "waits to park until {other} has passed its goal")
            }
            Self::GivingWay(other) => write!(f, "moves aside for {other}"),
            Self::Dwelling => f.write_str("has reached a goal, and dwells there"),
            Self::Arrived => f.write_str("has arrived"),
            Self::Left => f.write_str("has left the deck"),
            Self::Stuck(StuckReason::NoRoute) => f.write_str("cannot reach its goal: no route was found"),
            Self::Stuck(StuckReason::NoProgress) => {
                f.write_str("cannot reach its goal: it is getting no nearer")
            }
        }
    }
}
