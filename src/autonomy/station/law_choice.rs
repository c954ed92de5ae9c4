//! Chooses the control law, by simulating each in turn.

use super::KeepingInputs;
use super::control::ControlLaw;
use super::order::SPEED_FOR_COURSE;
use super::rollout::KeepingRollout;
use super::wake::Wake;
use crate::chart::Surface;
use crate::geometry::Seconds;
use crate::vessel::is_making_way;

/// A rollout looks ahead by this many of own ship's response times, and at least [`MIN_HORIZON`].
const HORIZON_RESPONSE_TIMES: f64 = 20.0;
const MIN_HORIZON: Seconds = 60.0;
/// A station that moves at over this share of own ship's cruising speed cannot be regained in a useful time.
const MAX_STATION_SPEED_SHARE: f64 = 0.9;
/// The wake is of use only if own ship is astern of the target by at least this share of the range.
const MIN_ASTERN_SHARE: f64 = 0.25;
/// After a turn, the wake leads back to a station astern when the target has run the station's range. Own ship steers
/// for the station itself only if that takes under this share of the time.
const WAKE_TIME_SHARE: f64 = 0.75;
/// A turn that has lasted this long, and for [`LONG_TURN_REPORTS`], is expected to go on. The wake would then never
/// lead back to the station.
const MIN_LONG_TURN: Seconds = 40.0;
const LONG_TURN_REPORTS: f64 = 7.0;
/// Own ship leaves the wake if the way along it is this many times the straight distance to the target.
const MAX_WAKE_DETOUR: f64 = 1.5;

/// Rolls out the control laws in order of preference, and returns the first that has no conflict. `is_real_ship`
/// is true for an AIS vessel that is under way, or has stopped without anchoring.
pub fn choose_law(inputs: &KeepingInputs, is_real_ship: bool) -> KeepingRollout {
    let KeepingInputs { own, track, target, vessel, .. } = *inputs;
    let horizon = (HORIZON_RESPONSE_TIMES * vessel.characteristics.response_time)
        .max(MIN_HORIZON)
        .max(2.0 * inputs.stopping_time());
    let simulate = |law| KeepingRollout::simulate(law, inputs, horizon);
    if !track.station.is_astern() {
        return simulate(ControlLaw::Station);
    }
    let range = track.station.range;
    let is_target_moving = is_making_way(track.target.speed);
    // A ship that is slower than the current has no wake to follow, and own ship can drop back onto her station.
    let is_stemming = !track.outruns_current() && is_making_way(track.speed_through_water());
    let is_long_turn =
        target.turn_duration() >= MIN_LONG_TURN.max(LONG_TURN_REPORTS * target.report_interval);
    // With sparse reports the station swings with the noise of the target's course, and is not worth chasing.
    // It also swings round a real ship that manoeuvres at low speed.
    let is_manoeuvring = is_real_ship && track.target.speed < SPEED_FOR_COURSE;
    let prefers_pursuit =
        is_manoeuvring || (is_target_moving && !is_stemming && !is_long_turn && inputs.are_reports_sparse());
    let mut best = None;
    if !prefers_pursuit {
        let rollout = simulate(ControlLaw::Station);
        let time_along_wake = WAKE_TIME_SHARE * range / track.target.speed;
        let is_in_reach = (is_long_turn || rollout.reached.is_some_and(|after| after < time_along_wake))
            && track.motion.speed < MAX_STATION_SPEED_SHARE * vessel.cruise_speed
            && inputs.waters.surface_at(track.pose_at(own.time).position) == Surface::Water;
        if (is_in_reach || is_stemming) && rollout.conflict.is_none() {
            return rollout;
        }
        best = Some(rollout);
    }
    let wake = Wake::new(target, range, own.time);
    let target_position = track.target.at(own.time).position;
    let distance_astern = wake.distance_astern(own.state.position, target_position);
    if distance_astern < MIN_ASTERN_SHARE * range && !is_manoeuvring {
        return best.unwrap_or_else(|| simulate(ControlLaw::Station));
    }
    // Pursuit and a long look-ahead cut corners. A short one stays in the water that the target has used.
    let doubles_back = distance_astern > MAX_WAKE_DETOUR * own.state.position.distance(target_position);
    let along_wake = |look_ahead| ControlLaw::Wake { wake: wake.clone(), look_ahead };
    let shortest = vessel.turn_radius.max(3.0 * vessel.response_time(&own.state) * own.state.speed());
    let first = if prefers_pursuit || doubles_back {
        ControlLaw::Pursuit
    } else {
        along_wake(shortest.max(range / 2.0))
    };
    let laws =
        [first, along_wake(shortest)].into_iter().chain(prefers_pursuit.then_some(ControlLaw::Station));
    for rollout in laws.map(simulate) {
        if rollout.conflict.is_none() {
            return rollout;
        }
        best = best.filter(|best| best.time_to_conflict() >= rollout.time_to_conflict()).or(Some(rollout));
    }
    best.expect("two laws were tried")
}
