//! The station as the mission orders it, and the test of whether own ship is on it.

use crate::geometry::{Angle, Metres, MetresPerSecond, Vector};
use crate::vessel::{CourseAndSpeed, DynamicState, Kinematics, STOPPED_SPEED, is_making_way};

/// The largest error in course at which own ship is on station.
pub const COURSE_TOLERANCE: Angle = Angle::from_degrees(10.0);
/// The largest error in speed at which own ship is on station.
pub const SPEED_TOLERANCE: MetresPerSecond = 1.0;
/// From this speed, about 4 kn, a station's bearing is measured from the target's course. At lower speeds the current
/// and the noise of reports turn the course far from the bow, so the heading takes over.
pub const SPEED_FOR_COURSE: MetresPerSecond = 2.0;
/// A station within this angle of dead astern can follow the target's wake.
const ASTERN_SECTOR: Angle = Angle::from_degrees(15.0);

/// The position that own ship must hold, as a range and a bearing from the target's reported position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Station {
    pub range: Metres,
    /// The bearing of the station from the target, clockwise from the target's bow.
    pub bearing: Angle,
    /// The largest error in position at which own ship is on station.
    pub tolerance: Metres,
    /// The least distance from the target, if the mission gives one.
    pub keep_off: Option<Metres>,
}

impl Station {
    pub fn is_astern(&self) -> bool {
        self.bearing.abs_diff(Angle::HALF_TURN) <= ASTERN_SECTOR
    }

    /// The direction from the target to the station.
    pub fn direction(&self, target: &Kinematics) -> Angle {
        let share = (SPEED_FOR_COURSE - target.speed) / (SPEED_FOR_COURSE - STOPPED_SPEED);
        target.course + target.crab_angle * share.clamp(0.0, 1.0) + self.bearing
    }

    /// The motion of the station itself. If it is stopped, its course is the target's heading.
    pub fn motion(&self, target: &Kinematics) -> Kinematics {
        let offset = self.direction(target).unit() * self.range;
        let position = target.position + offset;
        if !is_making_way(target.speed) {
            return Kinematics::straight(target.time, position, target.heading(), 0.0);
        }
        if !target.is_turning() {
            return Kinematics::straight(target.time, position, target.course, target.speed);
        }
        // The station turns with the target, so it moves on a circle of its own.
        let velocity = target.velocity() - offset.perp() * target.turn_rate.radians();
        let motion = Kinematics::straight(target.time, position, Angle::of(velocity), velocity.length());
        Kinematics { turn_rate: target.turn_rate, ..motion }
    }

    /// The largest of own ship's errors in position, course and speed, each as a share of its tolerance. She is on
    /// station if this is at most 1. `point` is the station's present motion, and `own` is through the water.
    pub fn error(&self, point: &Kinematics, own: &DynamicState, current: Vector) -> f64 {
        let speed_error = (own.speed() - through_water(point, current).speed).abs();
        self.pose_error(point, own, current).max(speed_error / SPEED_TOLERANCE)
    }

    /// The same as [`Self::error`], for position and course only.
    pub fn pose_error(&self, point: &Kinematics, own: &DynamicState, current: Vector) -> f64 {
        let course_error = own.heading.abs_diff(through_water(point, current).course);
        (own.position.distance(point.position) / self.tolerance)
            .max(course_error.radians() / COURSE_TOLERANCE.radians())
    }
}

/// The heading and the speed through the water that keep a vessel on `point`. On a stopped point she stems the current.
pub fn through_water(point: &Kinematics, current: Vector) -> CourseAndSpeed {
    if current == Vector::ZERO {
        return CourseAndSpeed { course: point.course, speed: point.speed };
    }
    let velocity = point.velocity() - current;
    let speed = velocity.length();
    // Even a drift too slow to count as making way takes own ship off station within minutes.
    if is_making_way(2.0 * speed) {
        CourseAndSpeed { course: Angle::of(velocity), speed }
    } else {
        CourseAndSpeed { course: point.course, speed: velocity.dot(point.course.unit()).max(0.0) }
    }
}
