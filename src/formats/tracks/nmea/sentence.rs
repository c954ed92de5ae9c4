//! The table of NMEA sentences that are read.

use super::fields::Fields;
use super::framing::FramedSentence;
use crate::formats::tracks::RejectReason;

/// A type of sentence that is read. `Interpreter::dispatch` handles each one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SentenceType {
    /// Own ship's position, course, speed, time and date.
    Rmc,
    /// Own ship's position, time and fix quality.
    Gga,
    /// Own ship's position and time.
    Gll,
    /// Own ship's course and speed over the ground.
    Vtg,
    /// Own ship's true heading.
    Hdt,
    /// Own ship's compass heading, deviation and variation.
    Hdg,
    /// Own ship's rate of turn.
    Rot,
    /// The date and time.
    Zda,
    /// An AIS message received from another station.
    Vdm,
    /// An AIS message from own ship's transponder.
    Vdo,
    /// A radar target, by range and bearing.
    Ttm,
    /// A radar target, by latitude and longitude.
    Tll,
}

/// A sentence type and the number of fields that it must have, not counting the address.
struct SentenceSpec {
    kind: SentenceType,
    /// The minimum for a sentence with a checksum: the fields that the decoder needs.
    min_fields: usize,
    /// The minimum for a sentence without a checksum: enough fields to show that it was not cut short.
    min_fields_unchecked: usize,
}

impl SentenceSpec {
    fn lookup(name: &[u8; 3]) -> Option<Self> {
        use SentenceType::*;
        Some(match name {
            b"RMC" => Self { kind: Rmc, min_fields: 9, min_fields_unchecked: 11 },
            b"GGA" => Self { kind: Gga, min_fields: 6, min_fields_unchecked: 14 },
            b"GLL" => Self { kind: Gll, min_fields: 4, min_fields_unchecked: 6 },
            b"VTG" => Self { kind: Vtg, min_fields: 4, min_fields_unchecked: 8 },
            b"HDT" => Self { kind: Hdt, min_fields: 1, min_fields_unchecked: 2 },
            b"HDG" => Self { kind: Hdg, min_fields: 1, min_fields_unchecked: 5 },
            b"ROT" => Self { kind: Rot, min_fields: 1, min_fields_unchecked: 2 },
            b"ZDA" => Self { kind: Zda, min_fields: 1, min_fields_unchecked: 6 },
            b"VDM" => Self { kind: Vdm, min_fields: 5, min_fields_unchecked: 6 },
            b"VDO" => Self { kind: Vdo, min_fields: 5, min_fields_unchecked: 6 },
            b"TTM" => Self { kind: Ttm, min_fields: 10, min_fields_unchecked: 13 },
            b"TLL" => Self { kind: Tll, min_fields: 5, min_fields_unchecked: 9 },
            _ => return None,
        })
    }
}

/// A sentence of a known type that has enough fields.
pub struct Sentence<'a> {
    /// The talker and the sentence's name in upper case, such as `GPRMC`.
    pub address: [u8; 5],
    pub kind: SentenceType,
    pub fields: Fields<'a>,
}

impl<'a> Sentence<'a> {
    pub fn parse(framed: &FramedSentence<'a>) -> Result<Self, RejectReason> {
        let address = match *framed.body.as_bytes() {
            // A proprietary sentence starts with P, and may only look like a standard one, as PGRMC does.
            [a, b, c, d, e, b',', ..] if a != b'P' => [a, b, c, d, e].map(|byte| byte.to_ascii_uppercase()),
            _ => return Err(RejectReason::UnsupportedType),
        };
        let [_, _, name @ ..] = address;
        let spec = SentenceSpec::lookup(&name).ok_or(RejectReason::UnsupportedType)?;
        let fields = Fields::split(framed.body);
        let min_fields = if framed.has_checksum { spec.min_fields } else { spec.min_fields_unchecked };
        if fields.count < min_fields {
            return Err(RejectReason::CutShort);
        }
        Ok(Self { address, kind: spec.kind, fields })
    }

    /// The two letters that identify the sending device, such as `GP`.
    pub fn talker(&self) -> [u8; 2] {
        [self.address[0], self.address[1]]
    }
}
