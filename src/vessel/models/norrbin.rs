//! A vessel that the user defines, with Norrbin's steering model: T dr/dt + r + n₃r³ = Kδ.

use super::{BodyVelocity, Characteristics};
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

/// The parameters of a user-defined vessel. K, T and n₃ apply at top speed, and are scaled for other speeds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Norrbin {
    pub length: Metres,
    pub top_speed: MetresPerSecond,
    /// The rudder gain K, in 1/s.
    pub gain: f64,
    /// The time constant T.
    pub time_constant: Seconds,
    /// The cubic damping coefficient n₃, in s².
    pub cubic: f64,
    pub max_rudder: Angle,
    /// The most that the rudder moves in one second.
    pub rudder_rate: Angle,
    /// The acceleration from rest at full ahead, in m/s².
    pub acceleration: f64,
}

impl Norrbin {
    pub fn characteristics(&self) -> Characteristics {
        let rudder_travel = self.max_rudder.radians() / self.rudder_rate.radians();
        Characteristics {
            length: self.length,
            beam: typical_beam(self.length),
            top_speed: self.top_speed,
            max_rudder: self.max_rudder,
            rudder_rate: self.rudder_rate,
            astern_thrust: 0.5,
            max_yaw_rate: 20f64.to_radians(),
            response_time: 1.0 + rudder_travel / 3.0 + self.time_constant / 8.0,
            planning_step: (self.time_constant / 4.0).min(0.5),
        }
    }

    #[inline(always)]
    pub(super) fn accelerations(&self, velocity: BodyVelocity, rudder: Angle, thrust: f64) -> BodyVelocity {
        // Forces grow with the square of speed, so the turning circle has the same size at every speed.
        let speed_ratio = (velocity.surge / self.top_speed).max(0.02);
        let r = velocity.yaw_rate / speed_ratio;
        let imbalance = self.gain * rudder.radians() - r - self.cubic * r * r * r;
        BodyVelocity {
            surge: self.acceleration * (thrust - speed_ratio * speed_ratio),
            sway: 0.0,
            yaw_rate: imbalance * speed_ratio * speed_ratio / self.time_constant,
        }
    }
}

/// A beam that suits `length`: a third of it for a boat of 8 m, falling to about a seventh for a large ship.
pub fn typical_beam(length: Metres) -> Metres {
    (length / 3.0).min(1.6 + length / 7.3)
}
