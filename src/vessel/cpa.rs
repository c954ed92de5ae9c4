//! The closest point of approach (CPA) of two vessels that hold their courses and speeds.

use crate::geometry::{Metres, Seconds, Vector};

/// A closest point of approach. If the range is opening, it is the present range and the time is zero.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Cpa {
    pub distance: Metres,
    /// The time from now until the closest approach (TCPA).
    pub time: Seconds,
}

impl Cpa {
    /// Computes the CPA from the other vessel's position and velocity relative to own ship.
    pub fn new(offset: Vector, velocity: Vector) -> Self {
        let closing = -offset.dot(velocity);
        let time =
            if closing > 0.0 && velocity.length() > 1e-3 { closing / velocity.length_squared() } else { 0.0 };
        Self { distance: (offset + velocity * time).length(), time }
    }
}
