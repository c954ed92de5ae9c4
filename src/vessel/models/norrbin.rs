//! A user's own vessel, by Norrbin's steering model: T dr/dt + r + n₃r³ = Kδ.

use super::{BodyVelocity, Characteristics};
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

/// `gain` (K, 1/s), `time_constant` (T) and `cubic` (n₃, s²) hold at top speed, and are scaled to others.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Norrbin {
    pub length: Metres,
    pub top_speed: MetresPerSecond,
    pub gain: f64,
    pub time_constant: Seconds,
    pub cubic: f64,
    pub max_rudder: Angle,
    pub rudder_rate: Angle,
    /// From rest at full ahead, in m/s².
    pub acceleration: f64,
}

impl Norrbin {
    pub fn figures(&self) -> Characteristics {
        let rudder_travel = self.max_rudder.radians() / self.rudder_rate.radians();
        Characteristics {
            length: self.length,
            top_speed: self.top_speed,
            max_rudder: self.max_rudder,
            rudder_rate: self.rudder_rate,
            astern_thrust: 0.5,
            max_yaw_rate: 20f64.to_radians(),
            response: 1.0 + rudder_travel / 3.0 + self.time_constant / 8.0,
            planning_step: (self.time_constant / 4.0).min(0.5),
        }
    }

    #[inline(always)]
    pub(super) fn accelerations(&self, motion: BodyVelocity, rudder: Angle, thrust: f64) -> BodyVelocity {
        // Forces grow with the square of speed, so the turning circle keeps its size.
        let share = (motion.surge / self.top_speed).max(0.02);
        let r = motion.yaw_rate / share;
        let imbalance = self.gain * rudder.radians() - r - self.cubic * r * r * r;
        BodyVelocity {
            surge: self.acceleration * (thrust - share * share),
            sway: 0.0,
            yaw_rate: imbalance * share * share / self.time_constant,
        }
    }
}
