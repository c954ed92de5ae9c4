//! Turns a moment of a track file into a mission, in which a simulated own ship takes station on the target.

use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use toml::Value;

use super::TrackReplay;
use super::vessel::ReplayVessel;
use crate::autonomy::tracking::CONTACT_LOST_AFTER;
use crate::formats::tracks::{GeoFix, UtcTime, rough_distance};
use crate::geometry::{Angle, LatLon, Metres, Pose, Seconds};
use crate::mission::{FileExtracts, MAX_CONTACTS, MAX_TRAFFIC_FIXES, Mission, MissionSource, TrackExtract};
use crate::tick::Tick;
use crate::vessel::{ContactId, FixState};

/// The mission, and so its recording, holds the tracks for this long after the take-over.
const MAX_DURATION: Seconds = 6.0 * 3600.0;
/// The mission holds the traffic within this distance of the target's starting position.
const TRAFFIC_RADIUS: Metres = 100_000.0;
const MIN_STATION_RANGE: Metres = 300.0;
/// The ranges from the target at which own ship may start, in order of preference.
const START_RANGES: [Metres; 3] = [1500.0, 900.0, 3000.0];
/// The angles from the target's stern at which own ship may start, in order of preference.
const START_ANGLES_DEG: [f64; 7] = [0.0, 45.0, -45.0, 90.0, -90.0, 135.0, -135.0];
/// Own ship starts at least this far from other vessels and from the shore.
const START_CLEARANCE: Metres = 250.0;

impl TrackReplay {
    /// Makes the mission that starts at `tick`. An error is shown to the operator, who stays in the replay.
    pub fn takeover_mission(&self, tick: Tick) -> anyhow::Result<Mission> {
        let index =
            self.target.context("Choose a target first: u asks for a name, and Enter takes the nearest")?;
        let target = &self.vessels[index];
        let time = self.start.after(tick.time());
        let frame = &self.scene.frame;
        ensure!(!target.is_lost_at(time), "{} has no recent position at this moment", target.info.name);
        ensure!(
            target.last_report_time() > time,
            "{} is not heard again after this moment",
            target.info.name
        );
        let centre =
            target.recorded.track.fixes_back_from(time).next().context("The target has no position")?.place;

        let is_in_period =
            |fix: &GeoFix| (-CONTACT_LOST_AFTER..=MAX_DURATION).contains(&fix.time.since(time));
        let is_near = |fix: &GeoFix| is_in_period(fix) && rough_distance(fix.place, centre) < TRAFFIC_RADIUS;
        let target_track = target.recorded.copy_for_mission(is_in_period).map(Arc::new);
        let others = self.vessels.iter().filter(|ship| ship.recorded.id != target.recorded.id);
        let traffic =
            Vec::from_iter(others.filter_map(|ship| ship.recorded.copy_for_mission(is_near).map(Arc::new)));
        let fixes: usize = traffic.iter().map(|track| track.track.fixes().len()).sum();
        ensure!(
            traffic.len() <= MAX_CONTACTS && fixes <= MAX_TRAFFIC_FIXES,
            "There is too much traffic to simulate; replay with --area or --until"
        );
        let has_traffic = !traffic.is_empty();
        let tracks = [("target.track", Vec::from_iter(target_track)), ("traffic", traffic)];
        let tracks = tracks.map(|(key, tracks)| (key.into(), TrackExtract { tracks, warnings: Vec::new() }));
        let extracts = FileExtracts { chart: self.scene.chart.clone(), tracks: tracks.into(), origin: None };

        let mut first_error = None;
        for start in self.start_poses(target, time, tick.time()) {
            let mut text = self.mission_text(
                target,
                time,
                frame.unproject(start.position),
                frame.true_degrees(start.position, start.heading),
            );
            if has_traffic {
                text += &format!("traffic = {{ file = {} }}\n", Value::from(absolute_path(&self.path)));
            }
            let source = MissionSource {
                path: self.path.clone(),
                text,
                overrides: Vec::new(),
                seed: 1,
                extracts: extracts.clone(),
            };
            match source.load() {
                Ok(mission) => return Ok(mission),
                Err(error) => {
                    first_error.get_or_insert(error.problem);
                }
            }
        }
        bail!(
            "Cannot take over here: {}",
            first_error.unwrap_or("there is no open water near the target".into())
        )
    }

    /// The starting poses to try: own ship's recorded pose if there is one, then clear places round the target's stern.
    fn start_poses(&self, target: &ReplayVessel, time: UtcTime, now: Seconds) -> Vec<Pose> {
        let motion_of = |ship: &ReplayVessel| {
            Some(ship.contact(ContactId::Target, time, self.start, &self.scene.frame)?.motion.at(now))
        };
        let reference = self.reference_at(now);
        let own = (self.own.is_some() && reference.fix == FixState::Good).then(|| reference.state.pose());
        let present =
            Vec::from_iter(self.vessels.iter().filter(|ship| !ship.is_lost_at(time)).filter_map(motion_of));
        let astern = motion_of(target).into_iter().flat_map(|target| {
            START_RANGES.into_iter().flat_map(move |range| {
                START_ANGLES_DEG.map(|degrees| {
                    let heading = target.course + Angle::from_degrees(degrees);
                    Pose { position: target.position - heading.unit() * range, heading }
                })
            })
        });
        let has_room = |start: &Pose| {
            present.iter().all(|other| other.position.distance(start.position) > START_CLEARANCE)
                && self
                    .scene
                    .chart
                    .as_ref()
                    .is_none_or(|chart| chart.distance_to_edge(start.position) > START_CLEARANCE)
        };
        own.into_iter().chain(astern.filter(has_room)).collect()
    }

    /// The mission as TOML, without the traffic.
    fn mission_text(
        &self,
        target: &ReplayVessel,
        time: UtcTime,
        LatLon { lat, lon }: LatLon,
        heading_deg: f64,
    ) -> String {
        let name = Value::from(format!("Following {}", target.info.name));
        let file = Value::from(absolute_path(&self.path));
        let identity = Value::from(target.recorded.id.to_string());
        let start = time.to_datetime().format("%Y-%m-%dT%H:%M:%S%.3fZ");
        let range = MIN_STATION_RANGE.max(1.5 * target.recorded.info.length.unwrap_or(0.0));
        let chart = self
            .chart_path
            .iter()
            .map(|path| format!("chart = {{ file = {} }}\n", Value::from(absolute_path(path))));
        format!(
            "name = {name}\nstart_time = {start}\n{}\
             own = {{ model = \"boat\", position = {{ lat = {lat}, lon = {lon} }}, heading_deg = {heading_deg} }}\n\
             target = {{ track = {{ file = {file}, name = {identity} }} }}\n\
             station = {{ range_m = {range}, bearing_deg = 180 }}\n",
            String::from_iter(chart)
        )
    }
}

/// A mission's paths are relative to its own folder, but the user gave `path` relative to the working directory.
fn absolute_path(path: &str) -> String {
    std::path::absolute(path).map_or(path.into(), |path| path.display().to_string())
}
