//! Position reports, what is believed from them, and closest points of approach.

use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds, Vector};

/// Something that moves steadily, on a line or a circle, as it is at `time`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Kinematics {
    pub time: Seconds,
    pub position: Point,
    pub course: Angle,
    pub speed: MetresPerSecond,
    /// Per second, positive to starboard.
    pub turn_rate: Angle,
}

impl Kinematics {
    pub fn straight(time: Seconds, position: Point, course: Angle, speed: MetresPerSecond) -> Self {
        Self { time, position, course, speed, turn_rate: Angle::ZERO }
    }

    pub fn velocity(&self) -> Vector {
        self.course.unit() * self.speed
    }

    pub fn is_turning(&self) -> bool {
        self.turn_rate != Angle::ZERO && self.speed > 0.0
    }

    pub fn pose(&self) -> Pose {
        Pose { position: self.position, heading: self.course }
    }

    /// In 1/m, positive to starboard.
    pub fn curvature(&self) -> f64 {
        if self.is_turning() { self.turn_rate.radians() / self.speed } else { 0.0 }
    }

    /// How far it will have gone by `time`.
    pub fn run_by(&self, time: Seconds) -> Metres {
        self.speed * (time - self.time)
    }

    /// The same motion at another time, by dead reckoning.
    pub fn at(&self, time: Seconds) -> Self {
        let Pose { position, heading } = self.pose().advanced(self.run_by(time), self.curvature());
        Self { time, position, course: heading, ..*self }
    }
}

/// A closest point of approach. If the range is opening it is the present range, at time zero.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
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

/// Of any vessel but own ship.
pub const MAX_SPEED: MetresPerSecond = 100.0;

/// A direction to steer and a speed to make.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CourseAndSpeed {
    pub course: Angle,
    pub speed: MetresPerSecond,
}
