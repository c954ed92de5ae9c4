//! A recorded track, as a mission and its recording keep it.

use chrono::{DateTime, Utc};

use crate::geometry::{LatLon, Metres, MetresPerSecond};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RecordedFix {
    pub time: DateTime<Utc>,
    pub place: LatLon,
    pub true_course_deg: Option<f64>,
    pub speed: Option<MetresPerSecond>,
}

/// As much of a vessel as a mission uses.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RecordedTrack {
    pub name: Option<String>,
    pub length: Option<Metres>,
    /// In order of time, and never empty.
    pub fixes: Vec<RecordedFix>,
    /// What was amiss in the file.
    pub rejects: Vec<String>,
}
