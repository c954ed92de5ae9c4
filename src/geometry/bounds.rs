use std::fmt;

use super::LatLon;

/// A box of longitude and latitude. `east` is always the greater, so it passes 180 across the antimeridian.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GeoBounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

impl GeoBounds {
    /// Reads RFC 7946's order, in which west > east crosses the antimeridian. `None` unless the box has an area.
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

    /// The narrowest box that holds all of `places`.
    pub fn around(places: &[LatLon]) -> Option<Self> {
        let extent = |value: fn(&LatLon) -> f64| {
            places.iter().map(value).fold((f64::MAX, f64::MIN), |(low, high), v| (low.min(v), high.max(v)))
        };
        let (south, north) = extent(|place| place.lat);
        let plain = extent(|place| place.lon);
        let across = extent(|place| place.lon.rem_euclid(360.0));
        let (west, east) = if across.1 - across.0 + 1e-6 < plain.1 - plain.0 { across } else { plain };
        Self::new([west, south, east, north])
    }

    /// In RFC 7946's order.
    pub fn sides(&self) -> [f64; 4] {
        [self.west, self.south, if self.east > 180.0 { self.east - 360.0 } else { self.east }, self.north]
    }

    pub fn contains(&self, place: LatLon) -> bool {
        (self.south..=self.north).contains(&place.lat)
            && (place.lon - self.west).rem_euclid(360.0) <= self.east - self.west
    }

    pub fn south_west(&self) -> LatLon {
        LatLon { lat: self.south, lon: self.west }
    }

    pub fn corners(&self) -> [LatLon; 4] {
        [(self.south, self.west), (self.south, self.east), (self.north, self.east), (self.north, self.west)]
            .map(|(lat, lon)| LatLon { lat, lon })
    }

    /// Whether it shares any point with the box between two corners, on any turn of the globe.
    pub fn meets(&self, south_west: LatLon, north_east: LatLon) -> bool {
        let overlaps = |turn: f64| south_west.lon + turn <= self.east && north_east.lon + turn >= self.west;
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
            let (west, east) = (self.west.max(other.west + shift), self.east.min(other.east + shift));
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
