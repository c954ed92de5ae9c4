//! The messages, as JSON. Their doc comments are the descriptions in their schemas.
//!
//! Every later release must read what these types write today. A field may be added if it has a default.

pub mod deck;
pub mod foxglove;
pub mod line;
pub mod mission;
pub mod plan;
pub mod scene;
pub mod state;
pub mod step;
pub mod table;
mod vessel;
pub mod voyage;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::view::Command;

/// Why messages that are each well formed make no sense together.
pub type Flaw = &'static str;

/// What an operator told the mission.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Commanded {
    pub command: Command,
}

/// What an operator did to the mission, in the words of its events.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Directed {
    pub command: String,
}

/// To three decimals, which is finer than a display or a track file shows.
fn shown(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}
