//! The risk zones round a contact.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How near a closest point of approach is, from the least risk to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Zone {
    Clear,
    Safe,
    Warning,
    Forbidden,
    Obstacle,
}

impl Zone {
    pub fn name(self) -> &'static str {
        match self {
            Self::Clear => "clear",
            Self::Safe => "safe",
            Self::Warning => "warning",
            Self::Forbidden => "forbidden",
            Self::Obstacle => "collision",
        }
    }
}
