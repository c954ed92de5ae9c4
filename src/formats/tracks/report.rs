//! Converts a fix from a log or a live source to a report on the mission's plane.

use std::sync::Arc;

use super::{GeoFix, VesselId};
use crate::geometry::{Frame, Seconds};
use crate::vessel::{ContactId, Fix, Outline, Report, Uncertainty, VesselInfo};

impl GeoFix {
    /// Projects this fix onto the plane of `frame`, and dates it at mission time `time`.
    pub fn on_plane(&self, time: Seconds, frame: &Frame) -> Fix {
        let position = frame.project(self.place);
        let course = self.direction_deg().map(|degrees| frame.direction(position, degrees));
        Fix { time, position, course, speed: self.speed }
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
        let outline = Outline::of_ship(info.length, fix.course.unwrap_or_default());
        Report { id, info, outline, fix, uncertainty }.rounded()
    }
}
