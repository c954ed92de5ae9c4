//! Position reports, what is believed from them, and closest points of approach.

mod noaa;
mod table;

pub use noaa::{RecordedTrack, read_noaa};
pub use table::{Contact, ContactId, ContactTable, Report};

use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds, Vector};

/// Something that moves on a steady course, as it is at `time`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fix {
    pub time: Seconds,
    pub position: Point,
    pub course: Angle,
    pub speed: MetresPerSecond,
}

impl Fix {
    pub fn velocity(&self) -> Vector {
        self.course.unit() * self.speed
    }

    /// The same motion at another time, by dead reckoning.
    pub fn at(&self, time: Seconds) -> Self {
        Self { time, position: self.position + self.velocity() * (time - self.time), ..*self }
    }
}

/// A closest point of approach. If the range is opening it is the present range, at time zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cpa {
    pub distance: Metres,
    pub time: Seconds,
}

impl Cpa {
    /// From the other's position and velocity, each less our own.
    pub fn new(offset: Vector, velocity: Vector) -> Self {
        let closing = -offset.dot(velocity);
        let time =
            if closing > 0.0 && velocity.length() > 1e-3 { closing / velocity.length_squared() } else { 0.0 };
        Self { distance: (offset + velocity * time).length(), time }
    }
}
