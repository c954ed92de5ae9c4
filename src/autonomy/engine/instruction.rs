//! What the engine can be told while it runs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::{Metres, MetresPerSecond, Point};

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

/// A change of settings. The mission is read again with it, so that it is checked and defaults follow it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Amendment {
    /// Each as for `--set`.
    pub set: Vec<String>,
    /// All that an operator has added: east, north and radius, in metres.
    #[schemars(with = "Vec<[f64; 3]>")]
    pub keep_outs: Vec<KeepOut>,
}

/// A circle that an operator has closed to own ship. It is stored as east, north and radius.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 3]", into = "[f64; 3]")]
pub struct KeepOut {
    pub centre: Point,
    pub radius: Metres,
}

impl From<[f64; 3]> for KeepOut {
    fn from([east, north, radius]: [f64; 3]) -> Self {
        Self { centre: Point::new(east, north), radius }
    }
}

impl From<KeepOut> for [f64; 3] {
    fn from(KeepOut { centre, radius }: KeepOut) -> Self {
        [centre.x, centre.y, radius]
    }
}
