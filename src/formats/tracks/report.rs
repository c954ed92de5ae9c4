//! Converts a fix from a log or a live source to a report on the mission's plane.

use std::sync::Arc;

use super::{GeoFix, VesselId};
use crate::geometry::{Frame, Metres, Seconds};
use crate::vessel::{ContactId, Outline, Report, Uncertainty};

impl Report {
    /// `fix` of the vessel that a log or a live source knows as `source`, at mission time `time`.
    pub fn heard(
        id: ContactId,
        name: Arc<str>,
        (source, length): (&VesselId, Option<Metres>),
        fix: &GeoFix,
        time: Seconds,
        frame: &Frame,
    ) -> Self {
        let position = frame.project(fix.place);
        let course = fix.direction_deg().map(|degrees| frame.direction(position, degrees));
        let doubt = match source {
            VesselId::Radar(_) => Uncertainty::RADAR,
            _ if fix.is_coarse => Uncertainty::LONG_RANGE_AIS,
            _ => Uncertainty::AIS,
        };
        let outline = Outline::of_ship(length, course.unwrap_or_default());
        Self { id, name, outline, time, position, course, speed: fix.speed, uncertainty: doubt }.rounded()
    }
}
