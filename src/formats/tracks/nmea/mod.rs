//! NMEA 0183 and AIS: bytes in, [`Observation`]s out. It does no I/O, so files and live sources share it.
//!
//! Its memory is bounded: one line, some unfinished messages, and nothing for each vessel.

mod ais;
mod clock;
mod fields;
mod fragments;
mod frame;
mod interpreter;
mod own;
mod radar;
pub mod write;

use std::collections::BTreeMap;

use interpreter::Interpreter;

use super::dates::Dates;
use super::lines::Lines;
use super::{Dialect, Observation, RejectCounts};

/// The standard allows 82 characters, but tag blocks and time stamps come on top.
pub const MAX_LINE_BYTES: usize = 1024;

/// What a decoder has met besides observations.
#[derive(Debug, Clone, Default)]
pub struct Statistics {
    /// Those whose checksum was right, or absent and not asked for.
    pub sentences: u64,
    pub tally: RejectCounts,
    /// Valid own positions by address, such as `GPRMC`, whether or not their source was followed.
    pub own_positions: BTreeMap<[u8; 5], u64>,
}

#[derive(Debug)]
pub struct Decoder {
    lines: Lines,
    interpreter: Interpreter,
}

impl Decoder {
    pub fn new(dialect: Dialect) -> Self {
        Self { lines: Lines::of_at_most(MAX_LINE_BYTES), interpreter: Interpreter::new(dialect) }
    }

    /// Takes the next bytes, which may begin and end anywhere.
    pub fn feed(&mut self, bytes: &[u8], mut observe: impl FnMut(Observation)) {
        self.lines.feed(bytes, |number, line| self.interpreter.line(number, line, &mut observe));
    }

    /// Reads a last line that has no end, as at the end of a datagram.
    pub fn flush(&mut self, mut observe: impl FnMut(Observation)) {
        self.lines.flush(|number, line| self.interpreter.line(number, line, &mut observe));
    }

    /// [`Self::flush`], and gives up unfinished messages, as at the end of a file or a connection.
    pub fn finish(&mut self, observe: impl FnMut(Observation)) {
        self.flush(observe);
        self.interpreter.abandon_fragments();
    }

    pub fn statistics(&self) -> &Statistics {
        &self.interpreter.statistics
    }

    /// Whether a receiver's dates have been moved on by 1024 weeks, to agree with another clock.
    pub fn has_rolled_over(&self) -> bool {
        self.interpreter.clock.has_rolled_over
    }

    pub(super) fn dates(&self) -> &Dates {
        &self.interpreter.dates
    }
}

/// Where a sentence seems to start in `line`.
pub(super) fn sentence_start(line: &[u8]) -> Option<usize> {
    memchr::memchr2_iter(b'$', b'!', line).find(|&start| frame::is_address(&line[start + 1..]))
}
