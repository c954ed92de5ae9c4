//! One moment of a mission, as a display shows it.

use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::deck::Deck;
use super::voyage::Voyage;
use crate::tick::Tick;
use crate::view::{AlarmView, Ending, LayerTiming, LinkView};

/// One moment of the mission. Directions are degrees clockwise from the plane's north.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct State {
    pub tick: Tick,
    /// Whether it can be read without those before it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_key: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub voyage: Option<Voyage>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub deck: Option<Deck>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub alarms: Vec<AlarmView>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<LinkView>,
    /// Absent unless they are brought up to date.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub timings: Option<Vec<Timing>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ending: Option<Ending>,
}

/// The time that a layer has taken, in microseconds.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Timing {
    layer: String,
    p50: u32,
    p99: u32,
    /// Oldest first.
    recent: Vec<u32>,
}

impl From<&LayerTiming> for Timing {
    fn from(timing: &LayerTiming) -> Self {
        let micros = |time: &Duration| (time.as_secs_f64() * 1e6).round() as u32;
        let recent = timing.recent.iter().map(micros).collect();
        Self { layer: timing.layer.clone(), p50: micros(&timing.p50), p99: micros(&timing.p99), recent }
    }
}

impl From<Timing> for LayerTiming {
    fn from(Timing { layer, p50, p99, recent }: Timing) -> Self {
        let time = |micros: u32| Duration::from_micros(micros.into());
        Self { layer, p50: time(p50), p99: time(p99), recent: recent.into_iter().map(time).collect() }
    }
}
