//! What a reader or a live source has to tell.

use super::{GeoFix, TimeBasis, UtcTime, VesselId};
use crate::geometry::Seconds;
use crate::vessel::VesselInfo;

#[derive(Debug, Clone, PartialEq)]
pub enum Observation {
    Own(GeoFix),
    /// The last fix of own ship again, with more known of it.
    OwnAmended(GeoFix),
    /// There is no fix until the next [`Observation::Own`].
    OwnFixLost,
    /// Own ship's MMSI. A contact that has had it is she.
    OwnMmsi(u32),
    /// Own ship's AIS report, heard back from the air. She is no contact.
    OwnEcho(u32, GeoFix),
    /// As it was reported. A [`Sieve`](super::sieve::Sieve) tells whether it belongs with those before it.
    Report(VesselId, GeoFix),
    Info(VesselId, VesselInfo),
    /// The radar has lost a target, and may give her number to another.
    Lost(VesselId, UtcTime),
    /// Times rest on `basis` from now on, and all that came before were `shift` too early.
    Clock {
        basis: TimeBasis,
        shift: Seconds,
    },
}
