//! The tables that say where own ship may go: `[chart]`, `[[keep_out]]` and `[operating_area]`.

use super::item::Item;
use super::keys::{
    KeyList, List, MissionKey, MissionTable, Number, Text, key, list, number, table, table_of_groups,
};
use super::positions::{self, POSITION, first_in_degrees, read_bounds, read_position, read_positions};
use super::source::{FILE_KEY_NAME, FileLocation, Folder, MissionFiles};
use super::{Result, own, vessels};
use crate::chart::{Attributes, Chart, ChartObject, FeatureKind, Shape, Waters};
use crate::formats::charts::ChartFeatures;
use crate::geometry::{Angle, Frame, LatLon, Metres, Point, Rect};

const MAX_AREAS: usize = 1000;
const MAX_CORNERS: usize = 1000;
/// A circle is replaced by a polygon with this many sides, which stays within 0.2% of the radius.
const CIRCLE_SIDES: u8 = 64;

pub const CHART: MissionKey<MissionTable> =
    key("chart", table(&[&FILE, &BOUNDS, &CELL]), "[The land and other hazards](#chart-areas-and-current)")
        .described_default("Open water");
const FILE: MissionKey<Text> =
    key(FILE_KEY_NAME, Text, "[A chart file or folder](charts.md#formats), relative to the mission file")
        .required();
const BOUNDS: MissionKey<List<Number>> = key(
    "bounds",
    positions::BOUNDS,
    "The part to use, as `[west, south, east, north]` in degrees. West > east crosses the antimeridian",
)
.described_default("The whole file");
const CELL: MissionKey<Number> =
    key("cell_m", number(0.1..=10_000.0), "The side of a cell of the planner's grid")
        .described_default("A third of the clearance, or more to stay within 2 million cells");

pub const KEEP_OUT: MissionKey<List<MissionTable>> = key(
    "keep_out",
    list(0..=MAX_AREAS, table_of_groups(&[&[&NAME], AREA_KEYS]).requiring_one_of(AREA_FORMS)),
    "[Areas that own ship may not enter](charts.md#keep-out-areas-and-the-operating-area)",
);
pub const OPERATING_AREA: MissionKey<MissionTable> = key(
    "operating_area",
    table(AREA_KEYS).requiring_one_of(AREA_FORMS),
    "[The area that own ship must stay in](charts.md#keep-out-areas-and-the-operating-area)",
);
const AREA_KEYS: KeyList = &[&CORNERS, &CENTRE, &RADIUS];
const AREA_FORMS: &[KeyList] = &[&[&CORNERS], &[&CENTRE, &RADIUS]];
const NAME: MissionKey<Text> = key("name", Text, "The name of the area");
const CORNERS: MissionKey<List<MissionTable>> =
    key("corners", list(3..=MAX_CORNERS, POSITION), "The corners of a polygon, in order round it")
        .required_unless("the area is a circle");
const CENTRE: MissionKey<MissionTable> =
    key("position", POSITION, "The centre of a circle").required_unless("the area is a polygon");
const RADIUS: MissionKey<Number> = key("radius_m", number(1.0..=200_000.0), "The radius of the circle")
    .required_unless("the area is a polygon");

/// Whether the polygon that replaces a circle lies outside it or inside it. The safer side is always chosen.
#[derive(Clone, Copy)]
enum CircleFit {
    /// The polygon contains the circle, as a keep-out area needs.
    Outside,
    /// The circle contains the polygon, as an operating area needs.
    Inside,
}

pub fn read(
    root: &Item,
    files: &mut MissionFiles,
    clearance: Metres,
    safe_depth: Metres,
    warnings: &mut Vec<String>,
) -> Result<Waters> {
    let chart_table = root.table(CHART)?;
    let operating_area = root.table(OPERATING_AREA)?;
    let keep_outs = root.list(KEEP_OUT)?;
    // The grid covers the chart or, if there is none, the operating area.
    let Some(extent_table) = chart_table.as_ref().or(operating_area.as_ref()) else {
        return keep_outs.first().map_or(Ok(Waters::open(clearance)), |area| {
            Err(area.error("a way round it needs a [chart] or an [operating_area] to be sought in"))
        });
    };
    let cell = chart_table.as_ref().map_or(Ok(None), |table| table.optional(CELL))?;
    let chart = files.chart(|folder| {
        let chart = match &chart_table {
            Some(table) => read_chart_file(table, folder, safe_depth, warnings)?,
            None => blank_chart(root, extent_table)?,
        };
        let frame = chart.frame();
        let keep_outs =
            keep_outs.into_iter().map(|area| read_keep_out(area, &frame)).collect::<Result<_>>()?;
        let operating_area =
            operating_area.as_ref().map(|area| read_polygon(area, &frame, CircleFit::Inside)).transpose()?;
        Ok(chart.restricted(keep_outs, operating_area.as_deref()))
    })?;
    if chart.objects().any(|object| object.attributes.depth.is_some())
        && !root.get_or_empty(own::OWN).has(own::DRAFT)
    {
        warnings.push(format!(
            "own.draft_m is not given, so own ship is taken to need {:.1} m of water",
            chart.safe_depth()
        ));
    }
    Waters::charted(chart, clearance, cell).map_err(|error| {
        match chart_table.as_ref().and_then(|table| table.get(CELL)) {
            Some(cell) => cell.error(error),
            None => extent_table.error(error),
        }
    })
}

fn read_chart_file(
    table: &Item,
    folder: &Folder,
    safe_depth: Metres,
    warnings: &mut Vec<String>,
) -> Result<Chart> {
    let bounds = table.get(BOUNDS).map(|item| read_bounds(&item)).transpose()?;
    let file = table.require(FILE)?;
    let (name, features) = match folder.find(&file)? {
        FileLocation::Bundled(text) => (file.text()?.into(), ChartFeatures::from_geojson(text, bounds)),
        FileLocation::Disk(path) => (path.display().to_string(), ChartFeatures::open(&path, bounds)),
    };
    let chart = features.and_then(|features| {
        warnings.extend(features.warnings().iter().map(|warning| format!("{name}: {warning}")));
        features.into_chart(safe_depth)
    });
    chart.map_err(|error| file.error(format!("{name}: {error}")))
}

/// A chart with no land that covers the operating area, with a margin so that the area's edge can be seen.
fn blank_chart(root: &Item, operating_area: &Item) -> Result<Chart> {
    let centres = [
        root.get_or_empty(own::OWN).get(own::POSITION),
        root.get_or_empty(vessels::TARGET).get(vessels::POSITION),
        operating_area.get(CENTRE),
    ];
    let corners = operating_area.get(CORNERS).map(|list| list.elements_unchecked());
    // A list that is too long is skipped here, so that the error from `read_polygon` is about its length.
    let corners = corners.filter(|corners| corners.len() <= MAX_CORNERS).unwrap_or_default();
    let origin = first_in_degrees(centres.into_iter().flatten().chain(corners))?;
    let frame = Frame::about(origin.unwrap_or(LatLon { lat: 0.0, lon: 0.0 }));
    let extent = Rect::around(read_polygon(operating_area, &frame, CircleFit::Inside)?);
    Chart::blank(frame, extent.grown(extent.size().min_element() / 10.0))
        .map_err(|error| operating_area.error(error))
}

fn read_keep_out(area: Item, frame: &Frame) -> Result<ChartObject> {
    let area = area.checked()?;
    let name = area.optional_text(NAME)?.map(String::from);
    let shape = Shape::from_rings(&[&read_polygon(&area, frame, CircleFit::Outside)?]);
    Ok(ChartObject { shape, attributes: Attributes { name, ..FeatureKind::KeepOut.into() } })
}

pub fn keep_out_circle(centre: Point, radius: Metres) -> ChartObject {
    ChartObject {
        shape: Shape::from_rings(&[&circle_polygon(centre, radius, CircleFit::Outside)]),
        attributes: FeatureKind::KeepOut.into(),
    }
}

fn circle_polygon(centre: Point, radius: Metres, fit: CircleFit) -> Vec<Point> {
    let step = Angle::from_degrees(360.0 / f64::from(CIRCLE_SIDES));
    let radius = match fit {
        CircleFit::Outside => radius / (step * 0.5).unit().y,
        CircleFit::Inside => radius,
    };
    (0..CIRCLE_SIDES).map(|side| centre + (step * f64::from(side)).unit() * radius).collect()
}

/// Reads the corners of an area, which is given as a polygon or as a circle.
fn read_polygon(area: &Item, frame: &Frame, fit: CircleFit) -> Result<Vec<Point>> {
    match (area.get(CORNERS), area.get(CENTRE), area.optional(RADIUS)?) {
        (Some(list), None, None) => {
            let corners = read_positions(&list, frame)?;
            check_simple_polygon(&list, &corners)?;
            Ok(corners)
        }
        (None, Some(centre), Some(radius)) => Ok(circle_polygon(read_position(&centre, frame)?, radius, fit)),
        _ => Err(area.error("give either corners, or position and radius_m")),
    }
}

/// Refuses a polygon that has no area, or whose sides cross. Corners in the wrong order make crossing sides, and
/// would leave out part of the intended area.
fn check_simple_polygon(list: &Item<List<MissionTable>>, corners: &[Point]) -> Result<()> {
    let sides = Shape::from_rings(&[corners]).edges;
    // The sign of this cross product says whether `point` is to the left or the right of the side.
    let cross =
        |side: usize, point: Point| (sides[side].to - sides[side].from).perp_dot(point - sides[side].from);
    let separates_ends =
        |side: usize, other: usize| cross(side, sides[other].from) * cross(side, sides[other].to) < 0.0;
    let mut pairs = (0..sides.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    if let Some((a, b)) = pairs.find(|&(a, b)| separates_ends(a, b) && separates_ends(b, a)) {
        return Err(list
            .error(format!("the sides from corners {a} and {b} cross; list the corners in order round it")));
    }
    let twice_area: f64 = (0..sides.len()).map(|side| cross(side, corners[0])).sum();
    if twice_area.abs() < 1.0 { Err(list.error("they enclose no area")) } else { Ok(()) }
}
