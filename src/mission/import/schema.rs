//! Traffic situations in DNV's maritime-schema. Where a value has several paths, the later are from older versions.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use anyhow::{Context, Result};

use super::json::Node;
use super::passage::{Passage, Ship};
use crate::geometry::{Angle, Frame, KNOT, LatLon, Metres, MetresPerSecond, Seconds, Vector};
use crate::text;
use crate::vessel::Cpa;

pub const FORMAT: &str = "a maritime-schema traffic situation, which is a JSON object with ownShip";

const USUAL_LENGTH: Metres = 100.0;
/// What a mission allows of own ship.
const OWN_LENGTHS: RangeInclusive<Metres> = 1.0..=500.0;
const LEAST_OWN_KNOTS: f64 = 0.4;
/// Up to the most that AIS can report.
const LENGTHS: RangeInclusive<Metres> = 0.0..=1022.0;
const KNOTS: RangeInclusive<f64> = 0.0..=102.2;
const DEGREES: RangeInclusive<f64> = -360.0..=360.0;
/// Speeds nearer than this are the same one, rounded differently.
const SAME_KNOTS: f64 = 0.051;
/// How long own ship sails if she has nowhere to go.
const OPEN_RUN: RangeInclusive<Seconds> = 1800.0..=14_400.0;
/// The status of an ordinary power-driven vessel, and of one that gives none, as words and as AIS codes.
const ORDINARY_STATUSES: [&str; 5] =
    ["Under way using engine", "0", "Undefined (default)", "Not defined (default)", "15"];

pub fn read(root: &Node, file_stem: &str) -> Result<Passage> {
    let mut warnings = Vec::new();
    let own_node = root.find(&["ownShip", "own_ship"])?.with_context(|| format!("expected {FORMAT}"))?;
    let mut own = ship(&own_node, &mut warnings)?;
    check_own(&own_node, &own)?;

    let mut names = HashSet::from(["own".into(), "target".into()]);
    let mut contacts = Vec::new();
    for (node, number) in root.list_at(&["targetShips", "target_ships", "targetShip"])?.iter().zip(1..) {
        let mut contact = ship(node, &mut warnings)?;
        let wanted = contact.name.unwrap_or_else(|| format!("ship {number}"));
        let mut name = wanted.clone();
        while !names.insert(name.clone()) {
            name = format!("{name} ({number})");
        }
        if name != wanted {
            warnings.push(node.note(format!("the name \"{wanted}\" is taken, so she is \"{name}\"")));
        }
        contact.name = Some(name);
        contacts.push(contact);
    }
    if contacts.is_empty() {
        warnings.push("there are no targetShips, so own ship sails alone".into());
    }
    if own.route.is_empty() {
        let run = open_run(&own, &contacts);
        let frame = Frame::about(own.start);
        own.route.push(frame.locate(velocity(&own, &frame) * run));
        let distance = text::distance(own.speed * run);
        warnings.push(own_node.note(format!("no waypoint to make for, so one is put {distance} ahead")));
    }
    if let Some(environment) = root.find(&["environment"])? {
        warnings.push(environment.note("dropped; a mission has no wind, current, waves or fog"));
    }
    Ok(Passage {
        name: root.text_at(&["title"])?.unwrap_or_else(|| file_stem.into()),
        description: root.text_at(&["description"])?,
        own,
        contacts,
        warnings,
    })
}

fn check_own(node: &Node, own: &Ship) -> Result<()> {
    if own.speed < LEAST_OWN_KNOTS * KNOT {
        return Err(
            node.error(format!("she must make {LEAST_OWN_KNOTS} kn or more; give her first leg a sog"))
        );
    }
    if !OWN_LENGTHS.contains(&own.length) {
        let (least, most) = OWN_LENGTHS.into_inner();
        return Err(node.error(format!("her length must be from {least} to {most} m, not {}", own.length)));
    }
    Ok(())
}

fn ship(node: &Node, warnings: &mut Vec<String>) -> Result<Ship> {
    let waypoints = node.list_at(&["waypoints"])?;
    let places: Vec<LatLon> =
        waypoints.iter().map(|waypoint| place(&waypoint.require(&["position"])?)).collect::<Result<_>>()?;
    let initial = node.find(&["initial.position"])?.as_ref().map(place).transpose()?;
    let start = (initial.or(places.first().copied()))
        .ok_or_else(|| node.error("she has no position; give waypoints or initial.position"))?;
    let length = length(node, warnings)?;
    let mut route = route(start, places, length);
    if route.len() == waypoints.len() && starts_along_first_leg(start, &route) {
        route.remove(0);
        warnings.push(waypoints[0].note("dropped, since initial.position is already past it"));
    }
    let speed = match speed(node, &waypoints, warnings)? {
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
        note_unmodelled(node, &waypoints, warnings)?;
    }
    let name = node.text_at(&["static.name"])?.or(node.text_at(&["static.mmsi"])?);
    Ok(Ship { name, length, start, true_heading_deg, true_course_deg, speed, route })
}

fn place(position: &Node) -> Result<LatLon> {
    Ok(LatLon {
        lat: position.require(&["lat", "latitude"])?.number(-90.0..=90.0)?,
        lon: position.require(&["lon", "longitude"])?.number(-180.0..=360.0)?,
    })
}

/// AIS gives zero for a dimension that is not known.
fn length(ship: &Node, warnings: &mut Vec<String>) -> Result<Metres> {
    let metres = |paths| ship.number_at(paths, LENGTHS).map(Option::unwrap_or_default);
    let stated = metres(&["static.dimensions.length", "static.length"])?;
    let bow_to_stern = metres(&["static.dimensions.a"])? + metres(&["static.dimensions.b"])?;
    Ok([stated, bow_to_stern].into_iter().find(|&length| length > 0.0).unwrap_or_else(|| {
        warnings.push(ship.note(format!("no length, so {USUAL_LENGTH} m is assumed")));
        USUAL_LENGTH
    }))
}

/// `places` without those at which she already lies.
fn route(start: LatLon, places: Vec<LatLon>, length: Metres) -> Vec<LatLon> {
    let frame = Frame::about(start);
    places.into_iter().skip_while(|&place| frame.project(place).length() <= length / 2.0).collect()
}

fn starts_along_first_leg(start: LatLon, route: &[LatLon]) -> bool {
    let &[first, second, ..] = route else { return false };
    let frame = Frame::about(first);
    frame.project(start).dot(frame.project(second)) > 0.0
}

/// A mission gives a ship one speed. That of her first leg keeps her first encounter as it was meant.
fn speed(ship: &Node, waypoints: &[Node], warnings: &mut Vec<String>) -> Result<Option<MetresPerSecond>> {
    let of_leg = |end: &Node| end.number_at(&["leg.data.sog.value", "leg.sog", "data.sog.value"], KNOTS);
    let mut speeds: Vec<Option<f64>> = waypoints.iter().map(of_leg).collect::<Result<_>>()?;
    // The schema gives a leg's speed at its end, but some files give it at its start.
    let first_leg = speeds.len().min(2);
    speeds[..first_leg].reverse();
    speeds.insert(first_leg, ship.number_at(&["initial.sog"], KNOTS)?);

    let mut speeds = speeds.into_iter().flatten();
    let Some(knots) = speeds.next() else { return Ok(None) };
    if let Some(other) = speeds.find(|other| (other - knots).abs() > SAME_KNOTS) {
        warnings.push(ship.note(format!("she keeps {knots} kn throughout; her {other} kn is dropped")));
    }
    Ok(Some(knots * KNOT))
}

/// Warns of what would change how a ship under way moves, or who keeps out of her way.
fn note_unmodelled(ship: &Node, waypoints: &[Node], warnings: &mut Vec<String>) -> Result<()> {
    let is_set = |node: &Node, path| {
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

/// Long enough to put the last closest approach half-way.
fn open_run(own: &Ship, contacts: &[Ship]) -> Seconds {
    let frame = Frame::about(own.start);
    let own_velocity = velocity(own, &frame);
    let meeting =
        |ship: &Ship| Cpa::new(frame.project(ship.start), velocity(ship, &frame) - own_velocity).time;
    (2.0 * contacts.iter().map(meeting).fold(0.0, f64::max)).clamp(*OPEN_RUN.start(), *OPEN_RUN.end())
}

/// As she sets out.
fn velocity(ship: &Ship, frame: &Frame) -> Vector {
    let start = frame.project(ship.start);
    let course = match ship.route.first() {
        Some(&next) => Angle::of(frame.project(next) - start),
        None => frame.direction(start, ship.true_course_deg.unwrap_or_default()),
    };
    course.unit() * ship.speed
}
