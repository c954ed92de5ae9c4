//! Messages in Foxglove's standard schemas, which other tools can display directly.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::{Frame, Point};
use crate::tick::Tick;
use crate::view::{LogEntry, LogLevel, LogTopic};

// The numbers of Foxglove's log levels.
const INFO: u8 = 2;
const WARNING: u8 = 3;
const ERROR: u8 = 4;

/// Mission time.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "time")]
struct Timestamp {
    sec: u32,
    nsec: u32,
}

impl Timestamp {
    fn new(Tick(ticks): Tick) -> Self {
        Self {
            sec: (ticks / Tick::PER_SECOND) as u32,
            nsec: (ticks % Tick::PER_SECOND * Tick::NANOSECONDS) as u32,
        }
    }

    fn tick(&self) -> Tick {
        Tick(u64::from(self.sec) * Tick::PER_SECOND + u64::from(self.nsec) / Tick::NANOSECONDS)
    }
}

/// An entry of the mission's log.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "foxglove.Log")]
pub struct LogMessage {
    timestamp: Timestamp,
    /// The level: 2 is information, 3 a warning and 4 an alarm.
    level: u8,
    message: String,
    /// The entry's topic.
    #[schemars(with = "String")]
    name: LogTopic,
    file: String,
    line: u32,
    /// The facts behind a transition or a plan. This field is an addition to Foxglove's schema.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    details: Vec<String>,
}

impl From<&LogEntry> for LogMessage {
    fn from(entry: &LogEntry) -> Self {
        let level = match entry.level {
            LogLevel::Info => INFO,
            LogLevel::Warning => WARNING,
            LogLevel::Alarm => ERROR,
        };
        Self {
            timestamp: Timestamp::new(entry.tick),
            level,
            message: entry.text.clone(),
            name: entry.topic,
            file: String::new(),
            line: 0,
            details: entry.details.clone(),
        }
    }
}

impl From<LogMessage> for LogEntry {
    fn from(log: LogMessage) -> Self {
        let level = match log.level {
            ..=INFO => LogLevel::Info,
            WARNING => LogLevel::Warning,
            ERROR.. => LogLevel::Alarm,
        };
        Self { tick: log.timestamp.tick(), level, topic: log.name, text: log.message, details: log.details }
    }
}

/// The true position of a vessel.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "foxglove.LocationFix")]
pub struct LocationFix {
    timestamp: Timestamp,
    /// The vessel's name.
    frame_id: Arc<str>,
    latitude: f64,
    longitude: f64,
    altitude: f64,
    position_covariance: [f64; 9],
    /// Always 0, which means that the covariance is unknown.
    position_covariance_type: u8,
}

impl LocationFix {
    pub fn new(tick: Tick, name: Arc<str>, frame: Frame, position: Point) -> Self {
        let place = frame.unproject(position);
        // Seven decimals of a degree are about one centimetre.
        let round = |degrees: f64| (degrees * 1e7).round() / 1e7;
        Self {
            timestamp: Timestamp::new(tick),
            frame_id: name,
            latitude: round(place.lat),
            longitude: round(place.lon),
            altitude: 0.0,
            position_covariance: [0.0; 9],
            position_covariance_type: 0,
        }
    }
}

/// The true positions of the contacts.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "foxglove.LocationFixes")]
pub struct LocationFixes {
    pub fixes: Vec<LocationFix>,
}
