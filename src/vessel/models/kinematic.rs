//! A vessel that turns at up to 10°/s, changes that rate by up to 5°/s², and loses no speed in a turn.

use super::{BodyVelocity, Characteristics};
use crate::geometry::Angle;

const MAX_YAW_RATE: f64 = 10f64.to_radians();
const MAX_YAW_ACCELERATION: f64 = 5f64.to_radians();
const MAX_ACCELERATION: f64 = 1.5;

pub const CHARACTERISTICS: Characteristics = Characteristics {
    length: 16.0,
    beam: 4.5,
    top_speed: 60.0,
    max_rudder: Angle::from_degrees(30.0),
    rudder_rate: Angle::from_degrees(30.0),
    astern_thrust: 1.0,
    max_yaw_rate: MAX_YAW_RATE,
    response_time: 1.5,
    planning_step: 0.5,
};

/// The model has no rudder, so the rudder angle sets the desired rate of turn.
#[inline(always)]
pub fn accelerations(velocity: BodyVelocity, rudder: Angle, thrust: f64) -> BodyVelocity {
    let desired = MAX_YAW_RATE * rudder.radians() / CHARACTERISTICS.max_rudder.radians();
    let yaw_rate = (0.5 * (desired - velocity.yaw_rate)).clamp(-MAX_YAW_ACCELERATION, MAX_YAW_ACCELERATION);
    BodyVelocity { surge: MAX_ACCELERATION * thrust, sway: 0.0, yaw_rate }
}
