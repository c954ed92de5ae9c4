//! From a mission's name or path to a checked [`Mission`].

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::document::{Document, Item, Result};
use super::{
    Autonomy, BUNDLED, Body, Mission, MissionError, Movement, Objective, Override, autonomy, bundled, own,
    scatter, sensor, vessels,
};
use crate::chart::{Chart, Ground, Waters, read_geojson};
use crate::geometry::{Angle, Frame, GeoBounds, LatLon, Metres, Point, Polyline, Seconds};
use crate::text;
use crate::vessel::ShipState;

const KEYS: &[&str] = &[
    "name",
    "duration_s",
    "seed",
    "profile",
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
];
const MAX_MISSION_MB: u64 = 10;
const MAX_CHART_MB: u64 = 200;
const MAX_DURATION: Seconds = 30.0 * 86_400.0;
/// How far from the plane's origin a position may be.
const MAX_REACH: Metres = 1e6;

/// Reads the file at `source` or, if there is none, the bundled mission of that name.
pub fn load(source: &Path, overrides: &[Override]) -> Result<Mission> {
    load_seeded(source, overrides, None)
}

/// [`load`], with `seed` in place of the mission's own.
pub fn load_seeded(source: &Path, overrides: &[Override], seed: Option<u64>) -> Result<Mission> {
    let name = source.display().to_string();
    let (text, files) = match BUNDLED.iter().find(|mission| mission.name == name && !source.is_file()) {
        Some(mission) => (Cow::from(mission.text), Files::Bundled),
        None => {
            let text = text::read(source, MAX_MISSION_MB).map_err(|error| {
                let names: Vec<_> = BUNDLED.iter().map(|mission| mission.name).collect();
                MissionError {
                    place: name.clone(),
                    problem: format!("{error}; the bundled missions are {}", names.join(", ")),
                }
            })?;
            (text.into(), Files::Beside(source.parent().unwrap_or(source).into()))
        }
    };
    let document = Document::parse(&name, &text, overrides)?;
    let root = document.root().table(KEYS)?;
    let mut mission = read(&root, &files, &source.file_stem().unwrap_or_default().to_string_lossy())?;
    mission.seed = seed.unwrap_or(mission.seed);
    scatter::add(&root, &mut mission)?;
    Ok(mission)
}

/// Where the files that a mission names are found.
pub enum Files {
    Bundled,
    Beside(PathBuf),
}

impl Files {
    pub fn read(&self, item: &Item, limit_mb: u64) -> Result<Cow<'static, str>> {
        let name = item.text()?;
        let path = match (self, bundled::file(name)) {
            (Self::Bundled, Some(text)) => return Ok(text.into()),
            (Self::Bundled, None) => name.into(),
            (Self::Beside(folder), _) => folder.join(name),
        };
        text::read(&path, limit_mb)
            .map(Cow::from)
            .map_err(|error| item.error(format!("{}: {error}", path.display())))
    }
}

fn read(root: &Item, files: &Files, file_stem: &str) -> Result<Mission> {
    let mut warnings = Vec::new();
    let published = root.choice_at("profile", &[("default", false), ("paper", true)])?.unwrap_or(false);
    let own_table = root.require("own")?.table(own::KEYS)?;
    let own::OwnShip { vessel, radius, clearance } = own::read(&own_table, &mut warnings)?;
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

    let (target, contacts) = vessels::read(root, &frame, files, &mut warnings)?;
    let station = root.section("station", autonomy::STATION_KEYS)?;
    let objective = match (&target, &station, root.section("transit", &["waypoints", "arrive_m"])?) {
        (Some(target), Some(station), None) => {
            Objective::Station(autonomy::station(station, radius + target.radius)?)
        }
        (None, None, Some(table)) => transit(&table, &frame, radius)?,
        _ => return Err(root.error("a mission needs either [target] and [station], or [transit]")),
    };
    let (first_leg, usual_duration) = outline(start, &objective, target.as_ref(), vessel.cruise);
    let heading = own_table
        .number_at("heading_deg", -360.0..=360.0)?
        .map_or(first_leg, |degrees| frame.direction(start, degrees));

    Ok(Mission {
        name: root.get("name").map_or(Ok(file_stem), |name| name.text())?.into(),
        duration: root
            .number_at("duration_s", 0.1..=MAX_DURATION)?
            .unwrap_or(usual_duration.min(MAX_DURATION)),
        seed: root.get("seed").map_or(Ok(1), |seed| seed.whole())?,
        frame,
        chart_time,
        start: ShipState::steady(start, heading, vessel.cruise),
        autonomy: Autonomy {
            waters: Arc::new(waters),
            vessel,
            radius,
            objective,
            planner: autonomy::planner(root, &vessel, published)?,
            avoidance: autonomy::avoidance(root, &vessel, radius, published, &mut warnings)?,
        },
        target,
        hold: station.map_or(Ok(None), |station| station.number_at("hold_s", 0.0..=MAX_DURATION))?,
        contacts,
        sensor: sensor::read(root)?,
        warnings,
    })
}

fn waters(root: &Item, files: &Files, clearance: Metres) -> Result<Waters> {
    let Some(table) = root.section("chart", &["file", "bounds", "cell_m"])? else {
        return Ok(Waters::open(clearance));
    };
    let bounds = table.get("bounds").map(|item| bounds(&item)).transpose()?;
    let cell = table.number_at("cell_m", 0.1..=10_000.0)?;
    let file = table.require("file")?;
    let name = file.text()?;
    let chart =
        read_geojson(&files.read(&file, MAX_CHART_MB)?).and_then(|survey| Chart::new(&survey, bounds));
    let chart = chart.map_err(|error| file.error(format!("{name}: {error}")))?;
    Waters::charted(Arc::new(chart), clearance, cell)
        .map_err(|error| table.get("cell_m").unwrap_or(file).error(error))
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
fn open_water_origin(root: &Item, own_position: &Item, files: &Files) -> Result<LatLon> {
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

/// The direction in which the mission begins, and ample time for it.
fn outline(start: Point, objective: &Objective, target: Option<&Body>, cruise: f64) -> (Angle, Seconds) {
    let (line, recorded) = match (objective, target.map(|target| &target.movement)) {
        (Objective::Transit { waypoints, .. }, _) => (Polyline::new(start, waypoints.iter().copied()), None),
        (_, Some(Movement::Track(points))) => {
            (Polyline::new(start, [points[0].position]), points.last().map(|last| last.time))
        }
        (_, Some(Movement::Route { line, .. })) => (Polyline::new(start, [line.points()[0]]), None),
        (_, Some(Movement::Course(fix))) => (Polyline::new(start, [fix.position]), None),
        (_, None) => (Polyline::new(start, []), None),
    };
    (
        line.pose_at(0.0).heading,
        recorded.filter(|&time| time > 0.0).unwrap_or((4.0 * line.length() / cruise).max(3600.0)),
    )
}
