//! Positions in order, with no times.

use super::{GeoFix, UtcTime};
use crate::geometry::{Frame, KNOT, LatLon, MetresPerSecond};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Route {
    pub name: Option<String>,
    pub points: Vec<LatLon>,
    pub planned_speed: Option<MetresPerSecond>,
}

impl Route {
    /// What plotters assume.
    const USUAL_SPEED: MetresPerSecond = 6.0 * KNOT;

    pub fn speed(&self) -> MetresPerSecond {
        self.planned_speed.unwrap_or(Self::USUAL_SPEED)
    }

    /// The fixes of a ship that sails it from time zero. Her course is left to be seen from them.
    pub(super) fn sailed(&self) -> impl Iterator<Item = GeoFix> {
        self.points.iter().scan(None, |last: &mut Option<GeoFix>, &place| {
            let arrival = |last: GeoFix| {
                last.time.after(Frame::about(last.place).project(place).length() / self.speed())
            };
            *last = Some(GeoFix {
                speed: Some(self.speed()),
                ..GeoFix::bare(last.map_or(UtcTime::ZERO, arrival), place)
            });
            *last
        })
    }
}
