//! The tables that say where own ship may go: `[chart]`, `[[keep_out]]` and `[operating_area]`.

use super::document::{Item, Result};
use super::places::{bounds, lat_lon, position};
use super::source::{Files, Folder, Location};
use crate::chart::{Attributes, Chart, ChartObject, FeatureKind, Shape, Waters};
use crate::formats::charts::ChartFeatures;
use crate::geometry::{Angle, Frame, LatLon, Metres, Point, Rect};

pub const MAX_AREAS: usize = 1000;
pub const MAX_CORNERS: usize = 1000;
/// A circle is drawn as a polygon with this many sides, which is within 0.2% of it.
const CIRCLE_SIDES: u8 = 64;

pub fn read(
    root: &Item,
    files: &mut Files,
    clearance: Metres,
    safe_depth: Metres,
    warnings: &mut Vec<String>,
) -> Result<Waters> {
    let table = root.section("chart", &["file", "bounds", "cell_m"])?;
    let operating_area = root.section("operating_area", &["corners", "position", "radius_m"])?;
    let keep_out = root.list_at("keep_out", MAX_AREAS)?;
    let Some(limits) = table.as_ref().or(operating_area.as_ref()) else {
        return keep_out.first().map_or(Ok(Waters::open(clearance)), |area| {
            Err(area.error("a way round it needs a [chart] or an [operating_area] to be sought in"))
        });
    };
    let cell = limits.number_at("cell_m", 0.1..=10_000.0)?;
    let chart = files.chart(|folder| {
        let chart = match &table {
            Some(table) => from_file(table, folder, safe_depth, warnings)?,
            None => open_water(root, limits)?,
        };
        let frame = chart.frame();
        let keep_out = keep_out.into_iter().map(|area| keep_out_area(area, &frame)).collect::<Result<_>>()?;
        let operating_area = operating_area.as_ref().map(|area| corners(area, &frame, false)).transpose()?;
        Ok(chart.restricted(keep_out, operating_area.as_deref()))
    })?;
    if chart.objects().any(|object| object.attributes.depth.is_some())
        && root.get("own").and_then(|own| own.get("draft_m")).is_none()
    {
        warnings.push(format!(
            "own.draft_m is not given, so own ship is taken to need {:.1} m of water",
            chart.safe_depth()
        ));
    }
    Waters::charted(chart, clearance, cell)
        .map_err(|error| limits.get("cell_m").as_ref().unwrap_or(limits).error(error))
}

fn from_file(table: &Item, folder: &Folder, safe_depth: Metres, warnings: &mut Vec<String>) -> Result<Chart> {
    let bounds = table.get("bounds").map(|item| bounds(&item)).transpose()?;
    let file = table.require("file")?;
    let (name, survey) = match folder.find(&file)? {
        Location::Bundled(text) => (file.text()?.into(), ChartFeatures::of_geojson(text, bounds)),
        Location::Disk(path) => (path.display().to_string(), ChartFeatures::open(&path, bounds)),
    };
    let chart = survey.and_then(|survey| {
        warnings.extend(survey.warnings().iter().map(|warning| format!("{name}: {warning}")));
        survey.chart(safe_depth)
    });
    chart.map_err(|error| file.error(format!("{name}: {error}")))
}

/// A blank chart that holds the operating area, with enough to spare for its edge to show.
fn open_water(root: &Item, operating_area: &Item) -> Result<Chart> {
    let ships = ["own", "target"].map(|ship| root.get(ship)?.get("position"));
    let corners_given = operating_area.get("corners").and_then(|list| list.list(1..=MAX_CORNERS).ok());
    let mut places = ships
        .into_iter()
        .flatten()
        .chain(operating_area.get("position"))
        .chain(corners_given.into_iter().flatten());
    let origin = places.find(|place| place.get("lat").is_some()).map(|place| lat_lon(&place)).transpose()?;
    let frame = Frame::about(origin.unwrap_or(LatLon { lat: 0.0, lon: 0.0 }));
    let extent = Rect::around(corners(operating_area, &frame, false)?);
    Chart::blank(frame, extent.grown(extent.size().min_element() / 10.0))
        .map_err(|error| operating_area.error(error))
}

fn keep_out_area(item: Item, frame: &Frame) -> Result<ChartObject> {
    let item = item.table(&["name", "corners", "position", "radius_m"])?;
    let name = item.get("name").map(|name| name.text().map(String::from)).transpose()?;
    let shape = Shape::within(&[&corners(&item, frame, true)?]);
    Ok(ChartObject { shape, attributes: Attributes { name, ..FeatureKind::KeepOut.into() } })
}

pub fn keep_out_circle(centre: Point, radius: Metres) -> ChartObject {
    ChartObject {
        shape: Shape::within(&[&circle(centre, radius, true)]),
        attributes: FeatureKind::KeepOut.into(),
    }
}

fn circle(centre: Point, radius: Metres, encloses: bool) -> Vec<Point> {
    let step = Angle::from_degrees(360.0 / f64::from(CIRCLE_SIDES));
    let radius = if encloses { radius / (step * 0.5).unit().y } else { radius };
    (0..CIRCLE_SIDES).map(|side| centre + (step * f64::from(side)).unit() * radius).collect()
}

/// For a circle, those of a polygon that lies just outside it if `encloses`, and otherwise just inside.
fn corners(area: &Item, frame: &Frame, encloses: bool) -> Result<Vec<Point>> {
    match (area.get("corners"), area.get("position"), area.number_at("radius_m", 1.0..=200_000.0)?) {
        (Some(list), None, None) => {
            let corners = list.list(3..=MAX_CORNERS)?.into_iter().map(|item| position(&item, frame));
            let corners = corners.collect::<Result<Vec<_>>>()?;
            check_is_simple(&list, &corners).map(|()| corners)
        }
        (None, Some(centre), Some(radius)) => Ok(circle(position(&centre, frame)?, radius, encloses)),
        _ => Err(area.error("give either corners, or position and radius_m")),
    }
}

/// Corners out of order make a bow tie, which leaves out half of the water that was meant.
fn check_is_simple(list: &Item, corners: &[Point]) -> Result<()> {
    let sides = Shape::within(&[corners]).edges;
    let side_of =
        |line: usize, point: Point| (sides[line].to - sides[line].from).perp_dot(point - sides[line].from);
    let parts =
        |line: usize, other: usize| side_of(line, sides[other].from) * side_of(line, sides[other].to) < 0.0;
    let mut pairs = (0..sides.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    if let Some((a, b)) = pairs.find(|&(a, b)| parts(a, b) && parts(b, a)) {
        return Err(list
            .error(format!("the sides from corners {a} and {b} cross; list the corners in order round it")));
    }
    let twice_area: f64 = (0..sides.len()).map(|side| side_of(side, corners[0])).sum();
    if twice_area.abs() < 1.0 { Err(list.error("they enclose no area")) } else { Ok(()) }
}
