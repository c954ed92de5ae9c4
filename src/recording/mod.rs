//! Recordings: writing them as a mission runs, reading any moment of them, and exporting them.
//!
//! `docs/recordings.md` describes the file. `format` defines the messages, `codec` makes them from snapshots, and
//! `container` stores them in an MCAP file. A server sends the same messages to its attached consoles.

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

pub use codec::{MessageDecoder, MessageEncoder, StreamMessage};
pub use container::{ensure_not_recording, is_mcap_file};
pub use format::step::{EngineDecision, EngineStep, PlanSummary};
pub use reader::{RecordedSource, Recording, RecordingCursor};
pub use recorder::Recorder;

use crate::mission::MissionError;
use crate::tick::Tick;
use crate::view::{LogEntry, SessionCommand, Snapshot};

/// The version of the file format. Increase it for any change that would make an older release misread a file.
pub const FORMAT_VERSION: u32 = 1;

/// One item that a running mission sends to its output files. Items are sent in the order in which they happened.
#[derive(Debug)]
pub enum OutputRecord {
    Log(Arc<LogEntry>),
    Command(Tick, SessionCommand),
    /// The text of an operator's directive that was carried out.
    Directive(Tick, String),
    Step(EngineStep),
    /// A snapshot, sent twice each mission second and at the end.
    State(Box<Snapshot>),
}

/// Why a recording cannot be read. The caller adds the file's name to the message.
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
