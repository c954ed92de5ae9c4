//! Things as a chart file gives them, in degrees.

use geographiclib_rs::{Geodesic, PolygonArea, Winding};

use super::Attributes;
use crate::geometry::{GeoBounds, LatLon};

#[derive(Debug, Clone)]
pub struct Feature {
    pub geometry: Geometry,
    pub attributes: Attributes,
}

#[derive(Debug, Clone)]
pub enum Geometry {
    Area(Area),
    /// A breakwater or the like; with one position, a rock.
    Line(Vec<LatLon>),
}

/// Its rings may run either way round.
#[derive(Debug, Clone, Default)]
pub struct Area {
    pub shells: Vec<Vec<LatLon>>,
    pub holes: Vec<Vec<LatLon>>,
}

impl Geometry {
    pub fn places(&self) -> impl Iterator<Item = &LatLon> {
        let (lines, holes) = match self {
            Self::Area(area) => (&area.shells[..], &area.holes[..]),
            Self::Line(line) => (std::slice::from_ref(line), &[][..]),
        };
        lines.iter().chain(holes).flatten()
    }
}

impl Area {
    /// From an outer ring followed by its holes.
    pub fn of_polygon(mut rings: Vec<Vec<LatLon>>) -> Self {
        let holes = rings.split_off(rings.len().min(1));
        Self { shells: rings, holes }
    }

    pub fn add(&mut self, ring: Vec<LatLon>, is_hole: bool) {
        if is_hole { &mut self.holes } else { &mut self.shells }.push(ring);
    }

    pub fn rings(&self) -> impl Iterator<Item = &Vec<LatLon>> {
        self.shells.iter().chain(&self.holes)
    }

    pub fn bounds(&self) -> Option<GeoBounds> {
        GeoBounds::around(&self.shells.concat())
    }

    /// On the ellipsoid, less the holes.
    pub fn square_metres(&self) -> f64 {
        let earth = Geodesic::wgs84();
        let enclosed = |ring: &Vec<LatLon>| {
            let mut polygon = PolygonArea::new(&earth, Winding::CounterClockwise);
            ring.iter().for_each(|place| polygon.add_point(place.lat, place.lon));
            polygon.compute(true).1.abs()
        };
        (self.shells.iter().map(enclosed).sum::<f64>() - self.holes.iter().map(enclosed).sum::<f64>())
            .max(0.0)
    }
}

/// `None` unless they can be degrees. Charts of the Pacific often run their longitudes on past 180.
pub fn place(lon: f64, lat: f64) -> Option<LatLon> {
    (lon.abs() <= 360.0 && lat.abs() <= 90.0).then_some(LatLon { lat, lon })
}

/// The area within `ring` on a plain map of longitude and latitude; negative if it runs clockwise.
pub fn square_degrees(ring: &[LatLon]) -> f64 {
    let strip =
        |(from, to): (&LatLon, &LatLon)| (from.lon - to.lon) * (from.lat.midpoint(to.lat) - ring[0].lat);
    ring.iter().zip(ring.iter().cycle().skip(1)).map(strip).sum()
}
