//! Messages in Foxglove's well-known schemas, which other tools can show as they are.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::{Frame, Point};
use crate::tick::Tick;
use crate::view::{LogEntry, LogLevel, LogTopic};

const INFO: u8 = 2;
const WARNING: u8 = 3;
const ERROR: u8 = 4;

/// Mission time.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "time")]
struct Time {
    sec: u32,
    nsec: u32,
}

impl Time {
    fn of(Tick(ticks): Tick) -> Self {
        let (sec, rest) = (ticks / Tick::PER_SECOND, ticks % Tick::PER_SECOND);
        Self { sec: sec as u32, nsec: (rest * Tick::NANOSECONDS) as u32 }
    }

    fn tick(&self) -> Tick {
        Tick(u64::from(self.sec) * Tick::PER_SECOND + u64::from(self.nsec) / Tick::NANOSECONDS)
    }
}

/// An entry of the mission's log.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(title = "foxglove.Log")]
pub struct Log {
    timestamp: Time,
    /// 2 is information, 3 a warning and 4 an alarm.
    level: u8,
    message: String,
    #[schemars(with = "String")]
    name: LogTopic,
    file: String,
    line: u32,
    /// What a transition or a plan rested on. This field is not Foxglove's.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    details: Vec<String>,
}

impl From<&LogEntry> for Log {
    fn from(entry: &LogEntry) -> Self {
        let level = match entry.level {
            LogLevel::Info => INFO,
            LogLevel::Warning => WARNING,
            LogLevel::Alarm => ERROR,
        };
        let (timestamp, message) = (Time::of(entry.tick), entry.text.clone());
        Self {
            timestamp,
            level,
            message,
            name: entry.topic,
            file: String::new(),
            line: 0,
            details: entry.details.clone(),
        }
    }
}

impl From<Log> for LogEntry {
    fn from(log: Log) -> Self {
        let level = match log.level {
            ..=INFO => LogLevel::Info,
            WARNING => LogLevel::Warning,
            ERROR.. => LogLevel::Alarm,
        };
        Self { tick: log.timestamp.tick(), level, topic: log.name, text: log.message, details: log.details }
    }
}

/// Where a vessel truly is.
#[derive(Serialize, JsonSchema)]
#[schemars(title = "foxglove.LocationFix")]
pub struct LocationFix {
    timestamp: Time,
    /// Her name.
    frame_id: Arc<str>,
    latitude: f64,
    longitude: f64,
    altitude: f64,
    position_covariance: [f64; 9],
    /// Always 0: unknown.
    position_covariance_type: u8,
}

impl LocationFix {
    pub fn new(tick: Tick, name: Arc<str>, frame: Frame, position: Point) -> Self {
        let place = frame.locate(position);
        // A centimetre or so.
        let [latitude, longitude] = [place.lat, place.lon].map(|degrees| (degrees * 1e7).round() / 1e7);
        Self {
            timestamp: Time::of(tick),
            frame_id: name,
            latitude,
            longitude,
            altitude: 0.0,
            position_covariance: [0.0; 9],
            position_covariance_type: 0,
        }
    }
}

#[derive(Serialize, JsonSchema)]
#[schemars(title = "foxglove.LocationFixes")]
pub struct LocationFixes {
    pub fixes: Vec<LocationFix>,
}
