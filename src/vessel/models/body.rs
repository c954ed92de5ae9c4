//! Velocities and accelerations in a vessel's own axes.

/// Velocities in the vessel's own axes. The models also use it for the rates of change of those velocities.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct BodyVelocity {
    /// The speed ahead, in m/s.
    pub surge: f64,
    /// The speed to starboard, in m/s.
    pub sway: f64,
    /// The rate of turn in rad/s, positive to starboard.
    pub yaw_rate: f64,
}

/// The sway and yaw accelerations that a lateral force and a yaw moment give to a hull with this mass matrix.
pub fn sway_and_yaw([[m22, m23], [m32, m33]]: [[f64; 2]; 2], force: f64, moment: f64) -> (f64, f64) {
    let determinant = m22 * m33 - m23 * m32;
    ((m33 * force - m23 * moment) / determinant, (m22 * moment - m32 * force) / determinant)
}
