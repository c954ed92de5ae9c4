//! An 8.5 m boat: NTNU's "Telemetron" parameters.

use super::{BodyVelocity, Characteristics};
use crate::geometry::Angle;

const MASS: f64 = 3980.0;

pub const CHARACTERISTICS: Characteristics = Characteristics {
    length: 8.45,
    beam: 2.7,
    top_speed: 9.67,
    max_rudder: Angle::from_degrees(30.0),
    rudder_rate: Angle::from_degrees(30.0),
    astern_thrust: 0.5,
    max_yaw_rate: 15f64.to_radians(),
    response_time: 2.0,
    planning_step: 0.25,
};

/// The model has no rudder, so the rudder angle sets the steering moment, which is 2580 N·m at full rudder.
#[inline(always)]
pub fn accelerations(
    BodyVelocity { surge: u, sway: v, yaw_rate: r }: BodyVelocity,
    rudder: Angle,
    thrust: f64,
) -> BodyVelocity {
    let moment = 2580.0 * rudder.radians() / CHARACTERISTICS.max_rudder.radians();
    BodyVelocity {
        surge: v * r + (13_100.0 * thrust - 50.0 * u - 135.0 * u * u) / MASS,
        sway: -u * r - (200.0 * v + 2000.0 * v * v.abs()) / MASS,
        yaw_rate: (moment - 1281.0 * r - 3224.0 * r * r * r) / 19_703.0,
    }
}
