//! Simulates own ship under a control law, and checks her path against land and the target.

use super::KeepingInputs;
use super::control::ControlLaw;
use crate::autonomy::sea_room::{ROOM_AHEAD_RADII, has_room_to_turn, is_run_clear};
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{DynamicState, TimedState};

/// The share of the clearance from land that station keeping must keep. It is less than a plan keeps, so that a
/// station that was just planned for is not given up at once.
pub const KEEPING_CLEARANCE_SHARE: f64 = 0.88;
/// The share of the keep-off distance that station keeping must keep.
const KEEP_OFF_SHARE: f64 = 0.95;
/// If own ship is already inside the keep-off area, she must keep this share of her present distance. She needs some
/// room to stop in.
const INSIDE_SHARE: f64 = 0.8;
/// The room to turn away from land is checked at this interval.
const ROOM_CHECK_INTERVAL: Seconds = 4.0;
/// A rollout goes on for at least this many response times, to show whether own ship can stay where she arrives.
const MIN_RESPONSE_TIMES: f64 = 10.0;

/// What stops own ship from going on under a control law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Conflict {
    /// After this time she would be too near land, or have no room to turn away from it.
    Land(Seconds),
    Target,
}

/// Own ship's simulated path under a control law. Durations are in seconds from now.
#[derive(Debug)]
pub struct KeepingRollout {
    pub law: ControlLaw,
    pub path: Vec<TimedState>,
    /// The time until own ship is within the tolerance of the station's position.
    pub reached: Option<Seconds>,
    /// The time until own ship is on station, in course and speed as well.
    pub settled: Option<Seconds>,
    /// The sum of all turning, to either side.
    pub turning: Angle,
    pub conflict: Option<Conflict>,
}

impl KeepingRollout {
    /// Simulates `law` until own ship is on station or has a conflict, or for `horizon`.
    pub fn simulate(law: ControlLaw, inputs: &KeepingInputs, horizon: Seconds) -> Self {
        let KeepingInputs { own, track, vessel, waters, .. } = *inputs;
        let step = vessel.characteristics.planning_step;
        let mut state = own.state;
        let mut rollout =
            Self { law, path: vec![own], reached: None, settled: None, turning: Angle::ZERO, conflict: None };
        // Own ship may already be inside a margin. It is then enough that she comes little closer.
        let keep_off_share =
            KEEP_OFF_SHARE.min(INSIDE_SHARE * track.keep_off_share(state.position, own.time));
        let land_margin = land_margin(inputs);
        let min_duration = if waters.chart_grid().is_some() {
            2.0 * inputs.stopping_time() + MIN_RESPONSE_TIMES * vessel.characteristics.response_time
        } else {
            0.0
        };
        let mut room_checked_at = 0.0;
        for index in 1..=(horizon / step) as usize {
            let demand = rollout.law.demand(track, vessel, &state, own.time + step * (index - 1) as f64);
            let mut next = vessel.advance(&state, vessel.orders(&state, demand), step);
            next.position += track.current * step;
            let elapsed = step * index as f64;
            let time = own.time + elapsed;
            let is_room_check_due = elapsed - room_checked_at >= ROOM_CHECK_INTERVAL;
            if !track.is_clear_of_target(next.pose(), time, &vessel.outline, keep_off_share) {
                rollout.conflict = Some(Conflict::Target);
            } else if !is_run_clear(state.position, next.position, land_margin, waters, vessel)
                || (is_room_check_due && !rollout.has_way_out(&next, time, inputs, land_margin))
            {
                rollout.conflict = Some(Conflict::Land(elapsed));
            }
            if is_room_check_due {
                room_checked_at = elapsed;
            }
            if rollout.settled.is_none() {
                rollout.turning += (next.heading - state.heading).abs();
                if next.position.distance(track.pose_at(time).position) <= track.station.tolerance {
                    rollout.reached.get_or_insert(elapsed);
                    rollout.settled = (track.error(&next, time) <= 1.0).then_some(elapsed);
                }
            }
            rollout.path.push(TimedState { time, state: next });
            state = next;
            if rollout.conflict.is_some() || (rollout.settled.is_some() && elapsed >= min_duration) {
                break;
            }
        }
        rollout
    }

    pub fn meets_land_within(&self, time: Seconds) -> bool {
        matches!(self.conflict, Some(Conflict::Land(after)) if after < time)
    }

    /// How long own ship can go on under this law. She should not begin one that leads her too near the target.
    pub fn time_to_conflict(&self) -> Seconds {
        match self.conflict {
            None => f64::INFINITY,
            Some(Conflict::Land(after)) => after,
            Some(Conflict::Target) => 0.0,
        }
    }

    /// Whether own ship could still get away from land. She cannot go astern, so she needs room to turn, or clear
    /// water as far as the target.
    fn has_way_out(&self, own: &DynamicState, time: Seconds, inputs: &KeepingInputs, margin: Metres) -> bool {
        let KeepingInputs { track, vessel, waters, .. } = *inputs;
        let can_go_on = || match &self.law {
            ControlLaw::Wake { wake, .. } => {
                wake.is_clear_ahead(own.position, ROOM_AHEAD_RADII * vessel.turn_radius, waters, margin)
            }
            ControlLaw::Pursuit => waters.is_leg_clear(own.position, track.target.at(time).position, margin),
            // The operator has chosen to lie at a stopped station, whatever is ahead of it.
            ControlLaw::Station => track.motion.speed == 0.0,
        };
        waters.chart_grid().is_none() || has_room_to_turn(own.pose(), waters, vessel, margin) || can_go_on()
    }
}

/// The distance to keep from land: the normal one, or own ship's present distance if she is already nearer.
fn land_margin(KeepingInputs { own, waters, .. }: &KeepingInputs) -> Metres {
    let margin = KEEPING_CLEARANCE_SHARE * waters.clearance();
    if waters.is_clear(own.state.position, margin) {
        margin
    } else {
        0.99 * waters.distance_to_hazard(own.state.position)
    }
}
