//! Converts a fix from a log or a live source to a report on the mission's plane.

use std::sync::Arc;

use super::{GeoFix, VesselId};
use crate::geometry::{Angle, Frame, MetresPerSecond, Seconds};
use crate::vessel::{ContactId, Fix, Report, Uncertainty, VesselInfo};

/// Few currents carry a ship sideways faster than this, about 6 kn. A heading that implies more comes from a faulty
/// compass, and is not used.
const MAX_SIDEWAYS_SPEED: MetresPerSecond = 3.0;

impl GeoFix {
    /// Projects this fix onto the plane of `frame`, and dates it at mission time `time`.
    pub fn on_plane(&self, time: Seconds, frame: &Frame) -> Fix {
        let position = frame.project(self.place);
        let course = self.direction_deg().map(|degrees| frame.direction(position, degrees));
        let is_credible = |heading: &Angle| {
            let sideways = course.zip(self.speed).map(|(course, speed)| speed * (course - *heading).sin());
            sideways.is_none_or(|speed| speed.abs() <= MAX_SIDEWAYS_SPEED)
        };
        let heading = self.true_heading_deg.map(|degrees| frame.direction(position, degrees));
        Fix {
            time,
            position,
            course,
            speed: self.speed,
            heading: heading.filter(is_credible),
            status: self.status,
        }
    }

    /// Converts this fix to a report of the contact `id`, at mission time `time`. The kind of `sender` sets the
    /// uncertainty.
    pub fn report(
        &self,
        sender: &VesselId,
        id: ContactId,
        info: Arc<VesselInfo>,
        time: Seconds,
        frame: &Frame,
    ) -> Report {
        let fix = self.on_plane(time, frame);
        let uncertainty = match sender {
            VesselId::Radar(_) => Uncertainty::RADAR,
            _ if self.is_long_range => Uncertainty::LONG_RANGE_AIS,
            _ => Uncertainty::AIS,
        };
        Report { id, outline: fix.place(info.outline()), info, fix, uncertainty }.rounded()
    }
}
