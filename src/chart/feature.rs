//! Features as a chart file gives them, in WGS84 degrees.

use geographiclib_rs::{Geodesic, PolygonArea, Winding};

use super::Attributes;
use crate::geometry::{GeoBounds, LatLon};

/// A feature that was read from a chart file, before it is clipped and projected onto the plane.
#[derive(Debug, Clone)]
pub struct Feature {
    pub geometry: Geometry,
    pub attributes: Attributes,
}

/// The shape of a feature, in degrees.
#[derive(Debug, Clone)]
pub enum Geometry {
    Area(Area),
    /// A line, such as a breakwater. With only one position it is a point, such as a rock.
    Line(Vec<LatLon>),
}

/// One or more polygons with holes. The rings may run clockwise or anticlockwise.
#[derive(Debug, Clone, Default)]
pub struct Area {
    /// The outer rings.
    pub shells: Vec<Vec<LatLon>>,
    pub holes: Vec<Vec<LatLon>>,
}

impl Geometry {
    pub fn positions(&self) -> impl Iterator<Item = &LatLon> {
        let (lines, holes) = match self {
            Self::Area(area) => (&area.shells[..], &area.holes[..]),
            Self::Line(line) => (std::slice::from_ref(line), &[][..]),
        };
        lines.iter().chain(holes).flatten()
    }
}

impl Area {
    /// Builds an area from an outer ring followed by its holes, as GeoJSON lists them.
    pub fn from_polygon(mut rings: Vec<Vec<LatLon>>) -> Self {
        let holes = rings.split_off(rings.len().min(1));
        Self { shells: rings, holes }
    }

    pub fn add(&mut self, ring: Vec<LatLon>, is_hole: bool) {
        if is_hole {
            self.holes.push(ring);
        } else {
            self.shells.push(ring);
        }
    }

    pub fn rings(&self) -> impl Iterator<Item = &Vec<LatLon>> {
        self.shells.iter().chain(&self.holes)
    }

    pub fn bounds(&self) -> Option<GeoBounds> {
        GeoBounds::around(&self.shells.concat())
    }

    /// The area on the WGS84 ellipsoid, without the holes.
    pub fn square_metres(&self) -> f64 {
        let earth = Geodesic::wgs84();
        let enclosed = |ring: &Vec<LatLon>| {
            let mut polygon = PolygonArea::new(&earth, Winding::CounterClockwise);
            for position in ring {
                polygon.add_point(position.lat, position.lon);
            }
            polygon.compute(true).1.abs()
        };
        (self.shells.iter().map(enclosed).sum::<f64>() - self.holes.iter().map(enclosed).sum::<f64>())
            .max(0.0)
    }
}

/// Returns `None` if the numbers are out of range for degrees. Longitudes up to 360 are accepted, because charts of
/// the Pacific often continue past 180.
pub fn checked_position(lon: f64, lat: f64) -> Option<LatLon> {
    (lon.abs() <= 360.0 && lat.abs() <= 90.0).then_some(LatLon { lat, lon })
}

/// The signed area of `ring`, with longitude and latitude taken as x and y. It is negative if the ring runs
/// clockwise.
pub fn signed_area(ring: &[LatLon]) -> f64 {
    let strip =
        |(from, to): (&LatLon, &LatLon)| (from.lon - to.lon) * (from.lat.midpoint(to.lat) - ring[0].lat);
    ring.iter().zip(ring.iter().cycle().skip(1)).map(strip).sum()
}
