//! The message that stores one snapshot of a mission.

use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::deck::StoredDeckState;
use super::voyage::StoredVoyage;
use crate::tick::Tick;
use crate::view::{AlarmView, Ending, LayerTiming, LinkView};

/// One moment of the mission. Directions are degrees clockwise from the plane's north.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "State")]
pub struct StateMessage {
    pub tick: Tick,
    /// Whether this state can be decoded without the states before it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_key: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub voyage: Option<StoredVoyage>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deck: Option<StoredDeckState>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alarms: Vec<AlarmView>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<LinkView>,
    /// The computing time of each layer. If it is absent, the previous timings still apply.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timings: Option<Vec<StoredTiming>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ending: Option<Ending>,
}

/// The computing time of one layer, in microseconds.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct StoredTiming {
    layer: String,
    p50: u32,
    p99: u32,
    /// The latest times, oldest first.
    recent: Vec<u32>,
}

impl From<&LayerTiming> for StoredTiming {
    fn from(timing: &LayerTiming) -> Self {
        let micros = |time: &Duration| (time.as_secs_f64() * 1e6).round() as u32;
        let recent = timing.recent.iter().map(micros).collect();
        Self { layer: timing.layer.clone(), p50: micros(&timing.p50), p99: micros(&timing.p99), recent }
    }
}

impl From<StoredTiming> for LayerTiming {
    fn from(StoredTiming { layer, p50, p99, recent }: StoredTiming) -> Self {
        let time = |micros: u32| Duration::from_micros(micros.into());
        Self { layer, p50: time(p50), p99: time(p99), recent: recent.into_iter().map(time).collect() }
    }
}
