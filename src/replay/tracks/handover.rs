//! A moment of a track file as a mission: a simulated own ship that takes station on the target, among the traffic.

use std::sync::Arc;

use anyhow::{Context, bail, ensure};
use toml::Value;

use super::TrackReplay;
use super::ship::Ship;
use crate::autonomy::tracking::LOST_AFTER;
use crate::formats::tracks::{GeoFix, UtcTime, rough_distance};
use crate::geometry::{Angle, LatLon, Metres, Pose, Seconds};
use crate::mission::{Extract, Extracts, MAX_CONTACTS, MAX_TRAFFIC_FIXES, Mission, MissionSource};
use crate::tick::Tick;
use crate::vessel::{ContactId, FixState};

/// The mission, and so its recording, holds the traffic for this long and this far from the target's start.
const LONGEST: Seconds = 6.0 * 3600.0;
const TRAFFIC_WITHIN: Metres = 100_000.0;
const LEAST_STATION_RANGE: Metres = 300.0;
/// Where own ship is tried if the file has none: so far off, and so many degrees from the target's stern.
const STARTS: ([Metres; 3], [f64; 7]) =
    ([1500.0, 900.0, 3000.0], [0.0, 45.0, -45.0, 90.0, -90.0, 135.0, -135.0]);
const ROOM_TO_START: Metres = 250.0;

impl TrackReplay {
    /// The error is for the operator, who stays in the replay.
    pub fn mission(&self, tick: Tick) -> anyhow::Result<Mission> {
        let target = &self.ships[self
            .target
            .context("Choose a target first: u asks for her name, and Enter takes the nearest")?];
        let (time, frame) = (self.start.after(tick.time()), &self.scene.frame);
        ensure!(!target.is_lost_at(time), "{} is not being heard at this moment", target.info.name);
        ensure!(target.last_heard() > time, "{} is not heard again after this moment", target.info.name);
        let centre = target.vessel.track.back_from(time).next().context("The target has no position")?.place;

        let is_wanted = |fix: &GeoFix| (-LOST_AFTER..=LONGEST).contains(&fix.time.since(time));
        let is_near = |fix: &GeoFix| is_wanted(fix) && rough_distance(fix.place, centre) < TRAFFIC_WITHIN;
        let followed = target.vessel.extract(is_wanted).map(Arc::new);
        let others = self.ships.iter().filter(|ship| ship.vessel.id != target.vessel.id);
        let traffic = Vec::from_iter(others.filter_map(|ship| ship.vessel.extract(is_near).map(Arc::new)));
        let fixes: usize = traffic.iter().map(|track| track.track.fixes().len()).sum();
        ensure!(
            traffic.len() <= MAX_CONTACTS && fixes <= MAX_TRAFFIC_FIXES,
            "There is too much traffic to simulate; replay with --area or --until"
        );
        let has_traffic = !traffic.is_empty();
        let tracks = [("target.track", Vec::from_iter(followed)), ("traffic", traffic)];
        let tracks = tracks.map(|(key, tracks)| (key.into(), Extract { tracks, faults: Vec::new() }));
        let extracts = Extracts { chart: self.scene.chart.clone(), tracks: tracks.into(), origin: None };

        let mut refusal = None;
        for start in self.starts(target, time, tick.time()) {
            let mut text = self.text(
                target,
                time,
                frame.locate(start.position),
                frame.true_degrees(start.position, start.heading),
            );
            if has_traffic {
                text += &format!("traffic = {{ file = {} }}\n", Value::from(anchored(&self.path)));
            }
            let dossier = MissionSource {
                path: self.path.clone(),
                text,
                overrides: Vec::new(),
                seed: 1,
                extracts: extracts.clone(),
            };
            match dossier.load() {
                Ok(mission) => return Ok(mission),
                Err(error) => _ = refusal.get_or_insert(error.problem),
            }
        }
        bail!("Cannot take over here: {}", refusal.unwrap_or("there is no open water near the target".into()))
    }

    /// Own ship's place if she has one, and then places astern of the target that are clear of the traffic.
    fn starts(&self, target: &Ship, time: UtcTime, now: Seconds) -> Vec<Pose> {
        let fix_of = |ship: &Ship| {
            Some(ship.contact(ContactId::Target, time, self.start, &self.scene.frame)?.motion.at(now))
        };
        let (own, state, _) = self.own_at(now);
        let own = Some(own.pose()).filter(|_| self.own.is_some() && state == FixState::Good);
        let present =
            Vec::from_iter(self.ships.iter().filter(|ship| !ship.is_lost_at(time)).filter_map(fix_of));
        let (ranges, bearings) = STARTS;
        let astern = fix_of(target).into_iter().flat_map(|target| {
            ranges.into_iter().flat_map(move |range| {
                bearings.map(|degrees| {
                    let heading = target.course + Angle::from_degrees(degrees);
                    Pose { position: target.position - heading.unit() * range, heading }
                })
            })
        });
        let has_room = |start: &Pose| {
            present.iter().all(|other| other.position.distance(start.position) > ROOM_TO_START)
                && self
                    .scene
                    .chart
                    .as_ref()
                    .is_none_or(|chart| chart.distance_to_edge(start.position) > ROOM_TO_START)
        };
        own.into_iter().chain(astern.filter(has_room)).collect()
    }

    fn text(&self, target: &Ship, time: UtcTime, LatLon { lat, lon }: LatLon, heading_deg: f64) -> String {
        let [name, file, identity] =
            [format!("Following {}", target.info.name), anchored(&self.path), target.vessel.id.to_string()]
                .map(Value::from);
        let (start, range) = (
            time.utc().format("%Y-%m-%dT%H:%M:%S%.3fZ"),
            LEAST_STATION_RANGE.max(1.5 * target.vessel.info.length.unwrap_or(0.0)),
        );
        let chart = self
            .chart_path
            .iter()
            .map(|path| format!("chart = {{ file = {} }}\n", Value::from(anchored(path))));
        format!(
            "name = {name}\nstart_time = {start}\n{}\
             own = {{ model = \"boat\", position = {{ lat = {lat}, lon = {lon} }}, heading_deg = {heading_deg} }}\n\
             target = {{ track = {{ file = {file}, name = {identity} }} }}\n\
             station = {{ range_m = {range}, bearing_deg = 180 }}\n",
            String::from_iter(chart)
        )
    }
}

/// A mission's paths are from its own folder, and the user's were from the present one.
fn anchored(path: &str) -> String {
    std::path::absolute(path).map_or(path.into(), |path| path.display().to_string())
}
