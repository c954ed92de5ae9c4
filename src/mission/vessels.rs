//! The `[target]` and `[[contact]]` tables.

use std::collections::HashSet;
use std::sync::Arc;

use super::document::{Item, Result};
use super::places::position;
use super::source::Files;
use super::{Movement, SimulatedVessel, recorded};
use crate::chart::{FeatureKind, Ground, Waters};
use crate::formats::tracks::{UtcTime, VesselTrack};
use crate::geometry::{Angle, Frame, Metres, MetresPerSecond, Polyline};
use crate::tick::MAX_DURATION;
use crate::vessel::{DEFAULT_RADIUS, Fix, Kinematics, MAX_SPEED, Outline, VesselInfo};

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
/// A ship that seems to be on land and is slower may only be alongside a quay, or on a slip.
pub const SURELY_AFLOAT: MetresPerSecond = 1.0;

/// A vessel's table, and her track if it names one.
pub struct Entry<'a> {
    pub table: Item<'a>,
    pub track: Option<Arc<VesselTrack>>,
}

/// The other vessels as the mission gives them, before they are put on its plane and its clock.
pub struct Others<'a> {
    /// `None` too if she is live.
    pub target: Option<Entry<'a>>,
    pub live_target: Option<LiveTarget>,
    contacts: Vec<Entry<'a>>,
    pub traffic: Vec<Arc<VesselTrack>>,
}

#[derive(Debug, Clone, Copy)]
pub struct LiveTarget {
    pub mmsi: u32,
    pub radius: Metres,
}

impl<'a> Others<'a> {
    /// With no traffic.
    pub fn read(root: &Item<'a>, files: &mut Files, warnings: &mut Vec<String>) -> Result<Self> {
        let mut entry = |table: Item<'a>| {
            let table = table.table(KEYS)?;
            Ok(Entry { track: recorded::track(&table, files, warnings)?, table })
        };
        let (target, live_target) = match root.get("target") {
            Some(table) if table.get("mmsi").is_some() => (None, Some(live_target(root, table)?)),
            table => (table.map(&mut entry).transpose()?, None),
        };
        let contacts = root.list_at("contact", MAX_CONTACTS)?;
        Ok(Self {
            target,
            live_target,
            contacts: contacts.into_iter().map(entry).collect::<Result<_>>()?,
            traffic: Vec::new(),
        })
    }

    /// The target's first report, or else the earliest.
    pub fn first_time(&self) -> Option<UtcTime> {
        let first = |track: &Arc<VesselTrack>| track.first_fix().time;
        let others = self.contacts.iter().flat_map(|entry| &entry.track).chain(&self.traffic);
        self.target
            .iter()
            .flat_map(|entry| &entry.track)
            .next()
            .map(first)
            .or_else(|| others.map(first).min())
    }

    /// The target, and the contacts. Traffic that has a table of its own, or is `own`, is there only once.
    pub fn place(
        &self,
        (frame, epoch, waters): (&Frame, UtcTime, &Waters),
        own: Option<&VesselTrack>,
        warnings: &mut Vec<String>,
    ) -> Result<(Option<SimulatedVessel>, Vec<SimulatedVessel>)> {
        let target =
            self.target.as_ref().map(|entry| entry.body("target".into(), frame, epoch)).transpose()?;
        if let Some(length) = self.target.as_ref().and_then(|entry| entry.table.get("length_m")) {
            return Err(length.error("the target is a circle; give her radius_m alone"));
        }
        let (mut names, mut contacts) = (HashSet::from(["own".into(), "target".into()]), Vec::new());
        for (index, entry) in self.contacts.iter().enumerate() {
            let body = entry.body(format!("contact {}", index + 1), frame, epoch)?;
            if !names.insert(body.info.name.clone()) {
                return Err(entry
                    .table
                    .error(format!("the name \"{}\" is taken; each contact needs her own", body.info.name)));
            }
            contacts.push(body);
        }
        let absent = target.iter().chain(&contacts).filter(|body| {
            body.movement
                .recorded()
                .is_some_and(|points| points[points.len() - 1].time < 0.0 || points[0].time > MAX_DURATION)
        });
        warnings.extend(absent.map(|body| {
            format!("{}: her track is of another time than the mission, so she never appears", body.info.name)
        }));

        let named: Vec<_> = self
            .target
            .iter()
            .chain(&self.contacts)
            .flat_map(|entry| entry.track.as_deref())
            .chain(own)
            .collect();
        for track in self
            .traffic
            .iter()
            .filter(|track| named.iter().all(|named| named.id.to_string() != track.id.to_string()))
        {
            let mut candidates = (1..).map(|count| {
                if count == 1 {
                    track.info.name.to_string()
                } else {
                    format!("{} ({count})", track.info.name)
                }
            });
            let name = candidates.find(|name| names.insert(name.as_str().into())).unwrap_or_default();
            let Outline { radius, half_length } = Outline::of_ship(track.info.length, Angle::ZERO);
            contacts.push(SimulatedVessel {
                info: track.info.renamed(name).into(),
                radius,
                half_length: half_length.length(),
                movement: replayed(track, epoch, frame),
            });
        }
        warnings.extend(ashore(target.iter().chain(&contacts), waters));
        Ok((target, contacts))
    }
}

impl Entry<'_> {
    fn body(&self, usual_name: String, frame: &Frame, epoch: UtcTime) -> Result<SimulatedVessel> {
        let Self { table, track } = self;
        let given = table.get("name").map(|name| name.text().map(String::from)).transpose()?;
        let recorded_name =
            track.as_ref().map(|track| track.info.name.to_string()).filter(|name| name != "own");
        let recorded_radius = track.as_ref().and_then(|track| track.info.length).map(|length| length / 2.0);
        let radius =
            table.number_at("radius_m", 0.0..=10_000.0)?.or(recorded_radius).unwrap_or(DEFAULT_RADIUS);
        let length = table.number_at("length_m", 2.0 * radius..=20_000.0)?;
        let info = track.as_ref().map_or_else(VesselInfo::default, |track| track.info.clone());
        Ok(SimulatedVessel {
            info: info.renamed(given.or(recorded_name).unwrap_or(usual_name)).into(),
            radius,
            half_length: length.map_or(0.0, |length| length / 2.0 - radius),
            movement: track
                .as_ref()
                .map_or_else(|| simulated(table, frame), |track| Ok(replayed(track, epoch, frame)))?,
        })
    }
}

fn live_target(root: &Item, table: Item) -> Result<LiveTarget> {
    let table = table.table(&["mmsi", "radius_m"])?;
    let mmsi = table.require("mmsi")?;
    if root.get("live").is_none() {
        return Err(
            mmsi.error("it names a live vessel, and the mission has no source; give --source, or use track")
        );
    }
    Ok(LiveTarget {
        mmsi: mmsi.whole()?,
        radius: table.number_at("radius_m", 0.0..=10_000.0)?.unwrap_or(DEFAULT_RADIUS),
    })
}

/// Real ships seem to sail over a coarse shoreline.
fn ashore<'a>(bodies: impl Iterator<Item = &'a SimulatedVessel>, waters: &Waters) -> Option<String> {
    let is_ashore = |point: &Fix| {
        point.speed.is_some_and(|speed| speed > SURELY_AFLOAT)
            && waters.ground(point.position) == Ground::Hazard(FeatureKind::Land)
    };
    let mut ashore =
        bodies.filter(|body| body.movement.recorded().is_some_and(|points| points.iter().any(is_ashore)));
    let first = &ashore.next()?.info.name;
    Some(format!(
        "vessels under way on the chart's land: {}, the first being {first}; its shoreline may be coarse",
        ashore.count() + 1
    ))
}

pub fn replayed(track: &VesselTrack, epoch: UtcTime, frame: &Frame) -> Movement {
    let points = track.track.fixes().map(|fix| fix.on_plane(fix.time.since(epoch), frame));
    Movement::Track(points.collect())
}

fn simulated(body: &Item, frame: &Frame) -> Result<Movement> {
    let start = position(&body.require("position")?, frame)?;
    let speed = body.speed_at("speed", 0.0..=MAX_SPEED)?;
    let course = body.degrees_at("course_deg")?;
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
            Ok(Movement::Course(Kinematics { time: 0.0, position: start, course, speed, turn_rate }))
        }
    }
}
