//! The input and the output of the autopilot.

use crate::geometry::{Angle, MetresPerSecond};

/// The rate of turn and the speed that guidance asks the autopilot for.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Demand {
    /// The rate of turn in rad/s, positive to starboard.
    pub yaw_rate: f64,
    pub speed: MetresPerSecond,
    /// A feedforward angle that is added to the autopilot's rudder order, so that a turn starts when the plan says.
    pub(super) rudder_feedforward: Angle,
}

impl Demand {
    pub fn new(yaw_rate: f64, speed: MetresPerSecond) -> Self {
        Self { yaw_rate, speed, rudder_feedforward: Angle::ZERO }
    }

    /// This demand with `speed` added to its speed.
    pub fn faster_by(self, speed: MetresPerSecond) -> Self {
        Self { speed: self.speed + speed, ..self }
    }

    /// This demand with its speed limited to `speed`.
    pub fn with_speed_limit(self, speed: MetresPerSecond) -> Self {
        Self { speed: self.speed.min(speed), ..self }
    }
}

/// The orders to the steering gear and the propulsion.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orders {
    /// The ordered rudder angle. A positive angle turns the bow to starboard.
    pub rudder: Angle,
    /// The thrust as a fraction of full ahead. It is negative astern.
    pub thrust: f64,
}
