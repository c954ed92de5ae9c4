//! The tables that put a mission at sea, read into a [`Voyage`].

use std::sync::Arc;
use std::time::Instant;

use super::document::{Item, Result};
use super::dossier::Files;
use super::{Autonomy, Body, MAX_DURATION, Movement, Objective, Voyage, autonomy, own, sensor, vessels};
use crate::chart::{Chart, Ground, MAX_CHART_MB, Waters, read_geojson};
use crate::geometry::{Frame, GeoBounds, LatLon, Metres, Point, Polyline, Seconds};
use crate::vessel::ShipState;

pub const KEYS: &[&str] =
    &["chart", "own", "target", "station", "transit", "contact", "scatter", "sensor", "avoidance", "planner"];
/// How far from the plane's origin a position may be.
const MAX_REACH: Metres = 1e6;

pub fn read(root: &Item, files: &mut Files, published: bool, warnings: &mut Vec<String>) -> Result<Voyage> {
    let own_table = root.require("own")?.table(own::KEYS)?;
    let own::OwnShip { vessel, radius, clearance } = own::read(&own_table, warnings)?;
    let own_position = own_table.require("position")?;

    let began = Instant::now();
    let waters = waters(root, files, clearance)?;
    let chart_time = began.elapsed();
    let frame = match waters.raster() {
        Some(raster) => raster.chart.frame(),
        None => Frame::about(open_water_origin(root, &own_position, files)?),
    };
    let start = position(&own_position, &frame)?;
    check_afloat(&own_position, start, &waters)?;

    let (target, contacts) = vessels::read(root, &frame, files, warnings)?;
    let station = root.section("station", autonomy::STATION_KEYS)?;
    let objective = match (&target, &station, root.section("transit", &["waypoints", "arrive_m"])?) {
        (Some(target), Some(station), None) => {
            Objective::Station(autonomy::station(station, radius + target.radius)?)
        }
        (None, None, Some(table)) => transit(&table, &frame, radius)?,
        _ => return Err(root.error("a mission needs either [target] and [station], or [transit]")),
    };
    let first_leg = outline(start, &objective, target.as_ref()).pose_at(0.0).heading;
    let heading = own_table
        .number_at("heading_deg", -360.0..=360.0)?
        .map_or(first_leg, |degrees| frame.direction(start, degrees));

    Ok(Voyage {
        frame,
        chart_time,
        start: ShipState::steady(start, heading, vessel.cruise),
        autonomy: Autonomy {
            waters: Arc::new(waters),
            vessel,
            radius,
            objective,
            planner: autonomy::planner(root, &vessel, published)?,
            avoidance: autonomy::avoidance(root, &vessel, radius, published, warnings)?,
        },
        target,
        hold: station.map_or(Ok(None), |station| station.number_at("hold_s", 0.0..=MAX_DURATION))?,
        contacts,
        sensor: sensor::read(root)?,
    })
}

fn waters(root: &Item, files: &mut Files, clearance: Metres) -> Result<Waters> {
    let Some(table) = root.section("chart", &["file", "bounds", "cell_m"])? else {
        return Ok(Waters::open(clearance));
    };
    let bounds = table.get("bounds").map(|item| bounds(&item)).transpose()?;
    let cell = table.number_at("cell_m", 0.1..=10_000.0)?;
    let file = table.require("file")?;
    let name = file.text()?;
    let chart = files.chart(|folder| {
        let survey = read_geojson(&folder.read(&file, MAX_CHART_MB)?);
        let chart = survey.and_then(|survey| Chart::new(&survey, bounds));
        chart.map_err(|error| file.error(format!("{name}: {error}")))
    })?;
    Waters::charted(chart, clearance, cell).map_err(|error| table.get("cell_m").unwrap_or(file).error(error))
}

fn bounds(item: &Item) -> Result<GeoBounds> {
    let mut sides = [0.0; 4];
    for (side, given) in sides.iter_mut().zip(item.list(4..=4)?) {
        *side = given.number(-360.0..=360.0)?;
    }
    GeoBounds::new(sides)
        .ok_or_else(|| item.error("expected [west, south, east, north] in degrees, round some area"))
}

/// Own ship's start if it is given in degrees, or else the target's; failing both, any place will do.
fn open_water_origin(root: &Item, own_position: &Item, files: &mut Files) -> Result<LatLon> {
    let target = root.section("target", vessels::KEYS)?;
    let given = [Some(own_position.clone()), target.as_ref().and_then(|target| target.get("position"))];
    if let Some(item) = given.iter().flatten().find(|item| item.get("lat").is_some()) {
        return lat_lon(item);
    }
    let reported = target.map_or(Ok(None), |target| vessels::first_report(&target, files))?;
    Ok(reported.unwrap_or(LatLon { lat: 0.0, lon: 0.0 }))
}

pub fn position(item: &Item, frame: &Frame) -> Result<Point> {
    let item = item.clone().table(&["lat", "lon", "east_m", "north_m"])?;
    if item.get("lat").or(item.get("lon")).is_none() {
        let metres = |key| item.require(key)?.number(-MAX_REACH..=MAX_REACH);
        return Ok(Point::new(metres("east_m")?, metres("north_m")?));
    }
    let point = frame.project(lat_lon(&item)?);
    if point.length() > MAX_REACH {
        return Err(item.error(format!(
            "it is {:.0} km from the mission's area; check lat, lon and their signs",
            point.length() / 1000.0
        )));
    }
    Ok(point)
}

fn lat_lon(item: &Item) -> Result<LatLon> {
    let item = item.clone().table(&["lat", "lon"])?;
    Ok(LatLon {
        lat: item.require("lat")?.number(-90.0..=90.0)?,
        lon: item.require("lon")?.number(-180.0..=360.0)?,
    })
}

fn check_afloat(item: &Item, start: Point, waters: &Waters) -> Result<()> {
    match (waters.ground(start), waters.raster()) {
        (Ground::Land, _) => Err(item.error("own ship starts on land")),
        (Ground::OffChart, Some(raster)) => {
            Err(item
                .error(format!("own ship starts off the chart, whose bounds are {}", raster.chart.bounds())))
        }
        _ => Ok(()),
    }
}

fn transit(table: &Item, frame: &Frame, radius: Metres) -> Result<Objective> {
    let waypoints = table.require("waypoints")?.list(1..=vessels::MAX_WAYPOINTS)?;
    Ok(Objective::Transit {
        waypoints: waypoints.iter().map(|item| position(item, frame)).collect::<Result<_>>()?,
        arrive: table.number_at("arrive_m", 1.0..=100_000.0)?.unwrap_or((2.0 * radius).max(20.0)),
    })
}

impl Voyage {
    /// As long as the target's recorded track lasts, or else several times what the way should take.
    pub(super) fn ample_time(&self) -> Seconds {
        let recorded = self.target.as_ref().and_then(|target| match &target.movement {
            Movement::Track(points) => points.last().map(|last| last.time),
            _ => None,
        });
        let way = outline(self.start.position, &self.autonomy.objective, self.target.as_ref());
        recorded
            .filter(|&time| time > 0.0)
            .unwrap_or((4.0 * way.length() / self.autonomy.vessel.cruise).max(3600.0))
    }
}

/// Straight through the waypoints, or to where the target starts.
fn outline(start: Point, objective: &Objective, target: Option<&Body>) -> Polyline {
    match (objective, target.map(|target| &target.movement)) {
        (Objective::Transit { waypoints, .. }, _) => Polyline::new(start, waypoints.iter().copied()),
        (_, Some(Movement::Track(points))) => Polyline::new(start, [points[0].position]),
        (_, Some(Movement::Route { line, .. })) => Polyline::new(start, [line.points()[0]]),
        (_, Some(Movement::Course(fix))) => Polyline::new(start, [fix.position]),
        (_, None) => Polyline::new(start, []),
    }
}
