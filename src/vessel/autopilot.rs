//! Rudder and thrust for a wanted rate of turn and speed, found by inverting the model.

use super::{BodyVelocity, DynamicState, Orders, VesselModel};
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

/// The heading loop is this much slower than the rate loop inside it, which damps it well.
const HEADING_LOOP: f64 = 1.6;

/// What guidance wants of the autopilot.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Demand {
    /// In rad/s, positive to starboard.
    pub yaw_rate: f64,
    pub speed: MetresPerSecond,
    /// Rudder to add to the autopilot's, which starts a planned turn at the moment that the plan did.
    pub(super) trim: Angle,
}

impl Demand {
    pub fn new(yaw_rate: f64, speed: MetresPerSecond) -> Self {
        Self { yaw_rate, speed, trim: Angle::ZERO }
    }

    pub fn faster_by(self, speed: MetresPerSecond) -> Self {
        Self { speed: self.speed + speed, ..self }
    }

    pub fn at_most(self, speed: MetresPerSecond) -> Self {
        Self { speed: self.speed.min(speed), ..self }
    }
}

impl VesselModel {
    /// How long the rate of turn takes to answer the helm. Rudders answer more slowly with less way on.
    pub fn response(&self, state: &DynamicState) -> Seconds {
        self.characteristics.response * (self.cruise / state.speed().max(0.1)).sqrt().clamp(1.0, 2.0)
    }

    /// The rate of turn that brings the bow to `heading`.
    pub fn turn_towards(&self, state: &DynamicState, heading: Angle) -> f64 {
        state.heading.turn_to(heading).radians() / (HEADING_LOOP * self.response(state))
    }

    /// The inverse of [`Self::turn_towards`], up to a right angle.
    pub fn heading_for(&self, state: &DynamicState, yaw_rate: f64) -> Angle {
        state.heading
            + Angle::from_radians(yaw_rate * HEADING_LOOP * self.response(state)).limited(Angle::RIGHT)
    }

    /// The speed to make with `gap` still to gain on a point that moves at `pace`; a negative gap is a lead to lose.
    pub fn closing_speed(&self, gap: Metres, pace: MetresPerSecond) -> MetresPerSecond {
        // Braking at a steady rate, eased at the end to what the speed loop can follow.
        let ease = self.characteristics.response;
        let excess =
            |braking: f64| ((braking * ease).powi(2) + 2.0 * braking * gap.abs()).sqrt() - braking * ease;
        let at_pace = excess(self.braking(pace));
        let excess = if gap > 0.0 {
            excess(self.braking((pace + 0.4 * at_pace).min(self.cruise)))
        } else {
            -0.7 * at_pace
        };
        (pace + excess).clamp(0.0, self.cruise)
    }

    /// The deceleration from `speed` that plans count on, in m/s²: most of what full astern gives.
    pub fn braking(&self, speed: MetresPerSecond) -> f64 {
        let motion = BodyVelocity { surge: speed, ..BodyVelocity::default() };
        -0.85 * self.model.accelerations(motion, Angle::ZERO, -self.characteristics.astern_thrust).surge
    }

    pub fn orders(&self, state: &DynamicState, demand: Demand) -> Orders {
        let thrust = self.thrust_for(state, demand.speed);
        let limit = self.characteristics.max_yaw_rate;
        let wanted =
            (demand.yaw_rate.clamp(-limit, limit) - state.motion.yaw_rate) / (0.5 * self.response(state));
        let hard_over = self.characteristics.max_rudder;
        let share = invert(-1.0, 1.0, wanted, |share| {
            self.model.accelerations(state.motion, hard_over * share, thrust).yaw_rate
        });
        Orders { rudder: hard_over * share + demand.trim, thrust }
    }

    /// The thrust that brings the vessel to `speed`, or to the most that the mission allows.
    pub fn thrust_for(&self, state: &DynamicState, speed: MetresPerSecond) -> f64 {
        let wanted = (speed.min(self.cruise) - state.speed()) / (0.5 * self.characteristics.response);
        invert(-self.characteristics.astern_thrust, 1.0, wanted, |thrust| {
            self.model.accelerations(state.motion, state.rudder, thrust).surge
        })
    }
}

/// The control between `low` and `high` whose `effect`, a rising and nearly straight function, is nearest `wanted`.
fn invert(low: f64, high: f64, wanted: f64, effect: impl Fn(f64) -> f64) -> f64 {
    let (least, most) = (effect(low), effect(high));
    if most <= least {
        return 0.0;
    }
    let between = |(a, at_a): (f64, f64), (b, at_b): (f64, f64)| {
        a + (b - a) * ((wanted - at_a) / (at_b - at_a)).clamp(0.0, 1.0)
    };
    let guess = between((low, least), (high, most));
    let got = effect(guess);
    match guess {
        _ if guess == low || guess == high || got == wanted => guess,
        _ if got < wanted => between((guess, got), (high, most)),
        _ => between((low, least), (guess, got)),
    }
}
