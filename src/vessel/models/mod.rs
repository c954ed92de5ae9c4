//! The manoeuvring models. `docs/methods.md` credits their coefficients and lists what is assumed.

mod boat;
mod cargo;
mod kinematic;
mod norrbin;
mod patrol;

pub use norrbin::Norrbin;

use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

/// Velocities in the ship's own axes (m/s, and rad/s to starboard), or their rates of change.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct BodyVelocity {
    pub surge: f64,
    pub sway: f64,
    pub yaw_rate: f64,
}

/// A model's size and limits, and the few figures by which it is steered.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Characteristics {
    pub length: Metres,
    pub top_speed: MetresPerSecond,
    pub max_rudder: Angle,
    /// Per second.
    pub rudder_rate: Angle,
    /// Full astern, as a share of full ahead.
    pub astern_thrust: f64,
    /// The autopilot asks for no faster turn than this, in rad/s.
    pub max_yaw_rate: f64,
    /// About how long the rate of turn takes to answer the helm. The autopilot's gains follow from it.
    pub response: Seconds,
    /// The longest time step at which the model and its autopilot stay accurate.
    pub planning_step: Seconds,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Dynamics {
    Kinematic,
    Patrol,
    Boat,
    Cargo,
    Custom(Norrbin),
}

impl Dynamics {
    pub fn characteristics(&self) -> Characteristics {
        match self {
            Self::Kinematic => kinematic::FIGURES,
            Self::Patrol => patrol::FIGURES,
            Self::Boat => boat::FIGURES,
            Self::Cargo => cargo::FIGURES,
            Self::Custom(model) => model.figures(),
        }
    }

    /// Inlined, so that a caller who wants one part pays for no other.
    #[inline(always)]
    pub(super) fn accelerations(&self, motion: BodyVelocity, rudder: Angle, thrust: f64) -> BodyVelocity {
        match self {
            Self::Kinematic => kinematic::accelerations(motion, rudder, thrust),
            Self::Patrol => patrol::accelerations(motion, rudder, thrust),
            Self::Boat => boat::accelerations(motion, rudder, thrust),
            Self::Cargo => cargo::accelerations(motion, rudder, thrust),
            Self::Custom(model) => model.accelerations(motion, rudder, thrust),
        }
    }
}

/// The sway and yaw accelerations that a force and a moment give a hull with this mass matrix.
fn sway_and_yaw([[m22, m23], [m32, m33]]: [[f64; 2]; 2], force: f64, moment: f64) -> (f64, f64) {
    let determinant = m22 * m33 - m23 * m32;
    ((m33 * force - m23 * moment) / determinant, (m22 * moment - m32 * force) / determinant)
}
