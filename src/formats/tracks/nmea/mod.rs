//! Decodes NMEA 0183 and AIS, for files and live sources alike. [`mod@write`] encodes them.
//!
//! `framing` finds the sentences on a line and checks their checksums. `sentence` identifies each one's type, and
//! `interpreter` dispatches on that type. Memory is bounded: one line and some incomplete AIS messages are kept, and
//! nothing for each vessel.
//!
//! # Adding a sentence
//!
//! 1. In `sentence.rs`, add a variant to `SentenceType` and a row to `SentenceSpec::lookup`.
//! 2. In `interpreter.rs`, add its arm to `Interpreter::dispatch`. The compiler reports the missing arm.
//! 3. Read its fields in the file for its kind: `position.rs` for own ship's position, `own_ship.rs` for own ship's
//!    heading and motion, or `radar.rs` for radar targets.
//!
//! AIS message types and their fields are all in `ais.rs`.

mod ais;
mod clock;
mod fields;
mod fragments;
mod framing;
mod interpreter;
mod own_ship;
mod position;
mod radar;
mod sentence;
pub mod write;

pub(super) use framing::sentence_start;
use interpreter::Interpreter;

use super::decoder::{DecodeCounts, DecodeSummary, ObservationSink};
use super::lines::LineSplitter;
use super::{DecodeOptions, Decoder, TrackError};

/// The standard allows 82 characters in a sentence, but a line may also have tag blocks and time stamps.
pub const MAX_LINE_BYTES: usize = 1024;

/// The [`Decoder`] for NMEA 0183, including AIS.
#[derive(Debug)]
pub struct NmeaDecoder {
    lines: LineSplitter,
    interpreter: Interpreter,
}

impl NmeaDecoder {
    pub fn new(options: DecodeOptions) -> Self {
        Self { lines: LineSplitter::new(MAX_LINE_BYTES), interpreter: Interpreter::new(options) }
    }

    /// Reads a last line that has no line end.
    fn flush_line(&mut self, sink: &mut impl ObservationSink) {
        self.lines.flush(|number, line| self.interpreter.read_line(number, line, sink));
    }
}

impl Decoder for NmeaDecoder {
    fn decode(&mut self, bytes: &[u8], sink: &mut impl ObservationSink) {
        self.lines.feed(bytes, |number, line| self.interpreter.read_line(number, line, sink));
    }

    /// A datagram's last sentence may have no line end, but a serial-to-network server cuts its datagrams anywhere.
    /// The line is therefore complete only if the datagram ends with a checksum.
    fn end_datagram(&mut self, datagram: &[u8], sink: &mut impl ObservationSink) {
        if let [.., b'*', _, _] = datagram {
            self.flush_line(sink);
        }
    }

    fn finish(mut self, sink: &mut impl ObservationSink) -> Result<DecodeSummary, TrackError> {
        self.flush_line(sink);
        Ok(self.interpreter.finish())
    }

    fn counts(&self) -> &DecodeCounts {
        &self.interpreter.counts
    }
}
