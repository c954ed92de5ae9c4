//! The messages that store what an operator did.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::view::SessionCommand;

/// An operator's command that controls the run, such as pause or stop.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Commanded")]
pub struct CommandMessage {
    pub command: SessionCommand,
}

/// An operator's directive that changed the mission, such as a steering order or a fault.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Directed")]
pub struct DirectiveMessage {
    /// The directive's text, as it would be written in an event of a mission file.
    pub command: String,
}
