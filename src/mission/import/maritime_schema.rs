//! Imports a traffic situation in DNV's maritime-schema.
//!
//! Where several paths are listed for one value, the later paths are from older versions of the format.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use anyhow::{Context, Result};

use super::json::JsonNode;
use super::transit::{ImportedShip, ImportedTransit};
use crate::geometry::{Angle, Frame, KNOT, LatLon, Metres, MetresPerSecond, Seconds, Vector};
use crate::mission::own;
use crate::text;
use crate::vessel::Cpa;

pub const FORMAT_DESCRIPTION: &str =
    "a maritime-schema traffic situation, which is a JSON object with ownShip";

const DEFAULT_LENGTH: Metres = 100.0;
/// The lengths that a mission allows for own ship.
const OWN_LENGTHS: RangeInclusive<Metres> = own::LENGTH.kind.range();
/// The lowest speed that a mission allows for own ship.
const MIN_OWN_KNOTS: f64 = 0.4;
/// The lengths that AIS can report.
const LENGTHS: RangeInclusive<Metres> = 0.0..=1022.0;
/// The speeds that AIS can report.
const KNOTS: RangeInclusive<f64> = 0.0..=102.2;
const DEGREES: RangeInclusive<f64> = -360.0..=360.0;
/// Two speeds that differ by no more than this are taken as the same speed, rounded differently.
const SPEED_TOLERANCE_KNOTS: f64 = 0.051;
/// The limits on how long own ship sails if the situation gives it no waypoint.
const SAILING_TIME_WITHOUT_WAYPOINTS: RangeInclusive<Seconds> = 1800.0..=14_400.0;
/// The navigational statuses that mean an ordinary power-driven vessel or no status, as words and as AIS codes.
const ORDINARY_STATUSES: [&str; 5] =
    ["Under way using engine", "0", "Undefined (default)", "Not defined (default)", "15"];

pub fn read(root: &JsonNode, file_stem: &str) -> Result<ImportedTransit> {
    let mut warnings = Vec::new();
    let own_node =
        root.find(&["ownShip", "own_ship"])?.with_context(|| format!("expected {FORMAT_DESCRIPTION}"))?;
    let mut own = read_ship(&own_node, &mut warnings)?;
    check_own_ship(&own_node, &own)?;

    let mut names = HashSet::from(["own".into(), "target".into()]);
    let mut contacts = Vec::new();
    for (node, number) in root.list_at(&["targetShips", "target_ships", "targetShip"])?.iter().zip(1..) {
        let mut contact = read_ship(node, &mut warnings)?;
        let given_name = contact.name.unwrap_or_else(|| format!("ship {number}"));
        let mut name = given_name.clone();
        while !names.insert(name.clone()) {
            name = format!("{name} ({number})");
        }
        if name != given_name {
            warnings.push(node.note(format!("the name \"{given_name}\" is taken, so she is \"{name}\"")));
        }
        contact.name = Some(name);
        contacts.push(contact);
    }
    if contacts.is_empty() {
        warnings.push("there are no targetShips, so own ship sails alone".into());
    }
    if own.route.is_empty() {
        let time = sailing_time_without_waypoints(&own, &contacts);
        let frame = Frame::about(own.start);
        own.route.push(frame.unproject(initial_velocity(&own, &frame) * time));
        let distance = text::distance(own.speed * time);
        warnings.push(own_node.note(format!("no waypoint to make for, so one is put {distance} ahead")));
    }
    if let Some(environment) = root.find(&["environment"])? {
        warnings.push(environment.note("dropped; a mission has no wind, current, waves or fog"));
    }
    Ok(ImportedTransit {
        name: root.text_at(&["title"])?.unwrap_or_else(|| file_stem.into()),
        description: root.text_at(&["description"])?,
        own,
        contacts,
        warnings,
    })
}

fn check_own_ship(node: &JsonNode, own: &ImportedShip) -> Result<()> {
    if own.speed < MIN_OWN_KNOTS * KNOT {
        return Err(node.error(format!("she must make {MIN_OWN_KNOTS} kn or more; give her first leg a sog")));
    }
    if !OWN_LENGTHS.contains(&own.length) {
        let (min, max) = OWN_LENGTHS.into_inner();
        return Err(node.error(format!("her length must be from {min} to {max} m, not {}", own.length)));
    }
    Ok(())
}

fn read_ship(node: &JsonNode, warnings: &mut Vec<String>) -> Result<ImportedShip> {
    let waypoints = node.list_at(&["waypoints"])?;
    let positions: Vec<LatLon> = waypoints
        .iter()
        .map(|waypoint| read_position(&waypoint.require(&["position"])?))
        .collect::<Result<_>>()?;
    let initial = node.find(&["initial.position"])?.as_ref().map(read_position).transpose()?;
    let start = (initial.or(positions.first().copied()))
        .ok_or_else(|| node.error("she has no position; give waypoints or initial.position"))?;
    let length = read_length(node, warnings)?;
    let mut route = route_after_start(start, positions, length);
    if route.len() == waypoints.len() && starts_along_first_leg(start, &route) {
        route.remove(0);
        warnings.push(waypoints[0].note("dropped, since initial.position is already past it"));
    }
    let speed = match read_speed(node, &waypoints, warnings)? {
        Some(speed) => speed,
        None if route.is_empty() => {
            warnings.push(node.note("no sog, so she is taken to be stopped"));
            0.0
        }
        None => return Err(node.error("she has a route but no speed; give leg.sog or initial.sog")),
    };
    let true_heading_deg = node.number_at(&["initial.heading"], DEGREES)?;
    let true_course_deg = node.number_at(&["initial.cog"], DEGREES)?.or(true_heading_deg);
    if speed > 0.0 {
        if route.is_empty() && true_course_deg.is_none() {
            return Err(node.error("she has a speed but no course; give a second waypoint or initial.cog"));
        }
        warn_of_dropped_fields(node, &waypoints, warnings)?;
    }
    let name = node.text_at(&["static.name"])?.or(node.text_at(&["static.mmsi"])?);
    Ok(ImportedShip { name, length, start, true_heading_deg, true_course_deg, speed, route })
}

fn read_position(position: &JsonNode) -> Result<LatLon> {
    Ok(LatLon {
        lat: position.require(&["lat", "latitude"])?.number(-90.0..=90.0)?,
        lon: position.require(&["lon", "longitude"])?.number(-180.0..=360.0)?,
    })
}

/// Reads a ship's length. Zero counts as missing, because AIS gives it for a dimension that is not known.
fn read_length(ship: &JsonNode, warnings: &mut Vec<String>) -> Result<Metres> {
    let metres = |paths| ship.number_at(paths, LENGTHS).map(Option::unwrap_or_default);
    let stated = metres(&["static.dimensions.length", "static.length"])?;
    let bow_to_stern = metres(&["static.dimensions.a"])? + metres(&["static.dimensions.b"])?;
    Ok([stated, bow_to_stern].into_iter().find(|&length| length > 0.0).unwrap_or_else(|| {
        warnings.push(ship.note(format!("no length, so {DEFAULT_LENGTH} m is assumed")));
        DEFAULT_LENGTH
    }))
}

/// `positions`, without the leading ones that are within half a ship length of `start`.
fn route_after_start(start: LatLon, positions: Vec<LatLon>, length: Metres) -> Vec<LatLon> {
    let frame = Frame::about(start);
    positions.into_iter().skip_while(|&place| frame.project(place).length() <= length / 2.0).collect()
}

fn starts_along_first_leg(start: LatLon, route: &[LatLon]) -> bool {
    let &[first, second, ..] = route else { return false };
    let frame = Frame::about(first);
    frame.project(start).dot(frame.project(second)) > 0.0
}

/// A ship in a mission has only one speed. The speed of the first leg is used, to keep the first encounter as intended.
fn read_speed(
    ship: &JsonNode,
    waypoints: &[JsonNode],
    warnings: &mut Vec<String>,
) -> Result<Option<MetresPerSecond>> {
    let leg_speed =
        |end: &JsonNode| end.number_at(&["leg.data.sog.value", "leg.sog", "data.sog.value"], KNOTS);
    let mut speeds: Vec<Option<f64>> = waypoints.iter().map(leg_speed).collect::<Result<_>>()?;
    // The schema gives a leg's speed at its end, but some files give it at its start.
    let first_leg = speeds.len().min(2);
    speeds[..first_leg].reverse();
    speeds.insert(first_leg, ship.number_at(&["initial.sog"], KNOTS)?);

    let mut speeds = speeds.into_iter().flatten();
    let Some(knots) = speeds.next() else { return Ok(None) };
    if let Some(other) = speeds.find(|other| (other - knots).abs() > SPEED_TOLERANCE_KNOTS) {
        warnings.push(ship.note(format!("she keeps {knots} kn throughout; her {other} kn is dropped")));
    }
    Ok(Some(knots * KNOT))
}

/// Warns of the fields that a mission cannot hold and that affect how a ship moves, or which ship gives way.
fn warn_of_dropped_fields(ship: &JsonNode, waypoints: &[JsonNode], warnings: &mut Vec<String>) -> Result<()> {
    let is_set = |node: &JsonNode, path| {
        node.number_at(&[path], 0.0..=1e9).map(|number| number.is_some_and(|number| number > 0.0))
    };
    let mut curved = ship.text_at(&["static.pathType"])?.is_some_and(|kind| kind == "bezier");
    for waypoint in waypoints {
        curved |= is_set(waypoint, "turnRadius")?;
    }
    if curved {
        warnings.push(ship.note("turnRadius and pathType are dropped; her legs are straight"));
    }
    if is_set(ship, "static.initDelay")? {
        warnings.push(ship.note("initDelay is dropped; she sails from the start"));
    }
    if let Some(status) = ship.text_at(&["initial.navStatus"])?
        && !ORDINARY_STATUSES.contains(&status.as_str())
    {
        warnings.push(ship.note(format!("navStatus \"{status}\" is dropped; she counts as power-driven")));
    }
    Ok(())
}

/// Twice the time to the last CPA with a contact, so that every encounter is in the first half of the run.
fn sailing_time_without_waypoints(own: &ImportedShip, contacts: &[ImportedShip]) -> Seconds {
    let frame = Frame::about(own.start);
    let own_velocity = initial_velocity(own, &frame);
    let cpa_time = |ship: &ImportedShip| {
        Cpa::new(frame.project(ship.start), initial_velocity(ship, &frame) - own_velocity).time
    };
    (2.0 * contacts.iter().map(cpa_time).fold(0.0, f64::max))
        .clamp(*SAILING_TIME_WITHOUT_WAYPOINTS.start(), *SAILING_TIME_WITHOUT_WAYPOINTS.end())
}

fn initial_velocity(ship: &ImportedShip, frame: &Frame) -> Vector {
    let start = frame.project(ship.start);
    let course = match ship.route.first() {
        Some(&next) => Angle::of(frame.project(next) - start),
        None => frame.direction(start, ship.true_course_deg.unwrap_or_default()),
    };
    course.unit() * ship.speed
}
