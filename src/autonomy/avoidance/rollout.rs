//! The rollout of one manoeuvre: it simulates the turn with own ship's model and autopilot, and checks it against
//! land.

use super::Situation;
use super::trajectory::{TimedLeg, Trajectory};
use crate::autonomy::sea_room::{has_room_to_turn, is_run_clear};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::Demand;

/// The turn ends when own ship is this close to the ordered heading, and close to the ordered speed.
const STEADY_HEADING_ERROR: Angle = Angle::from_degrees(3.0);
/// The speed error at which the turn may end, as a share of cruising speed.
const STEADY_SPEED_SHARE: f64 = 0.12;
/// A new leg begins when the heading has changed by this much.
const MAX_LEG_TURN: Angle = Angle::from_degrees(20.0);
/// A new leg also begins when the speed has changed by this share of cruising speed.
const MAX_LEG_SPEED_SHARE: f64 = 0.25;
const MAX_STEPS: usize = 600;
/// The shares of the clearance from land that a detour may keep. The first is normal. The last is the minimum, which
/// own ship accepts to avoid a collision.
pub const CLEARANCE_SHARES: [f64; 4] = [0.92, 0.84, 0.65, 0.45];

/// The room that a manoeuvre leaves between own ship and land.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SeaRoom {
    /// Own ship keeps the share of her clearance at this index of [`CLEARANCE_SHARES`], and has room to turn at the
    /// end.
    KeepsClearance(usize),
    /// Own ship can stop at the end of the manoeuvre, but has no room to turn.
    DeadEnd,
    /// Own ship would soon run aground.
    Grounding,
}

/// Own ship's simulated response to an ordered heading and speed: a turn, and then a straight run.
pub struct ManoeuvreRollout {
    pub heading: Angle,
    pub speed: MetresPerSecond,
    /// The trajectory until own ship is steady on the heading and speed.
    pub turn: Trajectory,
}

impl ManoeuvreRollout {
    /// Simulates the turn. Simulation is the slow part of a decision, so this returns `None` as soon as
    /// `is_ruled_out` rejects a leg.
    pub fn simulate(
        situation: &Situation,
        heading: Angle,
        speed: MetresPerSecond,
        is_ruled_out: impl Fn(&TimedLeg) -> bool,
    ) -> Option<Self> {
        let vessel = situation.vessel;
        let mut state = situation.own.state;
        let step = vessel.characteristics.planning_step;
        let mut turn = Trajectory::new(state.position, 0.0);
        let mut time = 0.0;
        let mut leg_start = state;
        for _ in 0..MAX_STEPS {
            let remaining_turn =
                Angle::from_radians(state.body_velocity.yaw_rate * vessel.characteristics.response_time);
            let is_steady = if speed == 0.0 {
                state.speed() < 0.02 * vessel.cruise_speed
            } else {
                state.heading.abs_diff(heading) < STEADY_HEADING_ERROR
                    && remaining_turn.abs() < STEADY_HEADING_ERROR
                    && (state.speed() - speed).abs() < STEADY_SPEED_SHARE * vessel.cruise_speed
            };
            if is_steady {
                break;
            }
            let orders = vessel.orders(&state, Demand::new(vessel.yaw_rate_towards(&state, heading), speed));
            state = vessel.advance(&state, orders, step);
            time += step;
            if state.heading.abs_diff(leg_start.heading) > MAX_LEG_TURN
                || (state.body_velocity.surge - leg_start.body_velocity.surge).abs()
                    > MAX_LEG_SPEED_SHARE * vessel.cruise_speed
            {
                turn.extend(state.position, time);
                leg_start = state;
                if turn.legs().last().is_some_and(&is_ruled_out) {
                    return None;
                }
            }
        }
        turn.extend(state.position, time);
        Some(Self { heading: if speed == 0.0 { state.heading } else { heading }, speed, turn })
    }

    /// The straight run that follows the turn.
    pub fn straight_run(&self, duration: Seconds) -> TimedLeg {
        TimedLeg {
            from: self.turn.end_position,
            velocity: self.heading.unit() * self.speed,
            start_time: self.turn.end_time,
            duration,
        }
    }

    pub fn position_at(&self, time: Seconds) -> Point {
        if time < self.turn.end_time {
            self.turn.position_at(time)
        } else {
            self.straight_run(time - self.turn.end_time).to()
        }
    }

    /// Whether the turn, followed by a straight run of one turning radius, keeps the normal clearance from land.
    pub fn clears_land(&self, situation: &Situation) -> bool {
        self.sea_room(situation, self.straight_run(situation.vessel.turn_radius / self.speed).to())
            == SeaRoom::KeepsClearance(0)
    }

    /// The sea room of the turn followed by a straight run to `end`.
    pub fn sea_room(&self, situation: &Situation, end: Point) -> SeaRoom {
        let Situation { waters, vessel, own, .. } = situation;
        let pose = Pose { position: end, heading: self.heading };
        let keeps_margin = |required: Metres, run_end: Point| {
            // If own ship is already inside the margin, it is enough that she comes no closer to land.
            let here = own.state.position;
            let margin = if waters.is_clear(here, required) {
                required
            } else {
                0.99 * waters.distance_to_hazard(here)
            };
            self.turn.legs().iter().all(|leg| is_run_clear(leg.from, leg.to(), margin, waters, vessel))
                && is_run_clear(self.turn.end_position, run_end, margin, waters, vessel)
        };
        let margins = CLEARANCE_SHARES.map(|share| share * waters.clearance());
        let min_margin = margins[margins.len() - 1];
        if !keeps_margin(min_margin, end) {
            return SeaRoom::Grounding;
        }
        let stopping_distance = self.speed
            * (vessel.characteristics.response_time
                + self.speed / vessel.deceleration(self.speed / 2.0) / 2.0);
        match margins
            .iter()
            .position(|&margin| keeps_margin(margin, end) && has_room_to_turn(pose, waters, vessel, margin))
        {
            Some(index) => SeaRoom::KeepsClearance(index),
            None if keeps_margin(min_margin, pose.advanced(stopping_distance, 0.0).position) => {
                SeaRoom::DeadEnd
            }
            None => SeaRoom::Grounding,
        }
    }
}
