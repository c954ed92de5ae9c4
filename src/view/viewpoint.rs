//! How a display stands to the mission that it shows.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::LogEntry;
use crate::tick::Tick;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Playback {
    pub paused: bool,
    /// Mission seconds per second, negative in reverse. `None` is as fast as it will go.
    pub speed: Option<f64>,
}

impl Playback {
    pub const STILL: Self = Self { paused: true, speed: Some(1.0) };
}

#[derive(Debug, Clone, Default)]
pub enum FeedMode {
    /// The mission runs in this process.
    #[default]
    Local,
    Replay(Timeline),
    Attached(Attachment),
}

#[derive(Debug, Clone)]
pub struct Timeline {
    pub end: Tick,
    /// The whole of it, what is yet to be shown included.
    pub log: Arc<[Arc<LogEntry>]>,
    pub is_complete: bool,
    /// Whether it is of a track file, and not of a recording.
    pub is_of_tracks: bool,
    /// The moment shown, by the file's own clock.
    pub clock: Option<String>,
    /// Why the last thing asked for was not done.
    pub notice: Option<String>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Attachment {
    pub control: ControlStatus,
    /// Whole seconds since the server was last heard, once that is too long.
    pub silent_for: Option<u64>,
}

/// One console's place among those attached. Consoles are numbered from 1 as they come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ControlStatus {
    pub number: u64,
    pub is_read_only: bool,
    pub consoles: usize,
    pub controller: Option<u64>,
    pub claim: Option<ControlClaim>,
}

impl ControlStatus {
    pub fn has_control(&self) -> bool {
        self.controller == Some(self.number)
    }
}

/// A console's request for control, which is granted if it goes unanswered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct ControlClaim {
    pub by: u64,
    pub seconds_left: u64,
}

/// The speeds that the keys step through.
const NOTCHES: [f64; 13] = [0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 125.0, 250.0, 1000.0];

pub fn faster(speed: f64) -> f64 {
    NOTCHES.into_iter().find(|&notch| notch > speed).unwrap_or(speed)
}

pub fn slower(speed: f64) -> f64 {
    NOTCHES.into_iter().rfind(|&notch| notch < speed).unwrap_or(speed)
}
