//! A vessel's motion, and dead reckoning from it.

use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds, Vector};

/// The position and motion of a vessel at `time`. Speed and rate of turn are constant, so the track is a line or a
/// circle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Kinematics {
    pub time: Seconds,
    pub position: Point,
    pub course: Angle,
    pub speed: MetresPerSecond,
    /// The change of course per second, positive to starboard.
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

    /// The curvature of the track in 1/m, positive to starboard.
    pub fn curvature(&self) -> f64 {
        if self.is_turning() { self.turn_rate.radians() / self.speed } else { 0.0 }
    }

    /// The distance that the vessel runs from `self.time` to `time`.
    pub fn distance_run_by(&self, time: Seconds) -> Metres {
        self.speed * (time - self.time)
    }

    /// The same motion at another time, by dead reckoning.
    pub fn at(&self, time: Seconds) -> Self {
        let Pose { position, heading } = self.pose().advanced(self.distance_run_by(time), self.curvature());
        Self { time, position, course: heading, ..*self }
    }
}

/// The highest speed that a mission may give to a vessel other than own ship.
pub const MAX_CONTACT_SPEED: MetresPerSecond = 100.0;

/// A course to steer and a speed to make.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CourseAndSpeed {
    pub course: Angle,
    pub speed: MetresPerSecond,
}
