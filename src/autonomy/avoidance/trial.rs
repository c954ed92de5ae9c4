//! A heading and a speed, sailed through own ship's model and autopilot, and held against the land.

use super::Situation;
use super::track::{Leg, Track};
use crate::autonomy::station::has_way_out;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::Demand;

/// Within this of the heading, and this share of cruising speed from the speed, she is taken as steady on them.
const STEADY_HEADING: Angle = Angle::from_degrees(3.0);
const STEADY_SPEED: f64 = 0.12;
/// A leg of the turn ends when the heading has changed by this much, or the speed by this share of cruising speed.
const LEG_TURN: Angle = Angle::from_degrees(20.0);
const LEG_SPEED: f64 = 0.25;
const MAX_STEPS: usize = 600;
/// The shares of the clearance from land that a detour may keep, from the usual one to the least that a collision is worth.
pub const CLEARANCES: [f64; 4] = [0.92, 0.84, 0.65, 0.45];

/// How a manoeuvre leaves own ship with the land.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SeaRoom {
    /// She keeps the share at this index of [`CLEARANCES`], with room to turn at its end.
    Keeps(usize),
    /// She can stop at its end, but not turn.
    DeadEnd,
    /// She would soon be ashore.
    None,
}

pub struct Trial {
    pub heading: Angle,
    pub speed: MetresPerSecond,
    /// Until she is steady.
    pub turn: Track,
}

impl Trial {
    /// `None` as soon as a leg of the turn `is_ruled_out`, since sailing the rest is what takes the time.
    pub fn sail(
        situation: &Situation,
        heading: Angle,
        speed: MetresPerSecond,
        is_ruled_out: impl Fn(&Leg) -> bool,
    ) -> Option<Self> {
        let (vessel, mut state) = (situation.vessel, situation.own.state);
        let step = vessel.characteristics.planning_step;
        let (mut turn, mut time, mut leg_began) = (Track::new(state.position, 0.0), 0.0, state);
        for _ in 0..MAX_STEPS {
            let swing = Angle::from_radians(state.motion.yaw_rate * vessel.characteristics.response);
            let is_steady = if speed == 0.0 {
                state.speed() < 0.02 * vessel.cruise
            } else {
                state.heading.apart(heading) < STEADY_HEADING
                    && swing.abs() < STEADY_HEADING
                    && (state.speed() - speed).abs() < STEADY_SPEED * vessel.cruise
            };
            if is_steady {
                break;
            }
            let orders = vessel.orders(&state, Demand::new(vessel.turn_towards(&state, heading), speed));
            (state, time) = (vessel.advance(&state, orders, step), time + step);
            if state.heading.apart(leg_began.heading) > LEG_TURN
                || (state.motion.surge - leg_began.motion.surge).abs() > LEG_SPEED * vessel.cruise
            {
                turn.extend(state.position, time);
                leg_began = state;
                if turn.legs().last().is_some_and(&is_ruled_out) {
                    return None;
                }
            }
        }
        turn.extend(state.position, time);
        Some(Self { heading: if speed == 0.0 { state.heading } else { heading }, speed, turn })
    }

    /// The straight run that follows the turn.
    pub fn run(&self, duration: Seconds) -> Leg {
        Leg {
            from: self.turn.position,
            velocity: self.heading.unit() * self.speed,
            start: self.turn.time,
            duration,
        }
    }

    pub fn position_at(&self, time: Seconds) -> Point {
        if time < self.turn.time { self.turn.position_at(time) } else { self.run(time - self.turn.time).to() }
    }

    /// Whether the turn, and a run long enough to turn again, keep the usual clearance.
    pub fn is_afloat(&self, situation: &Situation) -> bool {
        self.sea_room(situation, self.run(situation.vessel.turn_radius / self.speed).to())
            == SeaRoom::Keeps(0)
    }

    /// For the turn, and the run on to `end`.
    pub fn sea_room(&self, situation: &Situation, end: Point) -> SeaRoom {
        let Situation { waters, vessel, own, .. } = situation;
        let pose = Pose { position: end, heading: self.heading };
        let keeps = |wanted: Metres, onward: Point| {
            // From nearer than a margin, it is enough to come no nearer.
            let here = own.state.position;
            let margin = if waters.is_clear(here, wanted) { wanted } else { 0.99 * waters.room(here) };
            self.turn.legs().iter().all(|leg| waters.is_leg_clear(leg.from, leg.to(), margin))
                && waters.is_leg_clear(self.turn.position, onward, margin)
        };
        let margins = CLEARANCES.map(|share| share * waters.clearance());
        let least = margins[margins.len() - 1];
        if !keeps(least, end) {
            return SeaRoom::None;
        }
        let carry = self.speed
            * (vessel.characteristics.response + self.speed / vessel.braking(self.speed / 2.0) / 2.0);
        match margins
            .iter()
            .position(|&margin| keeps(margin, end) && has_way_out(pose, waters, vessel, margin))
        {
            Some(index) => SeaRoom::Keeps(index),
            None if keeps(least, pose.advanced(carry, 0.0).position) => SeaRoom::DeadEnd,
            None => SeaRoom::None,
        }
    }
}
