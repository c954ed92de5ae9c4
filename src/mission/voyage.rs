//! Reads all the tables that concern the sea, and puts them together as a [`Voyage`].

use std::sync::Arc;
use std::time::Instant;

use super::item::Item;
use super::keys::{KeyList, MissionKey, Text, key};
use super::own::OwnShipSettings;
use super::positions::{first_in_degrees, read_position};
use super::source::MissionFiles;
use super::vessels::{self, OtherVessels};
use super::{
    LinkSettings, Movement, OwnShipSource, Result, SimulatedVessel, Voyage, autonomy, current, links,
    objective, own, recorded, scatter, sensor, waters,
};
use crate::autonomy::{AutonomySettings, Objective, Profile};
use crate::chart::{Surface, Waters};
use crate::formats::tracks::{UtcTime, VesselTrack};
use crate::geometry::{Frame, LatLon, Point, Polyline, Seconds, Vector};
use crate::tick::MAX_DURATION;
use crate::vessel::DynamicState;

/// The top-level keys of a voyage, apart from its links.
pub const KEYS: KeyList = &[
    &waters::CHART,
    &own::OWN,
    &vessels::TARGET,
    &objective::STATION,
    &objective::TRANSIT,
    &vessels::CONTACTS,
    &scatter::SCATTER,
    &sensor::SENSOR,
    &autonomy::AVOIDANCE,
    &autonomy::VISIBILITY,
    &autonomy::PLANNER,
    &recorded::TRAFFIC,
    &START_TIME,
    &current::CURRENT,
    &waters::KEEP_OUT,
    &waters::OPERATING_AREA,
];
const START_TIME: MissionKey<Text> = key(
    "start_time",
    Text,
    "The time in the recorded tracks at which the mission starts, as `2024-06-15T12:00:00Z`",
)
.described_default("Own ship's first fix, or the target's, or the earliest");

/// Reads the voyage. The caller adds the current and the scattered contacts, which depend on the seed.
pub fn read(
    root: &Item,
    files: &mut MissionFiles,
    profile: Profile,
    warnings: &mut Vec<String>,
) -> Result<Voyage> {
    let links = links::read(root)?;
    let own_table = if links.is_live() { root.get_or_empty(own::OWN) } else { root.require(own::OWN)? };
    let own_table = own_table.checked()?;
    let own_track = own::read_track(&own_table, files, warnings)?;
    let is_live = is_own_ship_live(root, &own_table, &links)?;
    let is_real = is_live || own_track.is_some();
    let OwnShipSettings { vessel, radius, clearance, safe_depth } = own::read(&own_table, is_real, warnings)?;
    let own_position =
        if is_real { own_table.get(own::POSITION) } else { Some(own_table.require(own::POSITION)?) };

    let began = Instant::now();
    let waters = waters::read(root, files, clearance, safe_depth, warnings)?;
    let chart_load_time = began.elapsed();
    let chart = waters.chart_grid().map(|chart_grid| &chart_grid.chart);

    let start_time = root.get(START_TIME).map(|item| item.parse()).transpose()?;
    let mut others = OtherVessels::read(root, files, warnings)?;
    others.traffic =
        recorded::read_traffic(root, chart.map(|chart| chart.bounds()), start_time, files, warnings)?;
    let own_first_fix_time = own_track.as_ref().map(|track| track.first_fix().time);
    let epoch = start_time.or(own_first_fix_time).or(others.first_fix_time()).unwrap_or(UtcTime::ZERO);
    let origin = match chart {
        Some(chart) => Some(chart.frame().origin()),
        None => {
            open_water_origin(root, own_position.as_ref(), own_track.as_deref(), &others, links.is_live())?
                .or(files.extracts.origin)
        }
    };
    let frame = Frame::about(origin.unwrap_or(LatLon { lat: 0.0, lon: 0.0 }));

    let start = match (&own_track, &own_position) {
        (Some(track), _) => frame.project(track.first_fix().place),
        (None, Some(item)) if is_live || files.is_running => read_position(item, &frame)?,
        (None, Some(item)) => read_start_on_water(item, &frame, &waters)?,
        (None, None) => Point::ZERO,
    };
    let own_source = match &own_track {
        Some(track) => OwnShipSource::Recorded(vessels::recorded_movement(track, epoch, &frame).into()),
        None if is_live => OwnShipSource::Live,
        None => OwnShipSource::Simulated,
    };
    let (target, contacts) = others.to_simulated(&frame, epoch, &waters, own_track.as_deref(), warnings)?;
    let target_outline =
        target.as_ref().map(|target| target.outline).or(others.live_target.map(|target| target.outline));
    let station = root.table(objective::STATION)?;
    let objective = match (target_outline, &station, root.table(objective::TRANSIT)?) {
        (Some(target_outline), Some(station), None) => {
            objective::read_station(station, &vessel.outline, &target_outline)?
        }
        (None, None, Some(transit)) => {
            let default_arrival_radius = if is_real { clearance } else { (2.0 * radius).max(20.0) };
            objective::read_transit(&transit, &frame, default_arrival_radius)?
        }
        (None, None, None) if is_real => Objective::Watch,
        _ => return Err(root.error("a mission needs either [target] and [station], or [transit]")),
    };
    let default_heading = direct_route(start, &objective, target.as_ref()).pose_at(0.0).heading;
    let heading =
        own_table.optional(own::HEADING)?.map_or(default_heading, |degrees| frame.direction(start, degrees));

    let sensor = sensor::read(root)?;

    Ok(Voyage {
        frame,
        awaits_origin: links.is_live() && origin.is_none(),
        chart_load_time,
        start: DynamicState::steady(start, heading, vessel.cruise_speed),
        own_source,
        autonomy: AutonomySettings {
            waters: Arc::new(waters),
            vessel,
            radius,
            position_sigma: sensor.own_position_noise,
            objective,
            is_advisory: is_real,
            profile,
            route: autonomy::read_planner(root, &vessel, profile)?,
            avoidance: autonomy::read_avoidance(root, &vessel, radius, profile, warnings)?,
        },
        target,
        hold_time: station.map_or(Ok(None), |station| station.optional(objective::HOLD))?,
        contacts,
        sensor,
        current: Vector::ZERO,
        model_error: own_table.value(own::MODEL_ERROR)?,
        own_mmsi: own_table.optional(own::MMSI)?,
        live_target: others.live_target,
        links,
    })
}

/// Whether own ship's position comes from the live sources. `[autopilot]` is refused if it does not, and `[emit]` if it
/// does.
fn is_own_ship_live(root: &Item, own_table: &Item, links: &LinkSettings) -> Result<bool> {
    let can_be_live = links.is_live() && !own_table.has(own::TRACK);
    let is_live = own_table.optional(own::LIVE)?.unwrap_or(can_be_live);
    if is_live && !can_be_live {
        return Err(own_table.error("live = true needs a source, and no track"));
    }
    if !is_live && let Some(autopilot) = root.get(links::AUTOPILOT) {
        return Err(autopilot.error("it may steer only by own ship's live position; give a source"));
    }
    if is_live && let Some(emit) = root.get(links::EMIT) {
        return Err(emit.error("it sends a simulated own ship; set own.live = false"));
    }
    Ok(is_live)
}

/// Chooses the origin of a mission that has no chart.
///
/// The origin is the first of these that is given in degrees: own ship's position, the target's position, and a live
/// mission's first waypoint. Otherwise it is the first recorded fix of own ship, the target or the traffic.
fn open_water_origin(
    root: &Item,
    own_position: Option<&Item>,
    own_track: Option<&VesselTrack>,
    others: &OtherVessels,
    has_sources: bool,
) -> Result<Option<LatLon>> {
    let target = others.target.as_ref();
    let waypoints = root.get(objective::TRANSIT).and_then(|transit| transit.get(objective::WAYPOINTS));
    let first_waypoint = waypoints.and_then(|list| list.elements_unchecked().into_iter().next());
    let positions = [
        own_position.cloned(),
        target.and_then(|target| target.table.get(vessels::POSITION)),
        first_waypoint.filter(|_| has_sources),
    ];
    let given = first_in_degrees(positions.into_iter().flatten())?;
    let first_track = own_track
        .or(target.and_then(|target| target.track.as_deref()))
        .or(others.traffic.first().map(Arc::as_ref));
    Ok(given.or(first_track.map(|track| track.first_fix().place)))
}

/// Reads own ship's start, and refuses one that is on a hazard or off the chart.
fn read_start_on_water(item: &Item, frame: &Frame, waters: &Waters) -> Result<Point> {
    let start = read_position(item, frame)?;
    match (waters.surface_at(start), waters.chart_grid()) {
        (Surface::Hazard(kind), _) => Err(item.error(format!("own ship starts {}", kind.location_phrase()))),
        (Surface::OffChart, Some(chart_grid)) => Err(item.error(format!(
            "own ship starts off the chart, which covers all or part of {}",
            chart_grid.chart.bounds()
        ))),
        _ => Ok(start),
    }
}

impl Voyage {
    /// The time limit of a mission that gives none.
    ///
    /// A live mission has the longest that is allowed. Otherwise the limit is the end of own ship's recorded track, or
    /// of the target's. Without either, it is four times as long as the direct route takes, and at least an hour.
    pub(super) fn default_duration(&self) -> Seconds {
        if self.links.is_live() {
            return MAX_DURATION;
        }
        let movement = match &self.own_source {
            OwnShipSource::Recorded(movement) => Some(&**movement),
            OwnShipSource::Simulated | OwnShipSource::Live => {
                self.target.as_ref().map(|target| &target.movement)
            }
        };
        let track_end = movement.and_then(|movement| movement.recorded_fixes()?.last()).map(|last| last.time);
        let route = direct_route(self.start.position, &self.autonomy.objective, self.target.as_ref());
        track_end
            .filter(|&time| time > 0.0)
            .unwrap_or((4.0 * route.length() / self.autonomy.vessel.cruise_speed).max(3600.0))
    }
}

/// The straight legs from `start` through the waypoints, or to the target's start. Land is ignored.
fn direct_route(start: Point, objective: &Objective, target: Option<&SimulatedVessel>) -> Polyline {
    match (objective, target.map(|target| &target.movement)) {
        (Objective::Transit { waypoints, .. }, _) => Polyline::new(start, waypoints.iter().copied()),
        (_, Some(Movement::Track(fixes))) => Polyline::new(start, [fixes[0].position]),
        (_, Some(Movement::Route { line, .. })) => Polyline::new(start, [line.points()[0]]),
        (_, Some(Movement::Course(motion))) => Polyline::new(start, [motion.position]),
        (_, None) => Polyline::new(start, []),
    }
}
