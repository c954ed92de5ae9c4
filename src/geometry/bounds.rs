//! Bounding boxes in longitude and latitude.

use std::fmt;

use super::LatLon;

/// A bounding box in degrees. `east` is always greater than `west`, so it exceeds 180 if the box crosses the
/// antimeridian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GeoBounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

impl GeoBounds {
    /// Takes the sides in the order of RFC 7946, where west > east means that the box crosses the antimeridian.
    /// Returns `None` if a side is out of range or the box has no area.
    pub fn new([west, south, east, north]: [f64; 4]) -> Option<Self> {
        let east = if east < west { east + 360.0 } else { east };
        let valid = (-360.0..=360.0).contains(&west)
            && west < east
            && east - west <= 360.0
            && -90.0 <= south
            && south < north
            && north <= 90.0;
        valid.then_some(Self { west, south, east, north })
    }

    /// The narrowest box that contains all of `positions`. Returns `None` if it would have no area.
    pub fn around(positions: &[LatLon]) -> Option<Self> {
        let extent = |value: fn(&LatLon) -> f64| {
            positions.iter().map(value).fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)))
        };
        let (south, north) = extent(|position| position.lat);
        let (signed_west, signed_east) = extent(|position| position.lon);
        // Longitudes from 0° to 360° give the narrower box if the positions span the antimeridian.
        let (positive_west, positive_east) = extent(|position| position.lon.rem_euclid(360.0));
        let (west, east) = if positive_east - positive_west + 1e-6 < signed_east - signed_west {
            (positive_west, positive_east)
        } else {
            (signed_west, signed_east)
        };
        Self::new([west, south, east, north])
    }

    /// West, south, east and north, as in RFC 7946: east is less than west if the box crosses the antimeridian.
    pub fn sides(&self) -> [f64; 4] {
        [self.west, self.south, if self.east > 180.0 { self.east - 360.0 } else { self.east }, self.north]
    }

    pub fn contains(&self, position: LatLon) -> bool {
        (self.south..=self.north).contains(&position.lat)
            && (position.lon - self.west).rem_euclid(360.0) <= self.east - self.west
    }

    pub fn south_west(&self) -> LatLon {
        LatLon { lat: self.south, lon: self.west }
    }

    pub fn corners(&self) -> [LatLon; 4] {
        [(self.south, self.west), (self.south, self.east), (self.north, self.east), (self.north, self.west)]
            .map(|(lat, lon)| LatLon { lat, lon })
    }

    /// Whether this box overlaps the box between two corners. Longitudes that differ by 360° are the same.
    pub fn intersects(&self, south_west: LatLon, north_east: LatLon) -> bool {
        let overlaps =
            |shift: f64| south_west.lon + shift <= self.east && north_east.lon + shift >= self.west;
        south_west.lat <= self.north
            && north_east.lat >= self.south
            && [0.0, -360.0, 360.0].into_iter().any(overlaps)
    }

    /// The part of `self` that `other` covers.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        if other.east - other.west >= 360.0 {
            return Self::new([
                self.west,
                self.south.max(other.south),
                self.east,
                self.north.min(other.north),
            ]);
        }
        [0.0, -360.0, 360.0].into_iter().find_map(|shift| {
            let west = self.west.max(other.west + shift);
            let east = self.east.min(other.east + shift);
            let bounds = Self::new([west, self.south.max(other.south), east, self.north.min(other.north)]);
            bounds.filter(|_| west < east)
        })
    }
}

impl fmt::Display for GeoBounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.4?}", self.sides())
    }
}
