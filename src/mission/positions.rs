//! Positions and bounding boxes, which several tables use.

use super::Result;
use super::item::Item;
use super::keys::{
    DEGREES, KeyList, List, MissionKey, MissionTable, Number, key, list, number, table, table_of_groups,
};
use crate::geometry::{Frame, GeoBounds, LatLon, MAX_FROM_ORIGIN, Point};

pub const POSITION: MissionTable =
    table_of_groups(&[IN_DEGREES, IN_METRES]).requiring_one_of(&[IN_DEGREES, IN_METRES]);
const IN_DEGREES: KeyList = &[&LAT, &LON];
const IN_METRES: KeyList = &[&EAST, &NORTH];

const LAT: MissionKey<Number> =
    key("lat", number(-90.0..=90.0), "Degrees north").required_unless("the position is in metres");
const LON: MissionKey<Number> =
    key("lon", number(-180.0..=360.0), "Degrees east").required_unless("the position is in metres");
const EAST: MissionKey<Number> =
    key("east_m", OFFSET, "The distance east of the origin").required_unless("the position is in degrees");
const NORTH: MissionKey<Number> =
    key("north_m", OFFSET, "The distance north of the origin").required_unless("the position is in degrees");
const OFFSET: Number = number(-MAX_FROM_ORIGIN..=MAX_FROM_ORIGIN);

/// West, south, east and north.
pub const BOUNDS: List<Number> = list(4..=4, DEGREES);

pub fn read_bounds(item: &Item<List<Number>>) -> Result<GeoBounds> {
    let mut sides = [0.0; 4];
    for (side, given) in sides.iter_mut().zip(item.elements()?) {
        *side = given.read()?;
    }
    GeoBounds::new(sides)
        .ok_or_else(|| item.error("expected [west, south, east, north] in degrees, round some area"))
}

/// Reads a position in either form, as a point on the plane of `frame`.
pub fn read_position(item: &Item, frame: &Frame) -> Result<Point> {
    let item = item.clone().checked()?;
    if item.first_given(IN_DEGREES).is_none() {
        return Ok(Point::new(item.value(EAST)?, item.value(NORTH)?));
    }
    let point = frame.project(read_lat_lon(&item)?);
    if point.length() > MAX_FROM_ORIGIN {
        return Err(item.error(format!(
            "it is {:.0} km from the mission's area; check lat, lon and their signs",
            point.length() / 1000.0
        )));
    }
    Ok(point)
}

/// Reads a list of positions as points on the plane of `frame`.
pub fn read_positions(list: &Item<List<MissionTable>>, frame: &Frame) -> Result<Vec<Point>> {
    list.elements()?.iter().map(|item| read_position(item, frame)).collect()
}

/// Reads the first of `positions` that is given in degrees.
pub fn first_in_degrees<'a>(positions: impl IntoIterator<Item = Item<'a>>) -> Result<Option<LatLon>> {
    positions.into_iter().find(|item| item.has(LAT)).as_ref().map(read_lat_lon).transpose()
}

fn read_lat_lon(item: &Item) -> Result<LatLon> {
    let item = item.clone().checked_against(table(IN_DEGREES))?;
    Ok(LatLon { lat: item.value(LAT)?, lon: item.value(LON)? })
}
