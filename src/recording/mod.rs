//! Recordings: writing them as a mission runs, reading any moment of them, and exporting them.
//!
//! `docs/recordings.md` describes the file. The messages in [`format`] are also what a server sends to its consoles.

mod channel;
mod codec;
mod container;
pub mod export;
mod format;
mod reader;
mod recorder;
#[cfg(test)]
mod tests;

use std::io;
use std::sync::Arc;

pub use codec::{MessageDecoder, MessageEncoder, Piece};
pub use container::{has_magic, protect};
pub use format::step::{Decision, EngineStep, PlanSummary};
pub use reader::{Recording, RecordingCursor};
pub use recorder::Recorder;

use crate::mission::MissionError;
use crate::tick::Tick;
use crate::view::{Command, LogEntry, Snapshot};

/// It goes up when a release that does not know of a change would misread a file.
pub const FORMAT_VERSION: u32 = 1;

/// What a running mission hands to its files, in the order in which it happened.
#[derive(Debug)]
pub enum Record {
    Log(Arc<LogEntry>),
    Command(Tick, Command),
    /// An operator's, which was carried out.
    Directive(Tick, String),
    Step(EngineStep),
    /// Twice a second, and at the end.
    State(Box<Snapshot>),
}

/// What is wrong with a recording. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub enum RecordingError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is not a recording: it does not begin as an MCAP file does")]
    NotMcap,
    #[error("it is an MCAP file, but not a consort recording; its writer is \"{0}\"")]
    Foreign(String),
    #[error(
        "its format is version {0}, and this consort reads up to version {FORMAT_VERSION}; use a newer consort"
    )]
    Newer(u32),
    #[error("it is incomplete: it was cut off before the mission's first moment")]
    CutAtStart,
    #[error("its mission cannot be read")]
    Mission(#[from] MissionError),
    #[error("it is damaged at byte {at}: {cause}")]
    Damaged { at: u64, cause: String },
}

impl RecordingError {
    fn damaged(at: u64, cause: impl ToString) -> Self {
        Self::Damaged { at, cause: cause.to_string() }
    }
}

type Result<T> = std::result::Result<T, RecordingError>;
