//! The message that stores a mission's source. The mission's chart is stored in the scene message.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::DecodeError;
use super::vessel::StoredTrackInfo;
use crate::formats::tracks::{GeoFix, UtcTime, VesselId, VesselTrack};
use crate::geometry::LatLon;
use crate::mission::{FileExtracts, MissionSource, TrackExtract};
use crate::vessel::NavStatus;
use crate::view::VoyageScene;

/// The input from which the mission was loaded.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Mission")]
pub struct MissionMessage {
    /// The time at which the run began.
    pub started: DateTime<Utc>,
    /// The path of the mission file, or the name of a bundled mission.
    source: String,
    /// The text of the mission file.
    toml: String,
    /// The argument of each `--set`.
    overrides: Vec<String>,
    seed: u64,
    /// The data that was read from track files, by the mission key that names each file.
    tracks: BTreeMap<String, StoredExtract>,
}

/// The data that was read from one track file.
#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredExtract {
    vessels: Vec<StoredTrack>,
    /// The problems that were found in the file.
    faults: Vec<String>,
}

/// The track of one vessel.
#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredTrack {
    identity: String,
    #[serde(flatten)]
    info: StoredTrackInfo,
    fixes: Vec<StoredFix>,
    /// The true heading at each fix, in degrees. Absent if no fix has one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    headings_deg: Vec<Option<f64>>,
    /// The navigational status at each fix. Absent if no fix has one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    statuses: Vec<Option<NavStatus>>,
}

/// Unix time in seconds, latitude, longitude, true course in degrees and speed in m/s.
#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredFix(f64, f64, f64, Option<f64>, Option<f64>);

impl MissionMessage {
    pub fn new(source: &MissionSource, started: DateTime<Utc>) -> Self {
        let extracts = source.extracts.tracks.iter();
        Self {
            started,
            source: source.path.clone(),
            toml: source.text.clone(),
            overrides: source.overrides.iter().map(ToString::to_string).collect(),
            seed: source.seed,
            tracks: extracts.map(|(key, extract)| (key.clone(), StoredExtract::new(extract))).collect(),
        }
    }

    /// `sea` gives the chart and the origin, which are stored in the scene.
    pub fn into_source(self, sea: Option<&VoyageScene>) -> Result<MissionSource, DecodeError> {
        let tracks = self.tracks.into_iter().map(|(key, extract)| Ok((key, extract.decode()?)));
        Ok(MissionSource {
            path: self.source,
            text: self.toml,
            overrides: self.overrides.iter().map(|text| text.parse()).collect::<Result<_, _>>()?,
            seed: self.seed,
            extracts: FileExtracts {
                chart: sea.and_then(|sea| sea.chart.clone()),
                tracks: tracks.collect::<Result<_, DecodeError>>()?,
                origin: sea.map(|sea| sea.frame.origin()),
            },
        })
    }
}

impl StoredExtract {
    fn new(extract: &TrackExtract) -> Self {
        let vessels = extract.tracks.iter().map(|track| StoredTrack::new(track)).collect();
        Self { vessels, faults: extract.warnings.clone() }
    }

    fn decode(self) -> Result<TrackExtract, DecodeError> {
        let tracks = self.vessels.into_iter().map(|track| track.decode().map(Arc::new));
        Ok(TrackExtract { tracks: tracks.collect::<Result<_, _>>()?, warnings: self.faults })
    }
}

impl StoredTrack {
    fn new(VesselTrack { id, info, track, .. }: &VesselTrack) -> Self {
        let fixes = track.fixes().map(|fix| {
            StoredFix(
                fix.time.since(UtcTime::ZERO),
                fix.place.lat,
                fix.place.lon,
                fix.direction_deg(),
                fix.speed,
            )
        });
        Self {
            identity: id.to_string(),
            info: info.into(),
            fixes: fixes.collect(),
            headings_deg: unless_all_unknown(track.fixes().map(|fix| fix.true_heading_deg)),
            statuses: unless_all_unknown(track.fixes().map(|fix| fix.status)),
        }
    }

    fn decode(self) -> Result<VesselTrack, DecodeError> {
        if self.fixes.is_empty() || !self.fixes.is_sorted_by_key(|&StoredFix(time, ..)| time) {
            return Err("a track is empty, or its fixes are not in order of time");
        }
        let fixes = self.fixes.into_iter().enumerate().map(
            |(index, StoredFix(time, lat, lon, true_course_deg, speed))| GeoFix {
                true_course_deg,
                speed,
                true_heading_deg: self.headings_deg.get(index).copied().flatten(),
                status: self.statuses.get(index).copied().flatten(),
                ..GeoFix::position_only(UtcTime::ZERO.after(time), LatLon { lat, lon })
            },
        );
        Ok(VesselTrack {
            id: VesselId::Name(self.identity.into()),
            info: self.info.into(),
            track: fixes.collect(),
            loss_times: Vec::new(),
        })
    }
}

fn unless_all_unknown<T>(values: impl Iterator<Item = Option<T>> + Clone) -> Vec<Option<T>> {
    if values.clone().any(|value| value.is_some()) { values.collect() } else { Vec::new() }
}
