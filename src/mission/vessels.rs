//! The `[target]` and `[[contact]]` tables.

use std::collections::HashSet;
use std::sync::Arc;

use super::item::Item;
use super::keys::{
    Choice, DEGREES, Flag, Integer, KeyList, List, MissionKey, MissionTable, Number, Text, key, list, number,
    table, table_of_groups,
};
use super::positions::{self, read_position, read_positions};
use super::source::MissionFiles;
use super::{LiveTarget, Movement, Result, SimulatedVessel, links, recorded};
use crate::chart::{FeatureKind, Surface, Waters};
use crate::formats::tracks::{UtcTime, VesselSelector, VesselTrack};
use crate::geometry::{Angle, Frame, MetresPerSecond, Polyline};
use crate::tick::MAX_DURATION;
use crate::vessel::{
    DEFAULT_RADIUS, Fix, Kinematics, MAX_CONTACT_SPEED, NavStatus, Outline, VesselInfo, is_making_way,
};

pub const MAX_WAYPOINTS: usize = 1000;
/// The most contacts that a mission may have.
pub const MAX_CONTACTS: usize = 10_000;
/// A ship that is faster than this is certainly afloat. A slower ship that seems to be on land may be alongside a
/// quay or on a slipway.
pub const MIN_AFLOAT_SPEED: MetresPerSecond = 1.0;

pub const TARGET: MissionKey<MissionTable> = key(
    "target",
    table_of_groups(&[VESSEL_KEYS, &[&MMSI]]),
    "[The ship to take station on](#the-target-and-contacts)",
);
pub const CONTACTS: MissionKey<List<MissionTable>> = key(
    "contact",
    list(0..=MAX_CONTACTS, table_of_groups(CONTACT_KEYS)),
    "[Other vessels, and rocks](#the-target-and-contacts)",
);
const VESSEL_KEYS: KeyList =
    &[&NAME, &POSITION, &COURSE, &SPEED, &ROUTE, &TURN_RATE, &TRACK, &RADIUS, &LENGTH, &BEAM];
const CONTACT_KEYS: &[KeyList] = &[VESSEL_KEYS, &[&STATUS, &REACTS]];
const LIVE_TARGET_KEYS: KeyList = &[&MMSI, &RADIUS, &LENGTH, &BEAM];
/// The keys that a recorded track replaces.
const MOTION_KEYS: KeyList = &[&POSITION, &COURSE, &ROUTE, &TURN_RATE, &SPEED];

const NAME: MissionKey<Text> =
    key("name", Text, "The name in the console, the log and the track file. No two contacts may share one")
        .described_default("The recorded name; else `target`, or `contact 1` and so on");
pub const POSITION: MissionKey<MissionTable> =
    key("position", positions::POSITION, "The position at the start")
        .required_unless("the vessel is live or recorded");
const COURSE: MissionKey<Number> = key("course_deg", DEGREES, "The true course over the ground")
    .required_unless("the vessel is stopped, or has a `route` or a `track`");
const SPEED: MissionKey<Number> =
    key("speed_mps", number(0.0..=MAX_CONTACT_SPEED), "The speed over the ground")
        .described_default("0; required with a `route`");
const ROUTE: MissionKey<List<MissionTable>> =
    key("route", list(1..=MAX_WAYPOINTS, positions::POSITION), "Waypoints, in place of a course");
const TURN_RATE: MissionKey<Number> =
    key("turn_rate_deg_s", number(-20.0..=20.0), "A steady rate of turn, positive to starboard");
const TRACK: MissionKey<MissionTable> = key(
    "track",
    recorded::TRACK,
    "A [recorded track](#recorded-tracks), in place of position, course and speed",
);
const RADIUS: MissionKey<Number> = key("radius_m", RADII, "Makes the vessel a disc of this radius")
    .described_default("The recorded hull; else 12");
const LENGTH: MissionKey<Number> = key(
    "length_m",
    number(0.0..=20_000.0),
    "With `beam_m`, the length of a [hull](handling.md#hulls). With `radius_m`, it makes a long obstacle with round ends, such \
     as a tow or a breakwater, which is 2 × `radius_m` wide and may not be shorter than that",
)
.described_default("The recorded hull; else a disc");
const BEAM: MissionKey<Number> =
    key("beam_m", number(0.1..=1000.0), "The beam of the hull. It may not be over the length")
        .described_default("The recorded beam");
const MMSI: MissionKey<Integer<u32>> = key(
    "mmsi",
    recorded::MMSI_RANGE,
    "For the target only: the MMSI of a [live](tracks.md#live-data) vessel. The only other keys are \
     then those of its size, which apply until AIS gives one",
);
const STATUS: MissionKey<Choice<NavStatus>> = key(
    "status",
    Choice(&[
        ("power", NavStatus::Power),
        ("sailing", NavStatus::Sailing),
        ("fishing", NavStatus::Fishing),
        ("restricted", NavStatus::Restricted),
        ("constrained", NavStatus::Constrained),
        ("not_under_command", NavStatus::NotUnderCommand),
        ("anchored", NavStatus::Anchored),
    ]),
    "For a contact only: her navigational status, for [Rule 18](avoidance.md#rules-of-the-road)",
)
.described_default("The recorded status; else power-driven");
const REACTS: MissionKey<Flag> = key(
    "reacts",
    Flag,
    "For a contact only: whether she [keeps the rules of the road](avoidance.md#traffic-that-reacts) towards own ship. \
     Not with `track` or `turn_rate_deg_s`",
)
.default(false);
pub const RADII: Number = number(0.0..=10_000.0);

/// The table of the target or of a contact, and the recorded track if the table names one.
pub struct VesselEntry<'a> {
    pub table: Item<'a>,
    pub track: Option<Arc<VesselTrack>>,
}

/// Every vessel except own ship, before positions and times are converted to the mission's plane and clock.
pub struct OtherVessels<'a> {
    /// The simulated or recorded target. A live target is in `live_target`.
    pub target: Option<VesselEntry<'a>>,
    pub live_target: Option<LiveTarget>,
    contacts: Vec<VesselEntry<'a>>,
    /// The vessels of the `[traffic]` table.
    pub traffic: Vec<Arc<VesselTrack>>,
}

impl<'a> OtherVessels<'a> {
    /// Reads the target and the contacts, and leaves `traffic` empty.
    pub fn read(root: &Item<'a>, files: &mut MissionFiles, warnings: &mut Vec<String>) -> Result<Self> {
        let mut others = Self { target: None, live_target: None, contacts: Vec::new(), traffic: Vec::new() };
        match root.get(TARGET) {
            Some(target) if target.has(MMSI) => {
                others.live_target = Some(read_live_target(root, target, warnings)?)
            }
            Some(target) => {
                others.target =
                    Some(VesselEntry::read(target.checked_against(table(VESSEL_KEYS))?, files, warnings)?)
            }
            None => {}
        }
        for contact in root.list(CONTACTS)? {
            others.contacts.push(VesselEntry::read(contact.checked()?, files, warnings)?);
        }
        Ok(others)
    }

    /// The time of the target's first fix or, if the target is not recorded, of the earliest fix of any vessel.
    pub fn first_fix_time(&self) -> Option<UtcTime> {
        if let Some(track) = self.target.as_ref().and_then(|target| target.track.as_ref()) {
            return Some(track.first_fix().time);
        }
        let tracks = self.contacts.iter().flat_map(|entry| &entry.track).chain(&self.traffic);
        tracks.map(|track| track.first_fix().time).min()
    }

    /// Makes the simulated target and contacts. `epoch` is the UTC time at which the mission starts.
    pub fn to_simulated(
        &self,
        frame: &Frame,
        epoch: UtcTime,
        waters: &Waters,
        own_track: Option<&VesselTrack>,
        warnings: &mut Vec<String>,
    ) -> Result<(Option<SimulatedVessel>, Vec<SimulatedVessel>)> {
        let target = self
            .target
            .as_ref()
            .map(|entry| entry.to_simulated("target".into(), frame, epoch, warnings))
            .transpose()?;
        let mut names = HashSet::from(["own".into(), "target".into()]);
        let mut contacts = Vec::new();
        for (index, entry) in self.contacts.iter().enumerate() {
            let contact = entry.to_simulated(format!("contact {}", index + 1), frame, epoch, warnings)?;
            let contact = entry.with_conduct(contact)?;
            let name = &contact.info.name;
            if !names.insert(name.clone()) {
                return Err(entry
                    .table
                    .error(format!("the name \"{name}\" is taken; each contact needs her own")));
            }
            contacts.push(contact);
        }
        for vessel in target.iter().chain(&contacts).filter(|vessel| never_appears(vessel)) {
            let name = &vessel.info.name;
            warnings
                .push(format!("{name}: her track is of another time than the mission, so she never appears"));
        }

        // The traffic may include own ship or a vessel that has its own table. Such a vessel is not added again.
        let entries = self.target.iter().chain(&self.contacts);
        let known_tracks = entries.flat_map(|entry| entry.track.as_deref()).chain(own_track);
        let known_ids = Vec::from_iter(known_tracks.map(|track| track.id.to_string()));
        for track in self.traffic.iter().filter(|track| !known_ids.contains(&track.id.to_string())) {
            let mut candidates = (1..).map(|count| {
                if count == 1 {
                    track.info.name.to_string()
                } else {
                    format!("{} ({count})", track.info.name)
                }
            });
            let name = candidates.find(|name| names.insert(name.as_str().into())).unwrap_or_default();
            contacts.push(SimulatedVessel::new(
                track.info.renamed(name),
                track.info.outline(),
                recorded_movement(track, epoch, frame),
            ));
        }
        warnings.extend(on_land_warning(target.iter().chain(&contacts), waters));
        Ok((target, contacts))
    }
}

impl<'a> VesselEntry<'a> {
    fn read(vessel: Item<'a>, files: &mut MissionFiles, warnings: &mut Vec<String>) -> Result<Self> {
        let Some(track_table) = vessel.table(TRACK)? else { return Ok(Self { table: vessel, track: None }) };
        recorded::refuse_motion_keys(&vessel, MOTION_KEYS)?;
        let track = recorded::read_track(&track_table, VesselSelector::Only, files, warnings)?;
        Ok(Self { table: vessel, track: Some(track) })
    }

    fn to_simulated(
        &self,
        default_name: String,
        frame: &Frame,
        epoch: UtcTime,
        warnings: &mut Vec<String>,
    ) -> Result<SimulatedVessel> {
        let Self { table, track } = self;
        let given_name = table.optional_text(NAME)?.map(String::from);
        let recorded_name =
            track.as_ref().map(|track| track.info.name.to_string()).filter(|name| name != "own");
        let info = track.as_ref().map_or_else(VesselInfo::default, |track| track.info.clone());
        Ok(SimulatedVessel::new(
            info.renamed(given_name.or(recorded_name).unwrap_or(default_name)),
            read_outline(table, &info, warnings)?,
            match track {
                Some(track) => recorded_movement(track, epoch, frame),
                None => read_movement(table, frame)?,
            },
        ))
    }

    /// Adds the keys that only a contact has.
    fn with_conduct(&self, contact: SimulatedVessel) -> Result<SimulatedVessel> {
        let table = &self.table;
        let reacts = table.value(REACTS)?;
        if reacts && (table.has(TRACK) || table.has(TURN_RATE)) {
            return Err(table
                .require(REACTS)?
                .error("a contact that reacts needs course_deg or route, and no track or turn_rate_deg_s"));
        }
        let status = table.optional(STATUS)?;
        if status == Some(NavStatus::Anchored) && table.optional(SPEED)?.is_some_and(is_making_way) {
            return Err(table
                .require(STATUS)?
                .error("an anchored vessel cannot be making way; remove her speed"));
        }
        Ok(SimulatedVessel { status, reacts, ..contact })
    }
}

/// The shape that a vessel's keys give. Without any, it is the hull in the `recorded` data.
fn read_outline(vessel: &Item, recorded: &VesselInfo, warnings: &mut Vec<String>) -> Result<Outline> {
    let radius = vessel.optional(RADIUS)?;
    let given_beam = vessel.optional(BEAM)?;
    let recorded_beam = recorded.beam.filter(|_| radius.is_none() && vessel.has(LENGTH));
    if let Some(beam) = given_beam.or(recorded_beam) {
        let length = vessel.optional(LENGTH.at_least(beam))?.or(recorded.length);
        if let Some(beam) = vessel.get(BEAM).filter(|_| length.is_none()) {
            return Err(beam.error("a hull needs length_m too"));
        }
        if radius.is_some() {
            warnings.push("radius_m has no effect on a vessel that has beam_m".into());
        }
        return Ok(VesselInfo { length, beam: Some(beam), ..recorded.clone() }.outline());
    }
    let length = vessel.optional(radius.map_or(LENGTH, |radius| LENGTH.at_least(2.0 * radius)))?;
    Ok(match (length, radius) {
        (Some(length), Some(radius)) => Outline::rounded(length, radius),
        (Some(length), None) => Outline::rounded(length, DEFAULT_RADIUS.min(length / 2.0)),
        (None, Some(radius)) => Outline::disc(radius),
        (None, None) => recorded.outline(),
    })
}

fn read_live_target(root: &Item, target: Item, warnings: &mut Vec<String>) -> Result<LiveTarget> {
    let target = target.checked_against(table(LIVE_TARGET_KEYS))?;
    let mmsi = target.require(MMSI)?;
    if !root.has(links::LIVE) {
        return Err(
            mmsi.error("it names a live vessel, and the mission has no source; give --source, or use track")
        );
    }
    Ok(LiveTarget { mmsi: mmsi.read()?, outline: read_outline(&target, &VesselInfo::default(), warnings)? })
}

/// Whether the vessel's recorded track ends before the mission starts, or starts after the longest mission ends.
fn never_appears(vessel: &SimulatedVessel) -> bool {
    let fixes = vessel.movement.recorded_fixes();
    fixes.is_some_and(|fixes| fixes[fixes.len() - 1].time < 0.0 || fixes[0].time > MAX_DURATION)
}

/// The warning about recorded vessels that move over the chart's land, as they seem to if its shoreline is coarse.
fn on_land_warning<'a>(
    vessels: impl Iterator<Item = &'a SimulatedVessel>,
    waters: &Waters,
) -> Option<String> {
    let is_moving_on_land = |fix: &Fix| {
        fix.speed.is_some_and(|speed| speed > MIN_AFLOAT_SPEED)
            && waters.surface_at(fix.position) == Surface::Hazard(FeatureKind::Land)
    };
    let mut on_land = vessels.filter(|vessel| {
        vessel.movement.recorded_fixes().is_some_and(|fixes| fixes.iter().any(is_moving_on_land))
    });
    let first = &on_land.next()?.info.name;
    Some(format!(
        "vessels under way on the chart's land: {}, the first being {first}; its shoreline may be coarse",
        on_land.count() + 1
    ))
}

/// Converts `track` to the plane of `frame`, with its times counted from `epoch`.
pub fn recorded_movement(track: &VesselTrack, epoch: UtcTime, frame: &Frame) -> Movement {
    let fixes = track.track.fixes().map(|fix| fix.on_plane(fix.time.since(epoch), frame));
    Movement::Track(fixes.collect())
}

/// Reads the course or the route of a vessel that has no recorded track.
fn read_movement(vessel: &Item, frame: &Frame) -> Result<Movement> {
    let start = read_position(&vessel.require(POSITION)?, frame)?;
    let speed = vessel.optional(SPEED)?;
    let course = vessel.optional(COURSE)?;
    let turn_rate = vessel.optional(TURN_RATE)?.map(Angle::from_degrees);
    match (vessel.get(ROUTE), course, speed) {
        (Some(route), ..) if turn_rate.is_some() => {
            Err(route.error("give route or turn_rate_deg_s, not both"))
        }
        (Some(route), Some(_), _) => Err(route.error("give route or course_deg, not both")),
        (Some(_), None, None) => Err(vessel.missing(SPEED)),
        (Some(route), None, Some(speed)) => {
            let line = Polyline::new(start, read_positions(&route, frame)?);
            if line.length() > 0.0 {
                Ok(Movement::Route { line, speed })
            } else {
                Err(route.error("it never leaves her position"))
            }
        }
        (None, None, Some(speed)) if speed > 0.0 => {
            Err(vessel.error("a moving vessel needs course_deg or route"))
        }
        (None, course, speed) => Ok(Movement::Course(Kinematics {
            time: 0.0,
            position: start,
            course: frame.direction(start, course.unwrap_or(0.0)),
            speed: speed.unwrap_or(0.0),
            turn_rate: turn_rate.unwrap_or_default(),
            crab_angle: Angle::ZERO,
        })),
    }
}
