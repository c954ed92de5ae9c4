//! Local collision avoidance by GAMMA (Luo, Cai, Hsu and Lee, arXiv:1906.01566). Each neighbour and wall limits
//! an agent's velocity to a half-plane.

mod constraints;
mod neighbours;
mod velocity_obstacle;

pub use constraints::VelocityConstraints;
pub use neighbours::ConstraintBuilder;

use crate::geometry::{MetresPerSecond, Vector};

/// The velocities on the side of a line to which its unit normal points.
#[derive(Debug, Clone, Copy, PartialEq)]
struct HalfPlane {
    point: Vector,
    normal: Vector,
}

impl HalfPlane {
    /// How far `velocity` is outside the half-plane. The result is negative if it is inside.
    fn violation(&self, velocity: Vector) -> MetresPerSecond {
        (self.point - velocity).dot(self.normal)
    }
}
