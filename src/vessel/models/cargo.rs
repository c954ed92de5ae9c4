//! The 161 m Mariner cargo ship (Chislett and Strøm-Tejsen, 1965).

use super::body::sway_and_yaw;
use super::{BodyVelocity, Characteristics};
use crate::geometry::Angle;

/// The mass matrix. It and the force coefficients are non-dimensional and in units of 10⁻⁵, which cancel.
const SWAY_YAW_MASS: [[f64; 2]; 2] = [[1546.0, -9.0], [-23.0, 83.0]];
/// The published polynomials hold only near the speed that the engine is set for. The relative difference from that
/// speed is limited to this.
const MAX_SPEED_ERROR: f64 = 0.4;

pub const CHARACTERISTICS: Characteristics = Characteristics {
    length: 160.93,
    beam: 23.2,
    top_speed: 7.7175,
    max_rudder: Angle::from_degrees(40.0),
    rudder_rate: Angle::from_degrees(5.0),
    astern_thrust: 0.5,
    max_yaw_rate: 1f64.to_radians(),
    response_time: 12.0,
    planning_step: 1.0,
};

#[inline(always)]
pub fn accelerations(velocity: BodyVelocity, rudder: Angle, thrust: f64) -> BodyVelocity {
    let Characteristics { length, top_speed, .. } = CHARACTERISTICS;
    let speed = (velocity.surge * velocity.surge + velocity.sway * velocity.sway).sqrt().max(0.1);
    let set_speed = top_speed * thrust.max(0.0).sqrt();
    let u = ((velocity.surge - set_speed) / speed).clamp(-MAX_SPEED_ERROR, MAX_SPEED_ERROR);
    let v = velocity.sway / speed;
    let r = velocity.yaw_rate * length / speed;
    let d = -rudder.radians();

    let x = -184.0 * u - 110.0 * u * u - 215.0 * u * u * u - 899.0 * v * v + 18.0 * r * r + 798.0 * r * v
        - (95.0 + 190.0 * u) * d * d
        + 93.0 * (1.0 + u) * v * d;
    let inflow = 1.0 + u;
    let y = (-1160.0 * v - 499.0 * r) * inflow
        + (278.0 * d - 4.0) * inflow * inflow
        + (-8078.0 * v + 15_356.0 * r + 1190.0 * d) * v * v
        + (-90.0 * d - 4.0 * v) * d * d;
    let n = (-264.0 * v - 166.0 * r) * inflow
        + (-139.0 * d + 3.0) * inflow * inflow
        + (1636.0 * v - 5483.0 * r - 489.0 * d) * v * v
        + (45.0 * d + 13.0 * v) * d * d;
    let (sway, yaw_rate) = sway_and_yaw(SWAY_YAW_MASS, y, n);

    // The thrust that the polynomials do not cover is added as a separate force. Its coefficient matches the slope
    // of the polynomials at full ahead.
    let covered_speed = velocity.surge - u * speed;
    let extra = 92.0 * (thrust * top_speed * top_speed - covered_speed * covered_speed.abs());
    let scale = speed * speed / length;
    BodyVelocity {
        surge: (x * scale + extra / length) / 840.0,
        sway: sway * scale,
        yaw_rate: yaw_rate * scale / length,
    }
}
