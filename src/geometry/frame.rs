//! Conversion between WGS84 and the mission's plane.

use std::sync::LazyLock;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use serde::Serialize;

use super::{Angle, Metres, Point};

static WGS84: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// A WGS84 position in degrees.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct LatLon {
    pub lat: f64,
    pub lon: f64,
}

/// The plane in which a mission runs: an azimuthal equidistant projection about an origin.
///
/// It is continuous across the antimeridian, and its scale is true within 0.01% out to 150 km at any latitude. Its
/// north is true north only on the origin's meridian, so bearings must be converted as well as positions.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Frame {
    origin: LatLon,
}

impl Frame {
    pub fn about(origin: LatLon) -> Self {
        Self { origin }
    }

    pub fn origin(&self) -> LatLon {
        self.origin
    }

    /// Converts a WGS84 position to a point on the plane.
    pub fn project(&self, position: LatLon) -> Point {
        let (distance, azimuth, _, _): (f64, f64, f64, f64) =
            WGS84.inverse(self.origin.lat, self.origin.lon, position.lat, position.lon);
        Angle::from_degrees(azimuth).unit() * distance
    }

    /// Converts a point on the plane to a WGS84 position.
    pub fn unproject(&self, point: Point) -> LatLon {
        self.geodesic_to(point).0
    }

    /// Converts a true bearing, taken at `point`, to a direction on the plane.
    pub fn direction(&self, point: Point, true_degrees: f64) -> Angle {
        (Angle::from_degrees(true_degrees) - self.geodesic_to(point).1).wrapped()
    }

    /// Converts a direction on the plane, at `point`, to a true bearing in [0, 360).
    pub fn true_degrees(&self, point: Point, direction: Angle) -> f64 {
        (direction + self.geodesic_to(point).1).positive().degrees()
    }

    /// The WGS84 position of `point`, and the true bearing of the plane's north at that position.
    fn geodesic_to(&self, point: Point) -> (LatLon, Angle) {
        let outward = Angle::of(point);
        let (lat, lon, arriving): (f64, f64, f64) =
            WGS84.direct(self.origin.lat, self.origin.lon, outward.degrees(), point.length());
        (LatLon { lat, lon }, Angle::from_degrees(arriving) - outward)
    }
}

/// The furthest that a position in a mission may be from the plane's origin.
pub const MAX_FROM_ORIGIN: Metres = 1e6;

#[cfg(test)]
mod tests {
    use geo::{Bearing, Distance};

    use super::*;

    #[test]
    fn distances_and_bearings_hold_in_the_arctic_and_across_the_antimeridian() {
        for (origin, here) in [((69.45, 18.0), (69.95, 19.5)), ((-17.1, 179.5), (-16.5, -179.6))] {
            let frame = Frame::about(LatLon { lat: origin.0, lon: origin.1 });
            let here = LatLon { lat: here.0, lon: here.1 };
            let there = LatLon { lat: here.lat + 0.01, lon: here.lon - 0.03 };
            let from = frame.project(here);
            let to = frame.project(there);
            let [a, b] = [here, there].map(|position| geo::Point::new(position.lon, position.lat));

            assert!((from.distance(to) / geo::Geodesic.distance(a, b) - 1.0).abs() < 1e-4);
            let bearing = frame.true_degrees(from, Angle::of(to - from));
            assert!((bearing - geo::Geodesic.bearing(a, b)).abs() < 0.01);
            assert!(frame.direction(from, bearing).abs_diff(Angle::of(to - from)).degrees() < 1e-9);
            let back = frame.unproject(from);
            assert!((back.lat - here.lat).abs() < 1e-9 && (back.lon - here.lon).abs() < 1e-9);
        }
    }
}
