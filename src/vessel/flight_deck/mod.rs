//! A ship's flight deck and the agents on it, as plain data. The `deck` module moves them.

mod agent;
mod footprint;
mod layout;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use agent::{AgentKind, AgentState, StuckReason, WaitReason};
pub use footprint::Footprint;
pub use layout::{DeckLayout, Marking, MarkingKind, coordinates, edges, point, rectangle};

/// The ship that carries the flight deck.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum DeckHost {
    Own,
    Target,
}
