//! What the engine can be told while it runs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::MetresPerSecond;
use crate::mission::Amendment;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Instruction {
    /// The operator has the helm.
    Helm {
        heading_rad: f64,
        speed_mps: MetresPerSecond,
    },
    Abort,
    /// Ends either of those.
    Auto,
    Replan,
    /// All that is known of this contact is of another vessel, or of none. 0 is the target, and contacts count from 1.
    Forget(usize),
    /// Whoever gives it also gives the engine its new settings, and drops any plan that is awaited.
    Amend(Amendment),
}
