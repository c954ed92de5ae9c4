//! A 51.5 m naval hull (Blanke and Christensen, 1993, in Perez's version), without roll.

use super::body::sway_and_yaw;
use super::{BodyVelocity, Characteristics};
use crate::geometry::Angle;

const MASS: f64 = 361_998.0;
/// The longitudinal position of the centre of gravity, in metres. It is negative aft.
const GRAVITY_CENTRE: f64 = -3.38;
const FIRST_MOMENT: f64 = MASS * GRAVITY_CENTRE;
const SWAY_YAW_MASS: [[f64; 2]; 2] =
    [[MASS + 393_000.0, FIRST_MOMENT + 1.4e6], [FIRST_MOMENT - 538_000.0, 86.634e6]];
const DRAG: f64 = 1960.0;

pub const CHARACTERISTICS: Characteristics = Characteristics {
    length: 51.5,
    beam: 8.6,
    top_speed: 20.58,
    max_rudder: Angle::from_degrees(23.0),
    rudder_rate: Angle::from_degrees(10.0),
    astern_thrust: 0.5,
    max_yaw_rate: 10f64.to_radians(),
    response_time: 2.0,
    planning_step: 0.5,
};

#[inline(always)]
pub fn accelerations(
    BodyVelocity { surge: u, sway: v, yaw_rate: r }: BodyVelocity,
    rudder: Angle,
    thrust: f64,
) -> BodyVelocity {
    // The linear damping terms use a minimum speed. Otherwise a stopped vessel would never stop swinging or
    // drifting.
    let flow = u.max(2.0);
    let lift = 4706.0 * u * u * rudder.radians();
    let x = DRAG * (thrust * CHARACTERISTICS.top_speed * CHARACTERISTICS.top_speed - u * u)
        + 1.33 * MASS * v * r
        + FIRST_MOMENT * r * r;
    let y = -11_800.0 * flow * v + (131_000.0 - MASS) * u * r
        - 3700.0 * v * v.abs()
        - 794_000.0 * v * r.abs()
        - 182_000.0 * r * v.abs()
        - lift;
    let n = -92_000.0 * u * v
        - (4.71e6 * flow + FIRST_MOMENT * u) * r
        - 202e6 * r * r.abs()
        - 15.6e6 * r * v.abs()
        + 23.8 * lift;
    let (sway, yaw_rate) = sway_and_yaw(SWAY_YAW_MASS, y, n);
    BodyVelocity { surge: x / (MASS + 17_400.0), sway, yaw_rate }
}
