//! Local collision avoidance: a state machine that steers round circles by way of a buffer waypoint.

mod blocked;
mod colregs;
mod heading;
mod machine;
mod zones;

pub use blocked::BlockedArc;
pub use colregs::Role;
pub use heading::Situation;
pub use machine::{Machine, State, Transition};
pub use zones::{Obstacle, Zone};

use crate::geometry::{Metres, MetresPerSecond, Seconds};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Settings {
    /// The widths of the forbidden, warning and safe zones.
    pub margins: [Metres; 3],
    /// How far ahead a buffer waypoint is put.
    pub buffer: Metres,
    /// Obstacles that cannot be met while own ship runs this far are ignored.
    pub look_ahead: Metres,
    /// As in the paper: blind abaft the beam, no horizon, no allowance for turning, no hysteresis, no change of speed.
    pub published: bool,
}

impl Settings {
    /// The time in which own ship runs the look-ahead. A turn takes longer at low speed, so it must begin sooner.
    pub fn horizon(&self, speed: MetresPerSecond) -> Seconds {
        self.look_ahead / speed
    }
}
