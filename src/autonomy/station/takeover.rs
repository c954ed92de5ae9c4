//! Decides whether station keeping should take over from a plan.

use super::KeepingInputs;
use super::control::ControlLaw;
use super::inputs::MAX_JOINING_TIME;
use super::law_choice::choose_law;
use super::rollout::KeepingRollout;
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{ROUND_TURN, TimedState, is_making_way};

/// Own ship may wait for a target that is coming up astern within this range, 0.7 NM. From further ahead she goes
/// back to meet her.
pub const MAX_WAITING_RANGE: Metres = 1300.0;
/// A degree of turning costs as much as this delay. So own ship waits six minutes to save a full circle.
const DELAY_PER_DEGREE: Seconds = 1.0;
/// Own ship is following the target if her heading and the target's course are within this angle of the target's bearing.
const MAX_FOLLOWING_ANGLE: Angle = Angle::from_degrees(60.0);

/// Whether station keeping should bring own ship onto the station, in place of the rest of her `planned` path.
/// The path is empty if she has no plan.
pub fn should_take_over(inputs: &KeepingInputs, planned: &[TimedState]) -> bool {
    let KeepingInputs { own, track, vessel, waters, .. } = *inputs;
    let target = track.target.at(own.time);
    let to_target = target.position - own.state.position;
    let off_course = own.state.heading.abs_diff(track.heading_at(own.time));
    let can_wait = off_course < MAX_FOLLOWING_ANGLE
        && to_target.dot(track.heading_at(own.time).unit()) < 0.0
        && to_target.length() < MAX_WAITING_RANGE;
    if inputs.distance_to_station() > track.joining_distance(vessel) && !can_wait {
        return false;
    }
    let is_following = is_making_way(target.speed)
        && inputs.can_wait_for_station()
        && to_target.length() < 2.0 * track.station.range
        && [own.state.heading, target.course]
            .iter()
            .all(|course| course.abs_diff(Angle::of(to_target)) < MAX_FOLLOWING_ANGLE);
    // With sparse reports or land nearby, own ship may follow the target well and never be exactly on station.
    if is_following && track.station.is_astern() {
        return inputs.is_target_near_shore()
            || choose_law(inputs, false).time_to_conflict() > 2.0 * inputs.stopping_time();
    }
    // A large turn at speed and close to the target needs the margins of a plan.
    let room = (track.keep_off_share(own.state.position, own.time) - 1.0) * track.keep_off.radius;
    if !planned.is_empty() && off_course > MAX_FOLLOWING_ANGLE && room < 3.0 * vessel.turn_radius {
        return false;
    }
    let cost = |time: Seconds, turning: Angle| time + DELAY_PER_DEGREE * turning.degrees();
    let plan_cost = planned.last().filter(|_| !inputs.is_current_strong()).map_or(f64::INFINITY, |end| {
        let turns =
            planned.windows(2).map(|pair| pair[0].state.heading.abs_diff(pair[1].state.heading).radians());
        cost(end.time - planned[0].time, Angle::from_radians(turns.sum()))
    });
    let rollout = KeepingRollout::simulate(ControlLaw::Station, inputs, plan_cost.min(MAX_JOINING_TIME));
    rollout.settled.is_some_and(|after| {
        rollout.conflict.is_none()
            && rollout.turning < ROUND_TURN
            && cost(after, rollout.turning) <= plan_cost
            && track.can_be_taken(own.time + after, waters, vessel, waters.clearance())
    })
}
