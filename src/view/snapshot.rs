//! The snapshot: everything that a display may show of one moment of a mission.

use std::sync::Arc;
use std::time::Duration;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{DeckView, Ending, FeedMode, LinkRole, LinkView, LogEntry, Playback, VoyageView};
use crate::geometry::Seconds;
use crate::tick::Tick;

/// A copy of the state of a mission at one tick.
#[derive(Debug, Clone)]
pub struct Snapshot {
    /// The mission's name, as the user wrote it.
    pub name: String,
    pub tick: Tick,
    pub playback: Playback,
    pub mode: FeedMode,
    /// The outcome, once the mission has ended.
    pub ending: Option<Ending>,
    /// The part at sea. A mission that is only a deck has none.
    pub voyage: Option<VoyageView>,
    pub deck: Option<DeckView>,
    /// The alarms, with the unacknowledged ones first.
    pub alarms: Vec<AlarmView>,
    /// The latest log entries, oldest first.
    pub log: Vec<Arc<LogEntry>>,
    pub timings: Vec<LayerTiming>,
    /// The live links: first the sources, then the outputs.
    pub links: Vec<LinkView>,
}

impl Snapshot {
    pub fn time(&self) -> Seconds {
        self.tick.time()
    }

    /// Whether the mission has live sources. In a replay, whether the recorded mission had them.
    pub fn is_live(&self) -> bool {
        self.links.iter().any(|link| link.role == LinkRole::Source)
    }

    /// Whether the autopilot is armed, or `None` if the mission has no autopilot.
    pub fn is_armed(&self) -> Option<bool> {
        self.links.iter().find_map(|link| {
            if let LinkRole::Autopilot { is_armed } = link.role { Some(is_armed) } else { None }
        })
    }

    /// The alarms that have not been acknowledged.
    pub fn sounding_alarms(&self) -> impl Iterator<Item = &AlarmView> {
        self.alarms.iter().filter(|alarm| !alarm.is_acknowledged)
    }
}

/// One entry in the list of alarms.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct AlarmView {
    /// One line of text. It may contain names from user input, which are not yet safe to print.
    pub text: String,
    pub is_acknowledged: bool,
    /// Whether the cause of the alarm has gone. The text then describes the last state of the cause.
    pub is_over: bool,
}

/// The computing time of one layer of the autonomy.
#[derive(Debug, Clone)]
pub struct LayerTiming {
    /// The layer's name: `chart`, `search`, `iterate`, `refine`, `avoid`, `deck` or `tick`.
    pub layer: String,
    pub p50: Duration,
    pub p99: Duration,
    /// The times of the latest runs, oldest first. The list is empty if the layer has not run.
    pub recent: Vec<Duration>,
}
