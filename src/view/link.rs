//! The status of the live sources and outputs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The status of one live source or output.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LinkView {
    /// The address or device of the link.
    pub endpoint: String,
    #[serde(rename = "duty")]
    pub role: LinkRole,
    /// The reason, while the link is not connected.
    #[serde(rename = "trouble")]
    pub error: Option<String>,
    /// The recent number of sentences per second.
    pub rate: u32,
    /// Whole seconds since the last sentence, or `None` if there has been no sentence.
    pub age_s: Option<u32>,
    /// The number of rejected lines.
    pub rejects: u64,
}

/// What a link is used for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LinkRole {
    /// An input of live data.
    Source,
    /// An output that steers the real autopilot while it is armed.
    Autopilot { is_armed: bool },
    /// An output that sends NMEA sentences to other equipment.
    Emit,
}
