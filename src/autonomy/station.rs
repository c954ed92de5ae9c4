//! The station, where it is going, and how to keep it.

use std::f64::consts::PI;

use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Ray, Seconds, Segment, Vector};
use crate::vessel::{Demand, DynamicState, Kinematics, VesselModel};

const COURSE_TOLERANCE: Angle = Angle::from_degrees(10.0);
const COURSE_IN_HAND: Angle = Angle::from_degrees(2.5);
const SPEED_TOLERANCE: MetresPerSecond = 1.0;
/// A station must stay tenable for these times to be worth taking.
const WORTHWHILE: [Seconds; 3] = [0.0, 10.0, 20.0];

/// A target slower than this is taken as stopped: waiting for her station to come by would take hours.
const DRIFT: MetresPerSecond = 0.1;
/// A meeting on a curve is closed in on in at most this many steps.
const MAX_MEETING_STEPS: usize = 200;

/// A place to hold, fixed in the target's axes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Station {
    pub range: Metres,
    /// From the target's bow.
    pub bearing: Angle,
    pub tolerance: Metres,
    /// No path passes nearer the target than this.
    pub keep_off: Metres,
}

impl Station {
    /// `doubt` is the tracker's, in the target's velocity.
    pub fn track(self, target: Kinematics, doubt: MetresPerSecond) -> StationTrack {
        let target = if target.speed < DRIFT {
            Kinematics::straight(target.time, target.position, target.course, 0.0)
        } else {
            target
        };
        let arm = (target.course + self.bearing).unit() * self.range;
        let mut point = Kinematics { position: target.position + arm, ..target };
        if target.is_turning() {
            // The station swings round with her, so it runs on a circle of its own.
            let velocity = target.velocity() - arm.perp() * target.turn_rate.radians();
            (point.course, point.speed) = (Angle::of(velocity), velocity.length());
        }
        StationTrack {
            station: self,
            target,
            point,
            doubt,
            target_line: target.pose().into(),
            line: point.pose().into(),
        }
    }
}

/// The station's motion, if the target holds her speed and her course or her rate of turn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StationTrack {
    pub station: Station,
    pub target: Kinematics,
    pub point: Kinematics,
    /// The standard deviation of the target's velocity.
    pub doubt: MetresPerSecond,
    /// The poses of `target` and `point`, which a plan asks to be moved on at every step.
    target_line: Ray,
    line: Ray,
}

impl StationTrack {
    pub fn pose_at(&self, time: Seconds) -> Pose {
        self.line.pose_after(self.point.run_by(time), self.point.curvature())
    }

    pub fn target_at(&self, time: Seconds) -> Pose {
        self.target_line.pose_after(self.target.run_by(time), self.target.curvature())
    }

    /// The station's motion if the target were to steady on her present course.
    pub fn straightened(&self) -> Self {
        self.station.track(Kinematics { turn_rate: Angle::ZERO, ..self.target }, self.doubt)
    }

    /// The largest of the errors in place, course and speed, as a share of its tolerance: up to 1 is on station.
    pub fn error(&self, own: &DynamicState, time: Seconds) -> f64 {
        self.pose_error(own.pose(), time).max((own.speed() - self.point.speed).abs() / SPEED_TOLERANCE)
    }

    /// [`Self::error`] in place and course alone.
    pub fn pose_error(&self, own: Pose, time: Seconds) -> f64 {
        let station = self.pose_at(time);
        let place = own.position.distance(station.position) / self.station.tolerance;
        place.max(own.heading.apart(station.heading).radians() / COURSE_TOLERANCE.radians())
    }

    /// How far the station is beyond `mark`, a pose on its track, at `time`. On a circle it is the shorter way round.
    pub fn lead_over(&self, mark: &Ray, time: Seconds) -> Metres {
        let station = self.pose_at(time);
        let chord = mark.along(station.position);
        if !self.point.is_turning() {
            return chord;
        }
        // The arc less its projection on the tangent, which leaves a mark that is a little off the circle right too.
        let turn = mark.pose.heading.turn_to(station.heading);
        chord + (turn.radians() - turn.sin()) * self.point.speed / self.point.turn_rate.radians()
    }

    /// Station keeping: steer onto the station's line, and gain or drop back along it.
    pub fn keep(&self, vessel: &VesselModel, own: &DynamicState, time: Seconds) -> Demand {
        let line = self.pose_at(time);
        let offset = line.position - own.position;
        let (ahead, abeam) = (offset.dot(line.heading.unit()), offset.dot(line.heading.starboard()));
        // Within tolerance, corrections are kept small enough not to break the tolerances of course and speed.
        let strays = (offset.length() / self.station.tolerance - 0.7).max(0.0);
        let most_speed = SPEED_TOLERANCE * (0.6 + 6.0 * strays);
        let most_turn = (COURSE_TOLERANCE * (0.6 + 4.0 * strays)).limited(Angle::from_degrees(40.0));
        let look_ahead = (5.0 * vessel.response(own) * own.speed()).max(vessel.turn_radius);
        let heading = line.heading + Angle::of(Vector::new(abeam, look_ahead)).limited(most_turn);
        // In a turn the station slides sideways, which already uses up some of the tolerance of course.
        let course = self.target_at(time).heading;
        let most_off =
            most_turn.radians().max(course.apart(line.heading).radians()) + COURSE_IN_HAND.radians();
        let heading = course + course.turn_to(heading).limited(Angle::from_radians(most_off));
        let pace = self.point.speed;
        Demand::new(
            self.point.turn_rate.radians() + vessel.turn_towards(own, heading),
            vessel.closing_speed(ahead, pace).clamp(pace - most_speed, pace + most_speed),
        )
    }

    /// Whether own ship can be on station at `time`, `margin` from land, and still get away from what lies ahead.
    pub fn is_tenable(&self, time: Seconds, waters: &Waters, vessel: &VesselModel, margin: Metres) -> bool {
        let here = self.pose_at(time);
        waters.is_clear(here.position, margin)
            && (self.point.speed == 0.0 || has_way_out(here, waters, vessel, margin))
    }

    pub fn is_worth_taking(
        &self,
        time: Seconds,
        waters: &Waters,
        vessel: &VesselModel,
        margin: Metres,
    ) -> bool {
        WORTHWHILE.iter().all(|later| self.is_tenable(time + later, waters, vessel, margin))
    }

    /// For a vessel at `from` at `time`: the point to make for, and the distance on from there to the station.
    /// That point is the meeting itself, unless the target is in the way and must be rounded first.
    pub fn approach(&self, from: Point, time: Seconds, speed: MetresPerSecond) -> Option<(Point, Metres)> {
        let (target, station) = (self.target_at(time).position, self.pose_at(time).position);
        let keep_off = self.station.keep_off;
        // In the target's axes the way to the station is straight, and she stands still.
        let (mark, beyond) = if Segment::new(from, station).distance_squared(target) < keep_off * keep_off {
            let side = (station - from).perp_dot(target - from).signum();
            let radius = 1.1 * keep_off;
            // From a point, the angle between the target and the circle's edge, and the distance to that edge.
            let tangent = |point: Point| {
                let distance = point.distance(target).max(radius);
                (libm::asin(radius / distance), (distance * distance - radius * radius).sqrt())
            };
            let ((offing, inward), (leaving, outward)) = (tangent(from), tangent(station));
            let arc =
                Angle::of(target - from).apart(Angle::of(target - station)).radians() + offing + leaving - PI;
            let ahead = inward.max(0.2 * radius);
            let heading = Angle::of(target - from) + Angle::from_radians(offing * side);
            (from + heading.unit() * ahead, (inward + arc.max(0.0) * radius + outward - ahead).max(0.0))
        } else {
            (station, 0.0)
        };
        let after = self.meeting_time(from + station - mark, time, speed, 0.0)?;
        Some((mark + self.pose_at(time + after).position - station, beyond))
    }

    /// How long after `time` something at `from`, which waits for `delay` and then makes `speed`, can first meet
    /// the station in open water.
    pub fn meeting_time(
        &self,
        from: Point,
        time: Seconds,
        speed: MetresPerSecond,
        delay: Seconds,
    ) -> Option<Seconds> {
        if self.point.is_turning() {
            // No step is longer than the two would take to close the gap head-on, so none passes over the meeting.
            let mut after = delay;
            for _ in 0..MAX_MEETING_STEPS {
                let gap = self.pose_at(time + after).position.distance(from) - speed * (after - delay);
                if gap < 1.0 {
                    return Some(after);
                }
                after += gap / (speed + self.point.speed);
            }
            return None;
        }
        let velocity = self.line.ahead() * self.point.speed;
        let gap = self.pose_at(time + delay).position - from;
        let (a, b, c) = (speed * speed - velocity.length_squared(), gap.dot(velocity), gap.length_squared());
        let divisor = (b * b + a * c).sqrt() - b;
        if c == 0.0 { Some(delay) } else { (divisor > 0.0).then(|| delay + c / divisor) }
    }
}

/// Whether a vessel at `pose` can turn about, here or after running on; a long straight channel will also do.
pub fn has_way_out(pose: Pose, waters: &Waters, vessel: &VesselModel, margin: Metres) -> bool {
    let (radius, line) = (vessel.turn_radius, Ray::from(pose));
    let abeam = line.ahead().perp() * radius;
    for step in 0..12 {
        let ahead = line.pose_after(radius * (0.4 + 0.5 * f64::from(step)), 0.0).position;
        if !waters.is_leg_clear(pose.position, ahead, margin) {
            return false;
        }
        if [ahead + abeam, ahead - abeam]
            .into_iter()
            .any(|centre| waters.is_clear(centre, radius + 0.9 * margin))
        {
            break;
        }
    }
    true
}
