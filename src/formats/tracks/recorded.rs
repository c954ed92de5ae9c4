//! A recorded track, as a mission and its recording keep it.

use super::{GeoFix, UtcTime, VesselTrack};
use crate::geometry::{LatLon, Metres, MetresPerSecond};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RecordedFix {
    pub time: UtcTime,
    pub place: LatLon,
    pub true_course_deg: Option<f64>,
    pub speed: Option<MetresPerSecond>,
}

/// As much of a vessel as a mission uses.
#[derive(Debug, Clone, PartialEq)]
pub struct RecordedTrack {
    /// Her MMSI, radar number or name in the file.
    pub identity: String,
    pub name: String,
    pub length: Option<Metres>,
    /// In order of time, and never empty.
    pub fixes: Vec<RecordedFix>,
}

impl RecordedTrack {
    /// `None` if she has no fix that is wanted.
    pub fn of(vessel: &VesselTrack, is_wanted: impl Fn(&GeoFix) -> bool) -> Option<Self> {
        let fixes = Vec::from_iter(vessel.track.fixes().filter(is_wanted).map(|fix| RecordedFix {
            time: fix.time,
            place: fix.place,
            true_course_deg: fix.direction_deg(),
            speed: fix.speed,
        }));
        let (identity, name) = (vessel.id.to_string(), vessel.id.label(&vessel.info));
        (!fixes.is_empty()).then_some(Self { identity, name, length: vessel.info.length, fixes })
    }
}
