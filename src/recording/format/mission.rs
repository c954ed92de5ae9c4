//! What a mission was made from. Its chart is in the scene.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Flaw;
use super::vessel::StoredInfo;
use crate::formats::tracks::{GeoFix, UtcTime, VesselId, VesselTrack};
use crate::geometry::LatLon;
use crate::mission::{self, Extracts, MissionSource};
use crate::vessel::VesselInfo;
use crate::view::Scene;

/// The mission as it was given.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Mission {
    /// When the run began.
    pub started: DateTime<Utc>,
    /// The path or bundled name.
    source: String,
    toml: String,
    /// Each `--set`.
    overrides: Vec<String>,
    seed: u64,
    /// What was read from track files, by the key that names each.
    tracks: BTreeMap<String, Extract>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Extract {
    vessels: Vec<Track>,
    faults: Vec<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Track {
    identity: String,
    #[serde(flatten)]
    info: StoredInfo,
    length_m: Option<f64>,
    fixes: Vec<Fix>,
}

/// Unix time in seconds, latitude, longitude, true course in degrees and speed in m/s.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Fix(f64, f64, f64, Option<f64>, Option<f64>);

impl Mission {
    pub fn new(dossier: &MissionSource, started: DateTime<Utc>) -> Self {
        let extract = |mission::Extract { tracks, faults }: &_| Extract {
            vessels: tracks.iter().map(|track| Track::new(track)).collect(),
            faults: faults.clone(),
        };
        Self {
            started,
            source: dossier.path.clone(),
            toml: dossier.text.clone(),
            overrides: dossier.overrides.iter().map(ToString::to_string).collect(),
            seed: dossier.seed,
            tracks: dossier
                .extracts
                .tracks
                .iter()
                .map(|(key, tracks)| (key.clone(), extract(tracks)))
                .collect(),
        }
    }

    pub fn dossier(self, sea: Option<&Scene>) -> Result<MissionSource, Flaw> {
        let tracks = self.tracks.into_iter().map(|(key, Extract { vessels, faults })| {
            let tracks = vessels.into_iter().map(|track| track.recorded().map(Arc::new));
            Ok((key, mission::Extract { tracks: tracks.collect::<Result<_, _>>()?, faults }))
        });
        Ok(MissionSource {
            path: self.source,
            text: self.toml,
            overrides: self.overrides.iter().map(|text| text.parse()).collect::<Result<_, _>>()?,
            seed: self.seed,
            extracts: Extracts {
                chart: sea.and_then(|sea| sea.chart.clone()),
                tracks: tracks.collect::<Result<_, Flaw>>()?,
                origin: sea.map(|sea| sea.frame.origin()),
            },
        })
    }
}

impl Track {
    fn new(VesselTrack { id, info, track, .. }: &VesselTrack) -> Self {
        let fixes = track.fixes().map(|fix| {
            Fix(fix.time.since(UtcTime::ZERO), fix.place.lat, fix.place.lon, fix.direction_deg(), fix.speed)
        });
        Self { identity: id.to_string(), info: info.into(), length_m: info.length, fixes: fixes.collect() }
    }

    fn recorded(self) -> Result<VesselTrack, Flaw> {
        if self.fixes.is_empty() || !self.fixes.is_sorted_by_key(|fix| fix.0) {
            return Err("a track has no fixes in order of time");
        }
        let fixes = self.fixes.into_iter().map(|Fix(time, lat, lon, true_course_deg, speed)| GeoFix {
            true_course_deg,
            speed,
            ..GeoFix::bare(UtcTime::ZERO.after(time), LatLon { lat, lon })
        });
        Ok(VesselTrack {
            id: VesselId::Name(self.identity.into()),
            info: VesselInfo { length: self.length_m, ..self.info.into() },
            track: fixes.collect(),
            losses: Vec::new(),
        })
    }
}
