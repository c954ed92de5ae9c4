//! What a mission was made from. Its chart is in the scene.

use std::collections::BTreeMap;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Fault;
use crate::chart::Chart;
use crate::geometry::LatLon;
use crate::mission::{Dossier, Extracts};
use crate::traffic::{RecordedFix, RecordedTrack};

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
    tracks: BTreeMap<String, Track>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Track {
    name: Option<String>,
    length_m: Option<f64>,
    fixes: Vec<Fix>,
    rejects: Vec<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
struct Fix {
    time: DateTime<Utc>,
    lat: f64,
    lon: f64,
    course_deg: Option<f64>,
    speed_mps: Option<f64>,
}

impl Mission {
    pub fn new(dossier: &Dossier, started: DateTime<Utc>) -> Self {
        Self {
            started,
            source: dossier.source.clone(),
            toml: dossier.text.clone(),
            overrides: dossier.overrides.iter().map(ToString::to_string).collect(),
            seed: dossier.seed,
            tracks: dossier
                .extracts
                .tracks
                .iter()
                .map(|(key, track)| (key.clone(), Track::new(track)))
                .collect(),
        }
    }

    pub fn dossier(self, chart: Option<Arc<Chart>>) -> Result<Dossier, Fault> {
        let tracks = self.tracks.into_iter().map(|(key, track)| Ok((key, Arc::new(track.recorded()?))));
        Ok(Dossier {
            source: self.source,
            text: self.toml,
            overrides: self.overrides.iter().map(|text| text.parse()).collect::<Result<_, _>>()?,
            seed: self.seed,
            extracts: Extracts { chart, tracks: tracks.collect::<Result<_, Fault>>()? },
        })
    }
}

impl Track {
    fn new(track: &RecordedTrack) -> Self {
        let fixes = track.fixes.iter().map(|fix| Fix {
            time: fix.time,
            lat: fix.place.lat,
            lon: fix.place.lon,
            course_deg: fix.true_course_deg,
            speed_mps: fix.speed,
        });
        Self {
            name: track.name.clone(),
            length_m: track.length,
            fixes: fixes.collect(),
            rejects: track.rejects.clone(),
        }
    }

    fn recorded(self) -> Result<RecordedTrack, Fault> {
        if self.fixes.is_empty() || !self.fixes.is_sorted_by_key(|fix| fix.time) {
            return Err("a track has no fixes in order of time");
        }
        let fixes = self.fixes.into_iter().map(|Fix { time, lat, lon, course_deg, speed_mps }| RecordedFix {
            time,
            place: LatLon { lat, lon },
            true_course_deg: course_deg,
            speed: speed_mps,
        });
        Ok(RecordedTrack {
            name: self.name,
            length: self.length_m,
            fixes: fixes.collect(),
            rejects: self.rejects,
        })
    }
}
