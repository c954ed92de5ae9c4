//! How much land a chart file holds.

use geographiclib_rs::{Geodesic, PolygonArea, Winding};

use super::{Feature, Survey};
use crate::geometry::LatLon;

impl Survey {
    /// On the ellipsoid, less lakes. Land that two features cover counts twice.
    pub fn land_area_m2(&self) -> f64 {
        let earth = Geodesic::wgs84();
        let enclosed = |ring: &Vec<LatLon>| {
            let mut polygon = PolygonArea::new(&earth, Winding::CounterClockwise);
            ring.iter().for_each(|place| polygon.add_point(place.lat, place.lon));
            polygon.compute(true).1.abs()
        };
        let land = self.features.iter().filter_map(|feature| {
            let Feature::Area(rings) = feature else { return None };
            let (shore, lakes) = rings.split_first()?;
            Some((enclosed(shore) - lakes.iter().map(enclosed).sum::<f64>()).max(0.0))
        });
        land.fold(0.0, |sum, area| sum + area)
    }
}
