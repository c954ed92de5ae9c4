//! GAMMA (Luo, Cai, Hsu and Lee, arXiv:1906.01566): each neighbour rules out half of the plane of velocities.

mod choice;
mod neighbours;
mod obstacle;

pub use choice::Constraints;
pub use neighbours::Attention;

use crate::geometry::{MetresPerSecond, Vector};

/// The velocities on the side of a line to which its unit normal points.
#[derive(Debug, Clone, Copy, PartialEq)]
struct HalfPlane {
    point: Vector,
    normal: Vector,
}

impl HalfPlane {
    /// How far `velocity` is outside; negative inside.
    fn violation(&self, velocity: Vector) -> MetresPerSecond {
        (self.point - velocity).dot(self.normal)
    }
}
