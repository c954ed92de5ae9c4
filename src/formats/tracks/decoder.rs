//! The interface between a track format and the code that reads a file or a live link.

use std::collections::BTreeMap;

use super::dates::DateParser;
use super::{Observation, RejectCounts, TrackError, VesselId};

/// Turns the bytes of one file or one connection into [`Observation`]s.
///
/// A decoder does no I/O, and gives the same observations wherever the bytes are cut. It counts a bad record and
/// goes on. Its memory is bounded, except for what it declares in [`DecodeCounts::buffered_positions`].
pub trait Decoder {
    /// Decodes the next bytes. An incomplete record at their end is kept for the next call.
    fn decode(&mut self, bytes: &[u8], sink: &mut impl ObservationSink);

    /// Marks the end of a UDP datagram, all of which has been passed to [`Self::decode`]. Override this if the
    /// end of a datagram can also end a record.
    fn end_datagram(&mut self, _datagram: &[u8], _sink: &mut impl ObservationSink) {}

    /// Decodes what is left at the end of a file. It fails only if the file as a whole cannot be used.
    fn finish(self, sink: &mut impl ObservationSink) -> Result<DecodeSummary, TrackError>;

    /// The counts so far.
    fn counts(&self) -> &DecodeCounts;
}

/// Receives the observations of a [`Decoder`].
pub trait ObservationSink {
    fn observe(&mut self, observation: Observation);

    /// Whether the sink has a use for this vessel's [`Observation::Info`]. A format that repeats the static data
    /// in every record should ask first, because parsing it each time makes a large file slow to read.
    fn needs_info(&self, _id: &VesselId) -> bool {
        true
    }
}

impl ObservationSink for Vec<Observation> {
    fn observe(&mut self, observation: Observation) {
        self.push(observation);
    }
}

/// The running counts of a [`Decoder`].
#[derive(Debug, Clone, Default)]
pub struct DecodeCounts {
    /// The valid records: CSV rows that were read, or NMEA sentences that passed the checksum test.
    pub records: u64,
    pub rejects: RejectCounts,
    /// Own ship's valid positions by NMEA address, such as `GPRMC`, including sources that were not followed.
    pub own_positions: BTreeMap<[u8; 5], u64>,
    /// The positions that the decoder holds until [`Decoder::finish`]. They count against a file's limit of fixes.
    pub buffered_positions: usize,
}

/// What a [`Decoder`] has learnt about a whole file.
#[derive(Debug, Default)]
pub struct DecodeSummary {
    pub counts: DecodeCounts,
    pub warnings: Vec<String>,
    /// The order of day and month that was found or guessed. After a wrong guess the file is read again.
    pub dates: DateParser,
}
