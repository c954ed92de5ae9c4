//! The constants that describe a manoeuvring model to the autopilot and the planners.

use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds};

/// A model's size, limits and response time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Characteristics {
    pub length: Metres,
    pub beam: Metres,
    pub top_speed: MetresPerSecond,
    pub max_rudder: Angle,
    /// The most that the rudder moves in one second.
    pub rudder_rate: Angle,
    /// The thrust at full astern, as a fraction of full ahead.
    pub astern_thrust: f64,
    /// The highest rate of turn that the autopilot asks for, in rad/s.
    pub max_yaw_rate: f64,
    /// The approximate time that the rate of turn takes to follow the rudder. The autopilot's gains are derived
    /// from it.
    pub response_time: Seconds,
    /// The longest time step at which the model and its autopilot stay accurate.
    pub planning_step: Seconds,
}

impl Characteristics {
    /// The time that the rudder takes from midships to hard over.
    pub fn rudder_travel(&self) -> Seconds {
        self.max_rudder.radians() / self.rudder_rate.radians()
    }
}
