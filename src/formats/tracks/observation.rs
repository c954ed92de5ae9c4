//! The output of every decoder.

use super::{GeoFix, TimeBasis, UtcTime, VesselId};
use crate::geometry::Seconds;
use crate::vessel::VesselInfo;

/// One item of data from a track file or a live source, in a form that does not depend on the format.
#[derive(Debug, Clone, PartialEq)]
pub enum Observation {
    /// A new fix of own ship.
    Own(GeoFix),
    /// Own ship's last fix again, with more fields filled in.
    OwnAmended(GeoFix),
    /// Own ship has no fix until the next [`Observation::Own`].
    OwnFixLost,
    /// Own ship's MMSI. Any earlier reports with this MMSI were also own ship's.
    OwnMmsi(u32),
    /// Own ship's AIS report, received back over the air, with its MMSI. It must not become a contact.
    OwnEcho(u32, GeoFix),
    /// Another vessel's fix, as reported. A [`TrackAssociator`](super::TrackAssociator) assigns it to a track.
    Report(VesselId, GeoFix),
    /// Some or all of a vessel's static data.
    Info(VesselId, VesselInfo),
    /// The radar lost this target at this time, and may give its number to another target.
    Lost(VesselId, UtcTime),
    /// Later times have this `basis`, and `shift` must be added to all earlier times.
    ClockChanged { basis: TimeBasis, shift: Seconds },
}
