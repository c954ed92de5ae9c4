//! A quick approximation of a vessel under her autopilot, for a search that simulates thousands of manoeuvres.
//!
//! Its coefficients are measured by trials of the full model. It takes steps that are about ten times as long.

use super::{Demand, DynamicState, VesselModel};
use crate::geometry::{Angle, MetresPerSecond, Point, Seconds, Vector};

/// The trials are made at this many equal steps of speed, from rest to the cruise speed.
const SPEED_STEPS: usize = 4;
/// A turning trial ends at this change of heading.
const TRIAL_TURN: Angle = Angle::QUARTER_TURN;
/// A turning trial also ends after this many response times, because a slow ship may hardly turn.
const MAX_TRIAL_RESPONSE_TIMES: f64 = 60.0;

/// The vessel's state in the reduced model. Its course and speed are through the water.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ReducedState {
    pub position: Point,
    pub heading: Angle,
    /// The direction of motion. In a turn it lags behind the heading.
    pub course: Angle,
    /// The rate of turn in rad/s, positive to starboard.
    pub yaw_rate: f64,
    pub speed: MetresPerSecond,
}

impl From<&DynamicState> for ReducedState {
    fn from(state: &DynamicState) -> Self {
        Self {
            position: state.position,
            heading: state.heading,
            course: state.heading + drift_angle(state),
            yaw_rate: state.body_velocity.yaw_rate,
            speed: state.speed(),
        }
    }
}

/// What the vessel can do at one speed. Rates of turn are in rad/s, and accelerations in m/s².
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Performance {
    max_yaw_rate: f64,
    /// The time constant with which the rate of turn follows a hard-over rudder.
    yaw_lag: Seconds,
    /// The time by which the course lags behind the heading.
    course_lag: Seconds,
    acceleration: f64,
    deceleration: f64,
    /// The acceleration that is lost in the hardest turn.
    turn_drag: f64,
}

/// A vessel's response to an ordered heading and speed, as limits on her rates of change.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ReducedModel {
    vessel: VesselModel,
    by_speed: [Performance; SPEED_STEPS + 1],
    /// The longest time step that is accurate during a manoeuvre.
    pub time_step: Seconds,
}

impl ReducedModel {
    pub fn measure(vessel: &VesselModel) -> Self {
        let speed_at = |index| vessel.cruise_speed * index as f64 / SPEED_STEPS as f64;
        Self {
            vessel: *vessel,
            by_speed: std::array::from_fn(|index| Performance::measure(vessel, speed_at(index))),
            time_step: vessel
                .characteristics
                .response_time
                .max(vessel.turn_radius / vessel.cruise_speed / 8.0),
        }
    }

    /// The state after `step`, under the order to steer `heading` at `speed`, in `current`.
    pub fn advance(
        &self,
        state: &ReducedState,
        heading: Angle,
        speed: MetresPerSecond,
        current: Vector,
        step: Seconds,
    ) -> ReducedState {
        let limits = self.performance_at(state.speed);
        let error = state.heading.turn_to(heading).radians();
        let heading_time = self.vessel.heading_time_constant(state.speed).max(1.6 * step);
        let wanted_rate = (error / heading_time).clamp(-limits.max_yaw_rate, limits.max_yaw_rate);
        let side = (wanted_rate - state.yaw_rate).signum();
        // To check a turn, the rudder must first come back from the other side.
        let checked = (-side * state.yaw_rate / limits.max_yaw_rate).clamp(0.0, 1.0);
        let lag = limits.yaw_lag + checked * self.vessel.characteristics.rudder_travel();
        let max_change = (step / (lag + step / 2.0)).min(1.0) * (limits.max_yaw_rate - side * state.yaw_rate);
        let yaw_rate = state.yaw_rate + side * max_change.min((wanted_rate - state.yaw_rate).abs());
        let mean_rate = state.yaw_rate.midpoint(yaw_rate);
        let heading = state.heading + Angle::from_radians(mean_rate * step);
        let course = state.course + (heading - state.course) * (step / (step + limits.course_lag));

        let drag = limits.turn_drag * (mean_rate / limits.max_yaw_rate).powi(2).min(1.0);
        let change = (speed - state.speed).min((limits.acceleration - drag) * step);
        let speed = (state.speed + change.max(-(limits.deceleration + drag) * step)).max(0.0);
        let velocity = ((state.course + course) * 0.5).unit() * state.speed.midpoint(speed) + current;
        ReducedState { position: state.position + velocity * step, heading, course, yaw_rate, speed }
    }

    /// The time that is lost in gaining speed from `from` to `to`, compared with having that speed at once.
    pub fn time_lost_accelerating(&self, from: MetresPerSecond, to: MetresPerSecond) -> Seconds {
        let acceleration = self.performance_at(from.midpoint(to).min(0.75 * to)).acceleration;
        (to - from).max(0.0).powi(2) / (2.0 * acceleration.max(1e-3) * to)
    }

    fn performance_at(&self, speed: MetresPerSecond) -> Performance {
        let place = (speed / self.vessel.cruise_speed).min(1.0) * SPEED_STEPS as f64;
        let index = (place as usize).min(SPEED_STEPS - 1);
        let [slower, faster] = [&self.by_speed[index], &self.by_speed[index + 1]];
        let blend = |part: fn(&Performance) -> f64| {
            part(slower) + (part(faster) - part(slower)) * (place - index as f64)
        };
        Performance {
            max_yaw_rate: blend(|p| p.max_yaw_rate),
            yaw_lag: blend(|p| p.yaw_lag),
            course_lag: blend(|p| p.course_lag),
            acceleration: blend(|p| p.acceleration),
            deceleration: blend(|p| p.deceleration),
            turn_drag: blend(|p| p.turn_drag),
        }
    }
}

impl Performance {
    /// Simulates the hardest turn to starboard at `speed`.
    fn measure(vessel: &VesselModel, speed: MetresPerSecond) -> Self {
        let step = vessel.characteristics.planning_step;
        let max_steps = (MAX_TRIAL_RESPONSE_TIMES * vessel.characteristics.response_time / step) as usize;
        let start = DynamicState::steady(Point::ZERO, Angle::ZERO, speed);
        let next = |state: &DynamicState| {
            (state.heading < TRIAL_TURN)
                .then(|| vessel.advance(state, vessel.orders(state, Demand::new(1.0, speed)), step))
        };
        let trial = Vec::from_iter(std::iter::successors(Some(start), next).take(max_steps));
        let rate = |state: &DynamicState| state.body_velocity.yaw_rate;
        let end = &trial[trial.len() - 1];
        let max_yaw_rate = rate(end).max(1e-6);
        let surge_acceleration = |state: &DynamicState, thrust| {
            vessel.dynamics.accelerations(state.body_velocity, state.rudder, thrust).surge
        };
        let straight_at_end = DynamicState::steady(Point::ZERO, Angle::ZERO, end.body_velocity.surge);
        Self {
            max_yaw_rate,
            yaw_lag: ((trial.len() - 1) as f64 * step - end.heading.radians() / max_yaw_rate).max(0.0),
            course_lag: (-drift_angle(end).radians() / max_yaw_rate).max(0.0),
            acceleration: surge_acceleration(&start, 1.0).max(0.0),
            deceleration: -surge_acceleration(&start, -vessel.characteristics.astern_thrust),
            turn_drag: (surge_acceleration(&straight_at_end, 1.0) - surge_acceleration(end, 1.0)).max(0.0),
        }
    }
}

/// The angle from the heading to the direction of motion through the water. It is zero at rest.
fn drift_angle(state: &DynamicState) -> Angle {
    Angle::of(Vector::new(state.body_velocity.sway, state.body_velocity.surge.max(0.1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Pose, Ray};
    use crate::vessel::{Dynamics, Norrbin};

    fn vessels() -> [VesselModel; 7] {
        let ferry = Norrbin {
            length: 94.0,
            top_speed: 8.45,
            gain: 0.12,
            time_constant: 13.35,
            cubic: 585.0,
            max_rudder: Angle::from_degrees(35.0),
            rudder_rate: Angle::from_degrees(15.0),
            acceleration: 0.1,
        };
        let slow_rudder = Norrbin {
            length: 30.0,
            top_speed: 6.2,
            gain: 0.2,
            time_constant: 8.0,
            cubic: 0.0,
            rudder_rate: Angle::from_degrees(5.0),
            ..ferry
        };
        [
            (Dynamics::Kinematic, 6.0),
            (Dynamics::Boat, 5.0),
            (Dynamics::Patrol, 6.0),
            (Dynamics::Patrol, 20.0),
            (Dynamics::Cargo, 6.2),
            (Dynamics::Custom(ferry), 8.45),
            (Dynamics::Custom(slow_rudder), 5.1),
        ]
        .map(|(dynamics, cruise)| VesselModel::new(dynamics, cruise))
    }

    #[test]
    fn the_reduced_model_settles_on_a_line() {
        for vessel in vessels() {
            let (model, speed) = (ReducedModel::measure(&vessel), vessel.cruise_speed);
            let line = Ray::from(Pose { position: Point::ZERO, heading: Angle::ZERO });
            let mut state = ReducedState::from(&DynamicState::steady(
                Point::ZERO,
                Angle::from_degrees(40.0),
                speed / 2.0,
            ));
            let mut overshoot = 0.0_f64;
            while state.position.y < 20.0 * vessel.turn_radius {
                let heading = vessel.course_onto(&line, state.position, state.speed, f64::INFINITY);
                state = model.advance(&state, heading, speed, Vector::ZERO, model.time_step);
                overshoot = overshoot.max(-state.position.x);
            }
            let errors = [overshoot, state.position.x.abs()].map(|error| error / vessel.turn_radius);
            assert!(errors[0] < 0.05 && errors[1] < 0.01, "{:?}: {errors:?} turning radii", vessel.dynamics);
        }
    }

    #[test]
    fn a_turn_dies_away_when_the_vessel_has_lost_the_speed_for_it() {
        for vessel in vessels() {
            let model = ReducedModel::measure(&vessel);
            let stopped = ReducedState {
                yaw_rate: 0.05,
                ..ReducedState::from(&DynamicState::steady(Point::ZERO, Angle::ZERO, 0.0))
            };
            let next = model.advance(&stopped, -Angle::QUARTER_TURN, 0.0, Vector::ZERO, model.time_step);
            assert!(next.yaw_rate < stopped.yaw_rate, "{:?}", vessel.dynamics);
        }
    }

    #[test]
    fn the_reduced_model_stays_near_the_full_one_through_an_alteration() {
        for vessel in vessels() {
            let (dynamics, cruise) = (vessel.dynamics, vessel.cruise_speed);
            let model = ReducedModel::measure(&vessel);
            let mut worst = 0.0_f64;
            for (degrees, share) in [(30.0, 1.0), (-60.0, 1.0), (120.0, 1.0), (45.0, 0.45), (0.0, 0.0)] {
                let (heading, speed) = (Angle::from_degrees(degrees), share * cruise);
                let mut full = DynamicState::steady(Point::ZERO, Angle::ZERO, cruise);
                let mut reduced = ReducedState::from(&full);
                for _ in 0..(4.0 * vessel.turn_radius / cruise / model.time_step) as usize {
                    reduced = model.advance(&reduced, heading, speed, Vector::ZERO, model.time_step);
                    for _ in 0..100 {
                        let demand = Demand::new(vessel.yaw_rate_towards(&full, heading), speed);
                        full = vessel.advance(&full, vessel.orders(&full, demand), model.time_step / 100.0);
                    }
                }
                let error = reduced.position.distance(full.position) / vessel.turn_radius;

                worst = worst.max(error);
            }
            assert!(worst < 0.4, "{dynamics:?}: {worst} turning radii");
        }
    }
}
