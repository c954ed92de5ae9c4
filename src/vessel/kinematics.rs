//! A vessel's motion, and dead reckoning from it.

use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds, Vector};

/// A vessel that is slower than this, about half a knot, is stopped. Her reported course is then mostly noise, so
/// her heading stands for it, and the rules of the road treat her as a fixed obstacle.
pub const STOPPED_SPEED: MetresPerSecond = 0.25;

/// Whether a vessel at `speed` is moving, and not [stopped](STOPPED_SPEED).
pub fn is_making_way(speed: MetresPerSecond) -> bool {
    speed >= STOPPED_SPEED
}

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
    /// The angle from the course to the heading, positive to starboard. It is zero if the heading is unknown.
    pub crab_angle: Angle,
}

impl Kinematics {
    pub fn straight(time: Seconds, position: Point, course: Angle, speed: MetresPerSecond) -> Self {
        Self { time, position, course, speed, turn_rate: Angle::ZERO, crab_angle: Angle::ZERO }
    }

    /// The same motion, with the bow on `heading` if that is known.
    pub fn with_heading(self, heading: Option<Angle>) -> Self {
        Self { crab_angle: heading.map_or(Angle::ZERO, |heading| self.course.turn_to(heading)), ..self }
    }

    /// The direction in which the bow points.
    pub fn heading(&self) -> Angle {
        self.course + self.crab_angle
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
