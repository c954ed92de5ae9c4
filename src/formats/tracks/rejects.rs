//! Counts the lines that gave no observation, by reason.

use std::collections::BTreeMap;

/// The reason why a line gave no observation.
///
/// The order matters: the variants before `IncompleteMessage` are faults, and the rest are valid lines that are
/// skipped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum RejectReason {
    #[error("line too long")]
    TooLong,
    #[error("no NMEA sentence")]
    NoSentence,
    #[error("wrong checksum")]
    WrongChecksum,
    #[error("no checksum")]
    NoChecksum,
    #[error("cut short")]
    CutShort,
    #[error("unreadable field")]
    BadField,
    #[error("unreadable position")]
    BadPosition,
    #[error("unreadable time")]
    BadTime,
    #[error("unreadable MMSI or name")]
    BadIdentity,
    #[error("unreadable AIS message")]
    BadMessage,
    #[error("broken XML")]
    BadXml,

    #[error("part of an AIS message that was never whole")]
    IncompleteMessage,
    #[error("position not available")]
    NoPosition,
    #[error("own ship has no fix")]
    NoFix,
    #[error("own position from a second source, or late")]
    SecondSource,
    #[error("radar target without own position or heading")]
    NoReference,
    #[error("not from a ship")]
    NotAShip,
    #[error("title, heading or deck row")]
    NotARecord,
    #[error("sentence or message of another kind")]
    UnsupportedType,
}

impl RejectReason {
    /// Whether the line is damaged, as opposed to valid but not used.
    pub fn is_fault(self) -> bool {
        self < Self::IncompleteMessage
    }
}

/// The number of lines that had one [`RejectReason`], and the line number of the first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RejectCount {
    pub reason: RejectReason,
    pub lines: u64,
    pub first_line: u64,
}

/// The rejected and skipped lines of a file or a connection, by reason.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RejectCounts(BTreeMap<RejectReason, RejectCount>);

impl RejectCounts {
    pub(super) fn add(&mut self, reason: RejectReason, line: u64) {
        self.add_many(reason, line, 1);
    }

    pub(super) fn add_many(&mut self, reason: RejectReason, first_line: u64, lines: u64) {
        let count = self.0.entry(reason).or_insert(RejectCount { reason, lines: 0, first_line });
        count.lines += lines;
        count.first_line = count.first_line.min(first_line);
    }

    /// The counts of damaged lines.
    pub fn rejected(&self) -> impl Iterator<Item = RejectCount> {
        self.0.values().copied().filter(|count| count.reason.is_fault())
    }

    /// The counts of valid lines that were not used.
    pub fn skipped(&self) -> impl Iterator<Item = RejectCount> {
        self.0.values().copied().filter(|count| !count.reason.is_fault())
    }
}
