//! Where a feed's snapshots come from: a local mission, a replay or a server.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::LogEntry;
use crate::tick::Tick;

/// The kind of feed, with the data that only that kind has.
#[derive(Debug, Clone, Default)]
pub enum FeedMode {
    /// The mission runs in this process.
    #[default]
    Local,
    /// A recording or a track file is being replayed.
    Replay(Timeline),
    /// The mission runs in a server, to which this console is attached.
    Attached(Attachment),
}

/// The extent and the events of a whole replay.
#[derive(Debug, Clone)]
pub struct Timeline {
    pub end: Tick,
    /// The whole log, including the entries after the moment shown.
    pub log: Arc<[Arc<LogEntry>]>,
    /// False if the recording is cut short or damaged.
    pub is_complete: bool,
    /// True for the replay of a track file, and false for a recording.
    pub is_track_file: bool,
    /// The time shown, by the track file's own clock.
    pub clock: Option<String>,
    /// The reason why the last request was refused.
    pub notice: Option<String>,
}

/// The state of a console's connection to a server.
#[derive(Debug, Clone, PartialEq)]
pub struct Attachment {
    pub control: ControlStatus,
    /// Whole seconds since the last message from the server. It is `None` until the silence is long enough to
    /// report.
    pub silent_for: Option<u64>,
}

/// Who controls a served mission, as told to one console.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct ControlStatus {
    /// This console's number. The server numbers consoles from 1 in the order in which they attach.
    pub number: u64,
    pub is_read_only: bool,
    /// The number of attached consoles.
    pub consoles: usize,
    /// The number of the console that has control.
    pub controller: Option<u64>,
    pub claim: Option<ControlClaim>,
}

impl ControlStatus {
    pub fn has_control(&self) -> bool {
        self.controller == Some(self.number)
    }
}

/// A console's pending request for control. It is granted unless the controller refuses it in time.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct ControlClaim {
    /// The number of the console that is asking.
    pub by: u64,
    pub seconds_left: u64,
}
