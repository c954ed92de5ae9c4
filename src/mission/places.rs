//! Positions and areas, in whichever table they are given.

use super::document::{DEGREES, Item, Result};
use crate::geometry::{Frame, GeoBounds, LatLon, MAX_REACH, Point};

pub fn bounds(item: &Item) -> Result<GeoBounds> {
    let mut sides = [0.0; 4];
    for (side, given) in sides.iter_mut().zip(item.list(4..=4)?) {
        *side = given.number(DEGREES)?;
    }
    GeoBounds::new(sides)
        .ok_or_else(|| item.error("expected [west, south, east, north] in degrees, round some area"))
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

pub fn lat_lon(item: &Item) -> Result<LatLon> {
    let item = item.clone().table(&["lat", "lon"])?;
    Ok(LatLon {
        lat: item.require("lat")?.number(-90.0..=90.0)?,
        lon: item.require("lon")?.number(-180.0..=360.0)?,
    })
}
