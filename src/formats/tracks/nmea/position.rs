//! Reads the status of each sentence that gives own ship's position, and says where its fields are.
//!
//! With `must_be_measured`, a dead-reckoned, manual or simulated position is not valid.

use super::fields::Fields;
use crate::formats::tracks::RejectReason;

/// The status of one position sentence, and the numbers of its fields.
pub struct PositionFields {
    /// Whether the receiver says that it has a fix.
    pub is_valid: bool,
    /// The first of the four fields of latitude and longitude.
    pub place: usize,
    pub time: usize,
}

pub fn rmc(fields: &Fields, must_be_measured: bool) -> PositionFields {
    let is_valid = is_valid_status(fields.letter(2), fields.letter(12), must_be_measured);
    PositionFields { is_valid, place: 3, time: 1 }
}

pub fn gga(fields: &Fields, must_be_measured: bool) -> Result<PositionFields, RejectReason> {
    let is_valid = match fields.integer(6)? {
        None | Some(0) => false,
        // These qualities are dead reckoning, manual input and simulation.
        Some(6..=8) => !must_be_measured,
        Some(_) => true,
    };
    Ok(PositionFields { is_valid, place: 2, time: 1 })
}

pub fn gll(fields: &Fields, must_be_measured: bool) -> PositionFields {
    // The oldest form of GLL has no status field.
    let is_valid = fields.count < 6 || is_valid_status(fields.letter(6), fields.letter(7), must_be_measured);
    PositionFields { is_valid, place: 1, time: 5 }
}

fn is_valid_status(status: Option<char>, mode: Option<char>, must_be_measured: bool) -> bool {
    let is_valid_mode = match mode {
        Some('N') => false,
        // These modes are dead reckoning, manual input and simulation.
        Some('E' | 'M' | 'S') => !must_be_measured,
        _ => true,
    };
    status == Some('A') && is_valid_mode
}
