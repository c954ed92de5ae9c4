//! The commands that the engine accepts while it runs. Recordings store them, so their serde names must not change.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::{Metres, MetresPerSecond, Point};

/// An operator's command to the engine.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Instruction {
    /// The operator takes the helm, and orders this heading and speed.
    Helm { heading_rad: f64, speed_mps: MetresPerSecond },
    /// Own ship suspends the mission and stops.
    Abort,
    /// The autonomy resumes the mission, after a helm order or an abort.
    Auto,
    /// The engine asks for a new plan.
    Replan,
    /// The tracker drops this contact, because its reports so far are of a different vessel or of none. 0 is the
    /// target, and other contacts count from 1.
    Forget(usize),
    /// The settings change. The caller must also give the engine its new settings, and drop any pending plan.
    Amend(Amendment),
}

/// A change of settings. The mission is read again with the change, so that it is checked and dependent defaults are
/// updated.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Amendment {
    /// The changed keys, each written as for `--set`.
    pub set: Vec<String>,
    /// Every keep-out circle that an operator has added, as east, north and radius in metres.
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
