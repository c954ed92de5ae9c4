//! The paper's rolling planning: the conditions under which the present plan must be replaced.

use super::Plan;
use crate::autonomy::station::{KEEPING_CLEARANCE_SHARE, StationTrack};
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};
use crate::text;
use crate::vessel::{DynamicState, VesselModel};

/// A change in the target's course must exceed this to cause a replan. Station keeping deals with smaller
/// changes, such as the noise of AIS reports.
const MIN_COURSE_CHANGE: Angle = Angle::from_degrees(8.0);
/// A change in the target's speed must exceed this to cause a replan.
const MIN_SPEED_CHANGE: MetresPerSecond = 1.0;
/// A change that is within this many standard deviations of the tracker's estimate may be noise.
const NOISE_SIGMAS: f64 = 4.0;
/// How far ahead station keeping looks for land.
const LAND_LOOK_AHEAD: Seconds = 8.0;

/// The cause of a replan.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum ReplanTrigger {
    #[error("target turned {:.0} deg to {}", .0.abs().degrees(), .0.side())]
    TargetTurned(Angle),
    #[error("target changed speed by {0:+.1} m/s")]
    TargetChangedSpeed(MetresPerSecond),
    #[error("station is {} from where the plan meets it", text::distance(*.0))]
    StationMoved(Metres),
    #[error("own ship is {} off her path", text::distance(*.0))]
    OffPath(Metres),
    #[error("station lost, {} away", text::distance(*.0))]
    StationLost(Metres),
    #[error("station given up: it runs too near land or the chart's edge")]
    StationTooNearLand,
    #[error("detour is over")]
    DetourOver,
    #[error("detour has lost sight of the route")]
    RouteHidden,
    #[error("a stopped contact closes the route")]
    RouteClosed,
    #[error("the contact that closed the shorter route has gone")]
    RouteOpened,
    #[error("path ended short of the goal")]
    PathEnded,
    #[error("the operator asked for it")]
    OperatorRequest,
    #[error("the settings have changed")]
    SettingsChanged,
    #[error("the mission has resumed")]
    Resumed,
    #[error("trying again for a route")]
    Retry,
}

impl ReplanTrigger {
    /// Detects a change in the target's course or speed between the prediction that the plan `assumed` and the
    /// `present` one.
    pub fn target_manoeuvre(assumed: &StationTrack, present: &StationTrack) -> Option<Self> {
        let target = present.target;
        let turn = assumed.target.at(target.time).course.turn_to(target.course);
        let change = target.speed - assumed.target.speed;
        let noise = NOISE_SIGMAS * present.velocity_sigma;
        (turn.abs() > MIN_COURSE_CHANGE
            && (target.speed == 0.0 || turn.abs().radians() * target.speed > noise))
            .then_some(Self::TargetTurned(turn))
            .or((change.abs() > MIN_SPEED_CHANGE.max(noise)).then_some(Self::TargetChangedSpeed(change)))
    }
}

/// Detects that small changes have together moved the station away from the end of `plan`. An error that is small
/// compared with the remaining distance is ignored for now.
pub fn station_moved_trigger(
    plan: &Plan,
    assumed: &StationTrack,
    present: &StationTrack,
    own: &DynamicState,
    now: Seconds,
) -> Option<ReplanTrigger> {
    let end = plan.end();
    let moved = if plan.is_pursuit {
        present.pose_at(now).position.distance(plan.route.end())
    } else {
        present.pose_at(end.time).position.distance(assumed.pose_at(end.time).position)
    };
    // An error in the target's velocity gives a position error that grows with the remaining time. It also swings
    // the station round the target, by about the velocity error multiplied by `swing_time`.
    let swing_time = present.station.range / present.target.speed.max(1.0);
    let noise = NOISE_SIGMAS * present.velocity_sigma * (swing_time + (end.time - now).max(0.0));
    let allowed = present.station.tolerance.max(0.05 * own.position.distance(end.state.position));
    (plan.unreachable_reason.is_none() && moved > allowed.max(noise))
        .then_some(ReplanTrigger::StationMoved(moved))
}

/// Detects that own ship has lost the station, or must give it up because of land. Only the paper's method
/// needs this, since the default's station keeping makes its own checks.
pub fn off_station_trigger(
    track: &StationTrack,
    waters: &Waters,
    vessel: &VesselModel,
    own: &DynamicState,
    now: Seconds,
) -> Option<ReplanTrigger> {
    let station = track.pose_at(now).position;
    let distance = own.position.distance(station);
    let margin = KEEPING_CLEARANCE_SHARE * waters.clearance();
    if !track.can_be_held_at(now + LAND_LOOK_AHEAD, waters, vessel, margin) {
        return Some(ReplanTrigger::StationTooNearLand);
    }
    let lost = distance > 3.0 * track.station.tolerance
        || (distance > track.station.tolerance && !waters.is_leg_clear(own.position, station, margin));
    lost.then_some(ReplanTrigger::StationLost(distance))
}
