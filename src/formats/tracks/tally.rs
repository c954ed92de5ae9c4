//! The lines that gave nothing, by reason.

use std::collections::BTreeMap;

/// Why a line gave nothing. The faults come first.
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
    LoneFragment,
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
    OtherKind,
}

impl RejectReason {
    /// Whether the line is damaged, rather than sound but of no use.
    pub fn is_fault(self) -> bool {
        self < Self::LoneFragment
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub reason: RejectReason,
    pub lines: u64,
    pub first_line: u64,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct RejectCounts(BTreeMap<RejectReason, Count>);

impl RejectCounts {
    pub(super) fn add(&mut self, reason: RejectReason, line: u64) {
        self.add_many(reason, line, 1);
    }

    pub(super) fn add_many(&mut self, reason: RejectReason, first_line: u64, lines: u64) {
        let count = self.0.entry(reason).or_insert(Count { reason, lines: 0, first_line });
        count.lines += lines;
        count.first_line = count.first_line.min(first_line);
    }

    /// The damaged lines.
    pub fn rejected(&self) -> impl Iterator<Item = Count> {
        self.0.values().copied().filter(|count| count.reason.is_fault())
    }

    /// The sound lines that were of no use.
    pub fn skipped(&self) -> impl Iterator<Item = Count> {
        self.0.values().copied().filter(|count| !count.reason.is_fault())
    }
}
