//! The tables that put a mission at sea, read into a [`Voyage`].

use std::sync::Arc;
use std::time::Instant;

use super::document::{Item, Result};
use super::places::{lat_lon, position};
use super::source::Files;
use super::vessels::{self, Others};
use super::{
    Links, Movement, OwnShipSource, SimulatedVessel, Voyage, autonomy, links, own, recorded, sensor, waters,
};
use crate::autonomy::{AutonomySettings, Objective, Profile};
use crate::chart::{Ground, Waters};
use crate::formats::tracks::{UtcTime, VesselTrack};
use crate::geometry::{Frame, LatLon, Metres, Point, Polyline, Seconds, Vector};
use crate::tick::MAX_DURATION;
use crate::vessel::DynamicState;

pub const KEYS: &[&str] = &[
    "chart",
    "own",
    "target",
    "station",
    "transit",
    "contact",
    "scatter",
    "sensor",
    "avoidance",
    "planner",
    "traffic",
    "start_time",
    "current",
    "keep_out",
    "operating_area",
];
pub fn read(root: &Item, files: &mut Files, profile: Profile, warnings: &mut Vec<String>) -> Result<Voyage> {
    let links = links::read(root)?;
    let own_table =
        if links.is_live() { root.table_or_empty("own") } else { root.require("own")? }.table(own::KEYS)?;
    let own_track = recorded::track(&own_table, files, warnings)?;
    let is_live = is_live(root, &own_table, &links)?;
    let is_real = is_live || own_track.is_some();
    let own::OwnVessel { vessel, radius, clearance, safe_depth } = own::read(&own_table, is_real, warnings)?;
    let own_position = if is_real { own_table.get("position") } else { Some(own_table.require("position")?) };

    let began = Instant::now();
    let waters = waters::read(root, files, clearance, safe_depth, warnings)?;
    let chart_time = began.elapsed();
    let chart = waters.raster().map(|raster| &raster.chart);

    let start_time = root.get("start_time").map(|item| item.parse()).transpose()?;
    let mut others = Others::read(root, files, warnings)?;
    others.traffic = recorded::traffic(root, chart.map(|chart| chart.bounds()), start_time, files, warnings)?;
    let own_first = own_track.as_ref().map(|track| track.first_fix().time);
    let epoch = start_time.or(own_first).or(others.first_time()).unwrap_or(UtcTime::ZERO);
    let origin = match chart {
        Some(chart) => Some(chart.frame().origin()),
        None => {
            open_water_origin(root, own_position.as_ref(), own_track.as_deref(), &others, links.is_live())?
                .or(files.extracts.origin)
        }
    };
    let frame = Frame::about(origin.unwrap_or(LatLon { lat: 0.0, lon: 0.0 }));

    let (helm, start) = match (&own_track, &own_position) {
        (Some(track), _) => (
            OwnShipSource::Recorded(vessels::replayed(track, epoch, &frame).into()),
            frame.project(track.first_fix().place),
        ),
        (None, Some(item)) if !is_live && files.is_under_way => {
            (OwnShipSource::Simulated, position(item, &frame)?)
        }
        (None, Some(item)) if !is_live => (OwnShipSource::Simulated, afloat(item, &frame, &waters)?),
        (None, item) => {
            (OwnShipSource::Live, item.as_ref().map_or(Ok(Point::ZERO), |item| position(item, &frame))?)
        }
    };
    let (target, contacts) = others.place((&frame, epoch, &waters), own_track.as_deref(), warnings)?;
    let target_radius =
        target.as_ref().map(|target| target.radius).or(others.live_target.map(|target| target.radius));
    let station = root.section("station", autonomy::STATION_KEYS)?;
    let objective = match (target_radius, &station, root.section("transit", &["waypoints", "arrive_m"])?) {
        (Some(target_radius), Some(station), None) => {
            Objective::Station(autonomy::station(station, radius + target_radius)?)
        }
        (None, None, Some(table)) => {
            transit(&table, &frame, if is_real { clearance } else { (2.0 * radius).max(20.0) })?
        }
        (None, None, None) if is_real => Objective::Watch,
        _ => return Err(root.error("a mission needs either [target] and [station], or [transit]")),
    };
    let first_leg = outline(start, &objective, target.as_ref()).pose_at(0.0).heading;
    let heading =
        own_table.degrees_at("heading_deg")?.map_or(first_leg, |degrees| frame.direction(start, degrees));

    Ok(Voyage {
        frame,
        awaits_origin: links.is_live() && origin.is_none(),
        chart_time,
        start: DynamicState::steady(start, heading, vessel.cruise),
        own_source: helm,
        autonomy: AutonomySettings {
            waters: Arc::new(waters),
            vessel,
            radius,
            objective,
            advises: is_real,
            profile,
            planner: autonomy::planner(root, &vessel, profile)?,
            avoidance: autonomy::avoidance(root, &vessel, radius, profile, warnings)?,
        },
        target,
        hold: station.map_or(Ok(None), |station| station.number_at("hold_s", 0.0..=MAX_DURATION))?,
        contacts,
        sensor: sensor::read(root)?,
        current: Vector::ZERO,
        own_mmsi: own_table.get("mmsi").map(|item| item.whole()).transpose()?,
        target_mmsi: others.live_target.map(|target| target.mmsi),
        links,
    })
}

/// Whether own ship's position comes from the sources.
fn is_live(root: &Item, own: &Item, links: &Links) -> Result<bool> {
    let could_be = links.is_live() && own.get("track").is_none();
    let is_live = own.flag_at("live")?.unwrap_or(could_be);
    match root.get("autopilot") {
        _ if is_live && !could_be => Err(own.error("live = true needs a source, and no track")),
        Some(table) if !is_live => {
            Err(table.error("it may steer only by own ship's live position; give a source"))
        }
        _ => match root.get("emit") {
            Some(table) if is_live => Err(table.error("it sends a simulated own ship; set own.live = false")),
            _ => Ok(is_live),
        },
    }
}

/// The first place that is given in degrees: own ship's, the target's, a live mission's waypoint, or the traffic's.
fn open_water_origin(
    root: &Item,
    own_position: Option<&Item>,
    own_track: Option<&VesselTrack>,
    others: &Others,
    is_live: bool,
) -> Result<Option<LatLon>> {
    let target = others.target.as_ref();
    let waypoint = || root.get("transit")?.get("waypoints")?.list(1..=usize::MAX).ok()?.into_iter().next();
    let given = [
        own_position.cloned(),
        target.and_then(|target| target.table.get("position")),
        waypoint().filter(|_| is_live),
    ];
    let given = given.iter().flatten().find(|item| item.get("lat").is_some()).map(lat_lon).transpose()?;
    let reported = own_track
        .or(target.and_then(|target| target.track.as_deref()))
        .or(others.traffic.first().map(Arc::as_ref));
    Ok(given.or(reported.map(|track| track.first_fix().place)))
}

fn afloat(item: &Item, frame: &Frame, waters: &Waters) -> Result<Point> {
    let start = position(item, frame)?;
    match (waters.ground(start), waters.raster()) {
        (Ground::Hazard(kind), _) => Err(item.error(format!("own ship starts {}", kind.whereabouts()))),
        (Ground::OffChart, Some(raster)) => Err(item.error(format!(
            "own ship starts off the chart, which covers all or part of {}",
            raster.chart.bounds()
        ))),
        _ => Ok(start),
    }
}

fn transit(table: &Item, frame: &Frame, usual_arrival: Metres) -> Result<Objective> {
    let waypoints = table.require("waypoints")?.list(1..=vessels::MAX_WAYPOINTS)?;
    Ok(Objective::Transit {
        waypoints: waypoints.iter().map(|item| position(item, frame)).collect::<Result<_>>()?,
        arrive: table.number_at("arrive_m", 1.0..=100_000.0)?.unwrap_or(usual_arrival),
    })
}

impl Voyage {
    /// As long as own ship's recorded track lasts, or the target's, or else several times what the way should take.
    pub(super) fn ample_time(&self) -> Seconds {
        let followed = match &self.own_source {
            _ if self.links.is_live() => return MAX_DURATION,
            OwnShipSource::Recorded(track) => Some(&**track),
            OwnShipSource::Simulated | OwnShipSource::Live => {
                self.target.as_ref().map(|target| &target.movement)
            }
        };
        let recorded = followed.and_then(|movement| movement.recorded()?.last()).map(|last| last.time);
        let way = outline(self.start.position, &self.autonomy.objective, self.target.as_ref());
        recorded
            .filter(|&time| time > 0.0)
            .unwrap_or((4.0 * way.length() / self.autonomy.vessel.cruise).max(3600.0))
    }
}

/// Straight through the waypoints, or to where the target starts.
fn outline(start: Point, objective: &Objective, target: Option<&SimulatedVessel>) -> Polyline {
    match (objective, target.map(|target| &target.movement)) {
        (Objective::Transit { waypoints, .. }, _) => Polyline::new(start, waypoints.iter().copied()),
        (_, Some(Movement::Track(points))) => Polyline::new(start, [points[0].position]),
        (_, Some(Movement::Route { line, .. })) => Polyline::new(start, [line.points()[0]]),
        (_, Some(Movement::Course(fix))) => Polyline::new(start, [fix.position]),
        (_, None) => Polyline::new(start, []),
    }
}
