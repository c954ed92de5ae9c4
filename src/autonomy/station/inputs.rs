//! The input of station keeping, and the quantities that follow from it.

use super::StationTrack;
use crate::autonomy::tracking::Contact;
use crate::chart::{Surface, Waters};
use crate::geometry::{Metres, Seconds};
use crate::vessel::{TimedState, VesselModel, is_making_way};

/// With reports further apart than this, the target may have turned or stopped long before own ship learns of it.
const SPARSE_INTERVAL: Seconds = 1.5;
/// The longest time that own ship takes to reach a station without a plan, unless she is already following the target.
pub const MAX_JOINING_TIME: Seconds = 480.0;
/// A current is strong if it is over this share of the station's speed.
const STRONG_CURRENT_SHARE: f64 = 0.3;

/// What station keeping knows in one tick.
#[derive(Clone, Copy)]
pub struct KeepingInputs<'a> {
    /// Own ship's state through the water, and the mission time.
    pub own: TimedState,
    pub track: &'a StationTrack,
    pub target: &'a Contact,
    pub vessel: &'a VesselModel,
    pub waters: &'a Waters,
}

impl KeepingInputs<'_> {
    /// The time that own ship takes to stop from her own speed, or from the station's if that is higher.
    pub(super) fn stopping_time(&self) -> Seconds {
        let speed = self.own.state.speed().max(self.track.target.speed);
        self.vessel.characteristics.response_time + speed / self.vessel.deceleration(speed / 2.0)
    }

    /// Whether the current is strong beside the station's speed. A plan is made for still water, and own ship cannot
    /// then follow its slow end.
    pub fn is_current_strong(&self) -> bool {
        self.track.current.length() > STRONG_CURRENT_SHARE * self.track.motion.speed
    }

    pub(super) fn are_reports_sparse(&self) -> bool {
        self.track.report_interval > SPARSE_INTERVAL
    }

    /// Whether the target will reach the shore or has, as sparse reports show it. She is then likely to stop or turn
    /// before own ship learns of it, and a plan to meet her beyond the land would be wrong.
    pub(super) fn is_target_near_shore(&self) -> bool {
        let Self { target, waters, .. } = self;
        (self.are_reports_sparse() || target.info.mmsi.is_some())
            && (waters.surface_at(target.motion.position) != Surface::Water
                || target.room_ahead(waters).is_some())
    }

    /// Whether own ship could wait for the station to come to her within [`MAX_JOINING_TIME`].
    pub(super) fn can_wait_for_station(&self) -> bool {
        let speed = self.track.speed_through_water();
        is_making_way(speed) && speed * MAX_JOINING_TIME >= self.distance_to_station()
    }

    pub(super) fn distance_to_station(&self) -> Metres {
        self.own.state.position.distance(self.track.pose_at(self.own.time).position)
    }
}
