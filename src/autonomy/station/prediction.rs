//! The station, its predicted motion, and where own ship can meet it in open water.

use std::f64::consts::PI;

use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Ray, Seconds, Segment};
use crate::vessel::Kinematics;

/// A target slower than this is treated as stopped, because its station would take hours to move to own ship.
const MIN_TARGET_SPEED: MetresPerSecond = 0.1;
/// The maximum number of iterations in finding the meeting with a turning station.
const MAX_MEETING_STEPS: usize = 200;

/// The position that own ship must hold, as a range and a bearing from the target.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Station {
    pub range: Metres,
    /// The bearing of the station from the target, clockwise from the target's bow.
    pub bearing: Angle,
    /// The largest error in position at which own ship is on station.
    pub tolerance: Metres,
    /// No path passes nearer the target than this.
    pub keep_off: Metres,
}

impl Station {
    /// Predicts the station's motion from the target's. `velocity_sigma` is the standard deviation of the target's
    /// estimated velocity.
    pub fn predict(self, target: Kinematics, velocity_sigma: MetresPerSecond) -> StationTrack {
        let target = if target.speed < MIN_TARGET_SPEED {
            Kinematics::straight(target.time, target.position, target.course, 0.0)
        } else {
            target
        };
        let offset = (target.course + self.bearing).unit() * self.range;
        let mut point = Kinematics { position: target.position + offset, ..target };
        if target.is_turning() {
            // The station turns with the target, so it moves on a circle of its own.
            let velocity = target.velocity() - offset.perp() * target.turn_rate.radians();
            point.course = Angle::of(velocity);
            point.speed = velocity.length();
        }
        StationTrack {
            station: self,
            target,
            motion: point,
            velocity_sigma,
            target_line: target.pose().into(),
            station_line: point.pose().into(),
        }
    }
}

/// The predicted motion of the station, if the target holds its speed and its course or rate of turn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StationTrack {
    pub station: Station,
    pub target: Kinematics,
    /// The motion of the station itself.
    pub motion: Kinematics,
    /// The standard deviation of the target's velocity.
    pub velocity_sigma: MetresPerSecond,
    /// The poses of the target and the station as rays. They are cached because the planner needs them at every
    /// step.
    target_line: Ray,
    station_line: Ray,
}

/// An estimate of the path to the station: straight to `aim`, and then a further distance `remaining`.
#[derive(Debug, Clone, Copy)]
pub struct StationApproach {
    pub aim: Point,
    pub remaining: Metres,
}

impl StationTrack {
    /// The station's pose at the mission time `time`.
    pub fn pose_at(&self, time: Seconds) -> Pose {
        self.station_line.pose_after(self.motion.distance_run_by(time), self.motion.curvature())
    }

    /// The target's pose at the mission time `time`.
    pub fn target_at(&self, time: Seconds) -> Pose {
        self.target_line.pose_after(self.target.distance_run_by(time), self.target.curvature())
    }

    /// The station's motion if the target stopped turning and held its present course.
    pub fn straightened(&self) -> Self {
        self.station.predict(Kinematics { turn_rate: Angle::ZERO, ..self.target }, self.velocity_sigma)
    }

    /// The distance by which the station has passed `reference`, a pose on its track, at `time`. On a circle it is
    /// measured the shorter way round.
    pub fn distance_past(&self, reference: &Ray, time: Seconds) -> Metres {
        let station = self.pose_at(time);
        let chord = reference.along(station.position);
        if !self.motion.is_turning() {
            return chord;
        }
        // The chord is corrected by the difference between the arc and its projection on the tangent. This form
        // is also right if `reference` is slightly off the circle.
        let turn = reference.pose.heading.turn_to(station.heading);
        chord + (turn.radians() - turn.sin()) * self.motion.speed / self.motion.turn_rate.radians()
    }

    /// Estimates the path to the station for a vessel that is at `from` at `time`, and makes `speed`. It aims at the
    /// meeting point, unless it must first go round the target.
    pub fn approach(&self, from: Point, time: Seconds, speed: MetresPerSecond) -> Option<StationApproach> {
        let target = self.target_at(time).position;
        let station = self.pose_at(time).position;
        let keep_off = self.station.keep_off;
        // The path is worked out in the target's frame, in which the target and the station do not move.
        let (aim, remaining) = if Segment::new(from, station).distance_squared(target) < keep_off * keep_off {
            let side = (station - from).perp_dot(target - from).signum();
            let radius = 1.1 * keep_off;
            // For the tangent from a point to the circle: its angle from the line to the target, and its length.
            let tangent = |point: Point| {
                let distance = point.distance(target).max(radius);
                (libm::asin(radius / distance), (distance * distance - radius * radius).sqrt())
            };
            let (entry_angle, entry_length) = tangent(from);
            let (exit_angle, exit_length) = tangent(station);
            let arc = Angle::of(target - from).abs_diff(Angle::of(target - station)).radians()
                + entry_angle
                + exit_angle
                - PI;
            let ahead = entry_length.max(0.2 * radius);
            let heading = Angle::of(target - from) + Angle::from_radians(entry_angle * side);
            (
                from + heading.unit() * ahead,
                (entry_length + arc.max(0.0) * radius + exit_length - ahead).max(0.0),
            )
        } else {
            (station, 0.0)
        };
        let after = self.meeting_time(from + station - aim, time, speed, 0.0)?;
        Some(StationApproach { aim: aim + self.pose_at(time + after).position - station, remaining })
    }

    /// The time to the earliest meeting with the station in open water, in seconds from `time`. The vessel waits at
    /// `from` for `delay`, and then makes `speed`. Returns `None` if it cannot catch the station.
    pub fn meeting_time(
        &self,
        from: Point,
        time: Seconds,
        speed: MetresPerSecond,
        delay: Seconds,
    ) -> Option<Seconds> {
        if self.motion.is_turning() {
            // Each step is the time that the two would take to close the gap head-on, so no step can skip the
            // meeting.
            let mut after = delay;
            for _ in 0..MAX_MEETING_STEPS {
                let gap = self.pose_at(time + after).position.distance(from) - speed * (after - delay);
                if gap < 1.0 {
                    return Some(after);
                }
                after += gap / (speed + self.motion.speed);
            }
            return None;
        }
        let velocity = self.station_line.ahead() * self.motion.speed;
        let gap = self.pose_at(time + delay).position - from;
        // The time t of the run solves a·t² − 2b·t − c = 0. This form of the root also holds when a is zero.
        let a = speed * speed - velocity.length_squared();
        let b = gap.dot(velocity);
        let c = gap.length_squared();
        let divisor = (b * b + a * c).sqrt() - b;
        if c == 0.0 { Some(delay) } else { (divisor > 0.0).then(|| delay + c / divisor) }
    }
}
