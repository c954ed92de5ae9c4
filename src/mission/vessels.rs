//! The `[target]` and `[[contact]]` tables.

use std::collections::HashSet;
use std::sync::Arc;

use chrono::{DateTime, Utc};

use super::document::{Item, Result};
use super::dossier::Files;
use super::recorded;
use super::voyage::position;
use super::{Body, MAX_DURATION, Movement, TrackPoint};
use crate::geometry::{Angle, Frame, LatLon, Metres, Polyline};
use crate::traffic::{Fix, RecordedTrack};

pub const KEYS: &[&str] = &[
    "name",
    "position",
    "course_deg",
    "speed_mps",
    "route",
    "turn_rate_deg_s",
    "track",
    "radius_m",
    "length_m",
];
pub const MAX_WAYPOINTS: usize = 1000;
pub const MAX_CONTACTS: usize = 10_000;
const USUAL_RADIUS: Metres = 12.0;

/// The target, if there is one, and the contacts. Time starts at the target's first report, or else the earliest.
pub fn read(
    root: &Item,
    frame: &Frame,
    files: &mut Files,
    warnings: &mut Vec<String>,
) -> Result<(Option<Body>, Vec<Body>)> {
    let target = root.section("target", KEYS)?;
    let contacts = root.get("contact").map_or(Ok(Vec::new()), |list| list.list(0..=MAX_CONTACTS))?;
    let mut entries = Vec::new();
    for item in target.iter().cloned().chain(contacts) {
        let item = item.table(KEYS)?;
        entries.push((recorded(&item, files, warnings)?, item));
    }
    let mut first_reports = entries.iter().map(|(track, _)| track.as_ref().map(|track| track.fixes[0].time));
    let epoch = first_reports
        .clone()
        .next()
        .flatten()
        .filter(|_| target.is_some())
        .or_else(|| first_reports.by_ref().flatten().min());

    let mut names = HashSet::from(["own".into(), "target".into()]);
    let mut bodies = Vec::new();
    for (index, (track, item)) in entries.iter().enumerate() {
        let is_target = target.is_some() && index == 0;
        let given = item.get("name").map(|name| name.text().map(String::from)).transpose()?;
        let name = given.or_else(|| track.as_ref()?.name.clone());
        let name = name.unwrap_or_else(|| {
            if is_target {
                "target".into()
            } else {
                format!("contact {}", index + usize::from(target.is_none()))
            }
        });
        if !is_target && !names.insert(name.clone()) {
            return Err(item.error(format!("the name \"{name}\" is taken; each contact needs her own")));
        }
        if let Some((track, epoch)) = track.as_ref().zip(epoch) {
            let [first, last] =
                [0, track.fixes.len() - 1].map(|end| (track.fixes[end].time - epoch).as_seconds_f64());
            if last < 0.0 || first > MAX_DURATION {
                warnings.push(format!(
                    "{name}: her track is of another time than the mission, so she never appears"
                ));
            }
        }
        let recorded_radius = track.as_ref().and_then(|track| track.length).map(|length| length / 2.0);
        let radius = item.number_at("radius_m", 0.0..=10_000.0)?.or(recorded_radius).unwrap_or(USUAL_RADIUS);
        if let Some(length) = item.get("length_m").filter(|_| is_target) {
            return Err(length.error("the target is a circle; give her radius_m alone"));
        }
        let length = item.number_at("length_m", 2.0 * radius..=20_000.0)?;
        bodies.push(Body {
            name: name.into(),
            radius,
            half_length: length.map_or(0.0, |length| length / 2.0 - radius),
            movement: match track.as_ref().zip(epoch) {
                Some((track, epoch)) => replayed(track, epoch, frame),
                None => simulated(item, frame)?,
            },
        });
    }
    Ok((target.map(|_| bodies.remove(0)), bodies))
}

fn recorded(
    body: &Item,
    files: &mut Files,
    warnings: &mut Vec<String>,
) -> Result<Option<Arc<RecordedTrack>>> {
    let Some(table) = body.section("track", recorded::KEYS)? else { return Ok(None) };
    if let Some(clash) = ["position", "course_deg", "speed_mps", "speed_kn", "route", "turn_rate_deg_s"]
        .into_iter()
        .find_map(|key| body.get(key))
    {
        return Err(clash.error("a recorded track gives this; leave one of them out"));
    }
    let file = table.require("file")?;
    let name = file.text()?;
    let track = files.track(&table, |folder| recorded::read(&table, folder.open(&file)?))?;
    warnings.extend(track.rejects.iter().map(|fault| format!("{name}: {fault}")));
    Ok(Some(track))
}

fn replayed(track: &RecordedTrack, epoch: DateTime<Utc>, frame: &Frame) -> Movement {
    let points = track.fixes.iter().map(|fix| {
        let position = frame.project(fix.place);
        let course = fix.true_course_deg.map(|degrees| frame.direction(position, degrees));
        TrackPoint { time: (fix.time - epoch).as_seconds_f64(), position, course, speed: fix.speed }
    });
    Movement::Track(points.collect())
}

fn simulated(body: &Item, frame: &Frame) -> Result<Movement> {
    let start = position(&body.require("position")?, frame)?;
    let speed = body.speed_at("speed", 0.0..=100.0)?;
    let course = body.number_at("course_deg", -360.0..=360.0)?;
    let turn_rate = body.number_at("turn_rate_deg_s", -20.0..=20.0)?.map(Angle::from_degrees);
    match (body.get("route"), course, speed) {
        (Some(route), ..) if turn_rate.is_some() => {
            Err(route.error("give route or turn_rate_deg_s, not both"))
        }
        (Some(route), Some(_), _) => Err(route.error("give route or course_deg, not both")),
        (Some(_), None, None) => Err(body.error("speed_mps is missing")),
        (Some(route), None, Some(speed)) => {
            let waypoints: Result<Vec<_>> =
                route.list(1..=MAX_WAYPOINTS)?.iter().map(|item| position(item, frame)).collect();
            let line = Polyline::new(start, waypoints?);
            if line.length() > 0.0 {
                Ok(Movement::Route { line, speed })
            } else {
                Err(route.error("it never leaves her position"))
            }
        }
        (None, None, Some(speed)) if speed > 0.0 => {
            Err(body.error("a moving vessel needs course_deg or route"))
        }
        (None, course, speed) => {
            let course = frame.direction(start, course.unwrap_or(0.0));
            let (speed, turn_rate) = (speed.unwrap_or(0.0), turn_rate.unwrap_or_default());
            Ok(Movement::Course(Fix { time: 0.0, position: start, course, speed, turn_rate }))
        }
    }
}

/// Where a recorded target is first reported, for a mission that has nothing else to centre its plane on.
pub fn first_report(target: &Item, files: &mut Files) -> Result<Option<LatLon>> {
    Ok(recorded(target, files, &mut Vec::new())?.map(|track| track.fixes[0].place))
}
