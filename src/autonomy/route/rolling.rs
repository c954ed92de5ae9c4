//! Rolling planning: when the plan in force no longer serves.

use super::Plan;
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};
use crate::text;
use crate::vessel::{DynamicState, VesselModel};

/// Smaller changes, such as the wander of AIS reports, are left to station keeping.
const TURN: Angle = Angle::from_degrees(8.0);
const SPEED_CHANGE: MetresPerSecond = 1.0;
/// A change that is within this many standard deviations of the tracker's estimate may be noise.
const BEYOND_DOUBT: f64 = 4.0;
/// How far ahead station keeping looks for land.
const WARNING: Seconds = 8.0;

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
    StationUntenable,
    #[error("detour is over")]
    DetourOver,
    #[error("detour has lost sight of the route")]
    RouteHidden,
    #[error("path ended short of the goal")]
    PathEnded,
    #[error("the operator asked for it")]
    Asked,
    #[error("the settings have changed")]
    Amended,
    #[error("she is under way again")]
    Resumed,
    #[error("trying again for a route")]
    Retry,
}

impl ReplanTrigger {
    /// A change in the target's motion between two predictions of the station.
    pub fn manoeuvre(assumed: &StationTrack, present: &StationTrack) -> Option<Self> {
        let target = present.target;
        let turn = assumed.target.at(target.time).course.turn_to(target.course);
        let change = target.speed - assumed.target.speed;
        let noise = BEYOND_DOUBT * present.doubt;
        (turn.abs() > TURN && (target.speed == 0.0 || turn.abs().radians() * target.speed > noise))
            .then_some(Self::TargetTurned(turn))
            .or((change.abs() > SPEED_CHANGE.max(noise)).then_some(Self::TargetChangedSpeed(change)))
    }
}

/// Whether small changes have added up to spoil `plan`. An error that is small beside the way still to go can wait.
pub fn plan_trigger(
    plan: &Plan,
    assumed: &StationTrack,
    present: &StationTrack,
    own: &DynamicState,
    now: Seconds,
) -> Option<ReplanTrigger> {
    let end = plan.end();
    let moved = if plan.pursuing {
        present.pose_at(now).position.distance(plan.route.end())
    } else {
        present.pose_at(end.time).position.distance(assumed.pose_at(end.time).position)
    };
    // Doubt in her course swings the station about her, besides adding up over the time still to go.
    let swing = present.station.range / present.target.speed.max(1.0);
    let noise = BEYOND_DOUBT * present.doubt * (swing + (end.time - now).max(0.0));
    let allowed = present.station.tolerance.max(0.05 * own.position.distance(end.state.position));
    (plan.shortfall.is_none() && moved > allowed.max(noise)).then_some(ReplanTrigger::StationMoved(moved))
}

/// Whether station keeping must hand back to the planner. Its margin is the smaller, so that they do not argue.
pub fn off_station_trigger(
    track: &StationTrack,
    waters: &Waters,
    vessel: &VesselModel,
    own: &DynamicState,
    now: Seconds,
) -> Option<ReplanTrigger> {
    let station = track.pose_at(now).position;
    let distance = own.position.distance(station);
    let margin = 0.88 * waters.clearance();
    if !track.is_tenable(now + WARNING, waters, vessel, margin) {
        return Some(ReplanTrigger::StationUntenable);
    }
    let lost = distance > 3.0 * track.station.tolerance
        || (distance > track.station.tolerance && !waters.is_leg_clear(own.position, station, margin));
    lost.then_some(ReplanTrigger::StationLost(distance))
}
