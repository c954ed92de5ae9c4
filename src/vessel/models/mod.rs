//! The manoeuvring models. `docs/methods.md` credits their coefficients and lists what is assumed.

mod boat;
mod body;
mod cargo;
mod characteristics;
mod kinematic;
mod norrbin;
mod patrol;

pub use body::BodyVelocity;
pub use characteristics::Characteristics;
pub use norrbin::{Norrbin, typical_beam};

use crate::geometry::Angle;

/// The equations of motion of a vessel: one of the built-in models, or the user's own.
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
            Self::Kinematic => kinematic::CHARACTERISTICS,
            Self::Patrol => patrol::CHARACTERISTICS,
            Self::Boat => boat::CHARACTERISTICS,
            Self::Cargo => cargo::CHARACTERISTICS,
            Self::Custom(model) => model.characteristics(),
        }
    }

    /// The rates of change of the body velocities. It is inlined, so that the compiler drops the components that a
    /// caller does not use.
    #[inline(always)]
    pub(super) fn accelerations(&self, velocity: BodyVelocity, rudder: Angle, thrust: f64) -> BodyVelocity {
        match self {
            Self::Kinematic => kinematic::accelerations(velocity, rudder, thrust),
            Self::Patrol => patrol::accelerations(velocity, rudder, thrust),
            Self::Boat => boat::accelerations(velocity, rudder, thrust),
            Self::Cargo => cargo::accelerations(velocity, rudder, thrust),
            Self::Custom(model) => model.accelerations(velocity, rudder, thrust),
        }
    }
}
