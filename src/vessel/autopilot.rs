//! The autopilot. It finds the rudder and thrust for a demanded rate of turn and speed by inverting the model.

use super::{BodyVelocity, Demand, DynamicState, Orders, VesselModel};
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

/// The time constant of the heading loop, in response times. It is slower than the rate-of-turn loop inside it, so
/// that it is well damped.
const HEADING_TIME_FACTOR: f64 = 1.6;

impl VesselModel {
    /// The time that the rate of turn takes to follow the rudder. It is longer at low speed, up to twice as long.
    pub fn response_time(&self, state: &DynamicState) -> Seconds {
        self.response_time_at(state.speed())
    }

    pub(super) fn response_time_at(&self, speed: MetresPerSecond) -> Seconds {
        self.characteristics.response_time * (self.cruise_speed / speed.max(0.1)).sqrt().clamp(1.0, 2.0)
    }

    /// The time constant with which the autopilot removes a small error of heading.
    pub(super) fn heading_time_constant(&self, speed: MetresPerSecond) -> Seconds {
        HEADING_TIME_FACTOR * self.response_time_at(speed)
    }

    /// The rate of turn, in rad/s, that brings the bow to `heading`.
    pub fn yaw_rate_towards(&self, state: &DynamicState, heading: Angle) -> f64 {
        state.heading.turn_to(heading).radians() / self.heading_time_constant(state.speed())
    }

    /// The inverse of [`Self::yaw_rate_towards`], limited to a right angle from the present heading.
    pub fn heading_for(&self, state: &DynamicState, yaw_rate: f64) -> Angle {
        state.heading
            + Angle::from_radians(yaw_rate * HEADING_TIME_FACTOR * self.response_time(state))
                .clamped(Angle::QUARTER_TURN)
    }

    /// The speed at which to close on a point that is `gap` ahead and moves at `point_speed`. A negative gap means
    /// that the vessel is ahead of the point and must drop back.
    pub fn closing_speed(&self, gap: Metres, point_speed: MetresPerSecond) -> MetresPerSecond {
        // The profile is a constant deceleration, softened near the end so that the speed loop can follow it.
        let response_time = self.characteristics.response_time;
        let excess = |deceleration: f64| {
            ((deceleration * response_time).powi(2) + 2.0 * deceleration * gap.abs()).sqrt()
                - deceleration * response_time
        };
        let first_excess = excess(self.deceleration(point_speed));
        let excess = if gap > 0.0 {
            excess(self.deceleration((point_speed + 0.4 * first_excess).min(self.cruise_speed)))
        } else {
            -0.7 * first_excess
        };
        (point_speed + excess).clamp(0.0, self.cruise_speed)
    }

    /// The deceleration at `speed` that plans assume, in m/s². It is 85% of what full astern gives.
    pub fn deceleration(&self, speed: MetresPerSecond) -> f64 {
        let velocity = BodyVelocity { surge: speed, ..BodyVelocity::default() };
        -0.85 * self.dynamics.accelerations(velocity, Angle::ZERO, -self.characteristics.astern_thrust).surge
    }

    /// About how far the vessel runs in stopping from `speed`.
    pub fn stopping_distance(&self, speed: MetresPerSecond) -> Metres {
        speed * (self.characteristics.response_time + speed / self.deceleration(speed / 2.0) / 2.0)
    }

    /// The rudder and thrust orders that achieve `demand`.
    pub fn orders(&self, state: &DynamicState, demand: Demand) -> Orders {
        let thrust = self.thrust_for(state, demand.speed);
        let limit = self.characteristics.max_yaw_rate;
        let desired = (demand.yaw_rate.clamp(-limit, limit) - state.body_velocity.yaw_rate)
            / (0.5 * self.response_time(state));
        let hard_over = self.characteristics.max_rudder;
        let fraction = invert(-1.0, 1.0, desired, |fraction| {
            self.dynamics.accelerations(state.body_velocity, hard_over * fraction, thrust).yaw_rate
        });
        Orders { rudder: hard_over * fraction + demand.rudder_feedforward, thrust }
    }

    /// The thrust that brings the vessel to `speed`, or to the cruise speed if that is lower.
    pub fn thrust_for(&self, state: &DynamicState, speed: MetresPerSecond) -> f64 {
        let desired =
            (speed.min(self.cruise_speed) - state.speed()) / (0.5 * self.characteristics.response_time);
        invert(-self.characteristics.astern_thrust, 1.0, desired, |thrust| {
            self.dynamics.accelerations(state.body_velocity, state.rudder, thrust).surge
        })
    }
}

/// The control between `low` and `high` whose `effect` is nearest to `desired`, by two steps of the false position
/// method. `effect` must be increasing and nearly linear.
fn invert(low: f64, high: f64, desired: f64, effect: impl Fn(f64) -> f64) -> f64 {
    let at_low = effect(low);
    let at_high = effect(high);
    if at_high <= at_low {
        return 0.0;
    }
    let interpolate = |(a, at_a): (f64, f64), (b, at_b): (f64, f64)| {
        a + (b - a) * ((desired - at_a) / (at_b - at_a)).clamp(0.0, 1.0)
    };
    let guess = interpolate((low, at_low), (high, at_high));
    let at_guess = effect(guess);
    match guess {
        _ if guess == low || guess == high || at_guess == desired => guess,
        _ if at_guess < desired => interpolate((guess, at_guess), (high, at_high)),
        _ => interpolate((low, at_low), (guess, at_guess)),
    }
}
