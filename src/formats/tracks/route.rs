//! Positions without times, and the track of a ship that sails through them.

use super::decoder::ObservationSink;
use super::{GeoFix, Observation, UtcTime};
use crate::geometry::{Frame, KNOT, LatLon, MetresPerSecond};

/// A sequence of WGS84 positions without times: a GPX route, or a track whose file gives no times.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct GeoRoute {
    pub name: Option<String>,
    pub points: Vec<LatLon>,
    pub planned_speed: Option<MetresPerSecond>,
}

impl GeoRoute {
    /// The speed that chart plotters assume.
    const DEFAULT_SPEED: MetresPerSecond = 6.0 * KNOT;

    pub fn speed(&self) -> MetresPerSecond {
        self.planned_speed.unwrap_or(Self::DEFAULT_SPEED)
    }

    /// The fixes of a ship that starts the route at time zero. They have a speed but no course.
    pub(super) fn fixes(&self) -> impl Iterator<Item = GeoFix> {
        self.points.iter().scan(None, |last: &mut Option<GeoFix>, &place| {
            let arrival = |last: GeoFix| {
                last.time.after(Frame::about(last.place).project(place).length() / self.speed())
            };
            *last = Some(GeoFix {
                speed: Some(self.speed()),
                ..GeoFix::position_only(last.map_or(UtcTime::ZERO, arrival), place)
            });
            *last
        })
    }

    /// Gives the route to `sink` as own ship's track. Returns a warning that says which speed is assumed.
    pub(super) fn observe_as_own_track(&self, sink: &mut impl ObservationSink) -> String {
        for fix in self.fixes() {
            sink.observe(Observation::Own(fix));
        }
        let knots = self.speed() / KNOT;
        format!("it has no times, so own ship is taken to make {knots:.0} kn")
    }
}
