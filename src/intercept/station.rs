//! The station, where it is going, and how to keep it.

use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds, Segment, Vector};
use crate::traffic::Fix;
use crate::vessel::{Demand, ShipState, Vessel};

const COURSE_TOLERANCE: Angle = Angle::from_degrees(10.0);
const SPEED_TOLERANCE: MetresPerSecond = 1.0;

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
    pub fn track(self, target: Fix) -> StationTrack {
        let position = target.position + (target.course + self.bearing).unit() * self.range;
        StationTrack { station: self, target, point: Fix { position, ..target } }
    }
}

/// The station's motion, if the target holds her course and speed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StationTrack {
    pub station: Station,
    pub target: Fix,
    pub point: Fix,
}

impl StationTrack {
    pub fn pose_at(&self, time: Seconds) -> Pose {
        Pose { position: self.point.at(time).position, heading: self.point.course }
    }

    /// The largest of the errors in place, course and speed, as a share of its tolerance: up to 1 is on station.
    pub fn error(&self, own: &ShipState, time: Seconds) -> f64 {
        let place = own.position.distance(self.pose_at(time).position) / self.station.tolerance;
        let course = own.heading.apart(self.point.course).radians() / COURSE_TOLERANCE.radians();
        place.max(course).max((own.speed() - self.point.speed).abs() / SPEED_TOLERANCE)
    }

    /// Station keeping: steer onto the station's line, and gain or drop back along it.
    pub fn keep(&self, vessel: &Vessel, own: &ShipState, time: Seconds) -> Demand {
        let line = self.pose_at(time);
        let offset = line.position - own.position;
        let (ahead, abeam) = (offset.dot(line.heading.unit()), offset.dot(line.heading.starboard()));
        // Within tolerance, corrections are kept small enough not to break the tolerances of course and speed.
        let strays = (offset.length() / self.station.tolerance - 0.7).max(0.0);
        let most_speed = SPEED_TOLERANCE * (0.6 + 6.0 * strays);
        let most_turn = (COURSE_TOLERANCE * (0.6 + 4.0 * strays)).limited(Angle::from_degrees(40.0));
        let look_ahead = (5.0 * vessel.response(own) * own.speed()).max(vessel.turn_radius);
        let heading = line.heading + Angle::of(Vector::new(abeam, look_ahead)).limited(most_turn);
        let pace = self.point.speed;
        Demand::new(
            vessel.turn_towards(own, heading),
            vessel.closing_speed(ahead, pace).clamp(pace - most_speed, pace + most_speed),
        )
    }

    /// Whether own ship can be on station at `time`, `margin` from land, and still get away from what lies ahead.
    pub fn is_tenable(&self, time: Seconds, waters: &Waters, vessel: &Vessel, margin: Metres) -> bool {
        let here = self.pose_at(time);
        waters.is_clear(here.position, margin)
            && (self.point.speed == 0.0 || has_way_out(here, waters, vessel, margin))
    }

    /// For a vessel at `from` at `time`: the point to make for, and the distance on from there to the station.
    /// That point is the meeting itself, unless the target is in the way and must be rounded first.
    pub fn approach(&self, from: Point, time: Seconds, speed: MetresPerSecond) -> Option<(Point, Metres)> {
        let (target, station) = (self.target.at(time).position, self.pose_at(time).position);
        let keep_off = self.station.keep_off;
        // In the target's axes the way to the station is straight, and she stands still.
        let (mark, beyond) = if Segment::new(from, station).distance_squared(target) < keep_off * keep_off {
            let side = (station - from).perp_dot(target - from).signum();
            let offing = libm::asin((1.1 * keep_off / from.distance(target)).min(1.0));
            let tangent = (Angle::of(target - from) + Angle::from_radians(offing * side)).unit();
            let mark = from + tangent * (target - from).dot(tangent).max(keep_off / 2.0);
            (mark, mark.distance(station))
        } else {
            (station, 0.0)
        };
        let after = self.meeting_time(from - mark, speed, 0.0)?;
        Some((mark + self.point.velocity() * after, beyond))
    }

    /// The earliest time at which something that is at `offset` from the station at time zero, and sets out at
    /// `delay` with `speed`, can meet it in open water.
    pub fn meeting_time(&self, offset: Vector, speed: MetresPerSecond, delay: Seconds) -> Option<Seconds> {
        let velocity = self.point.velocity();
        let gap = velocity * delay - offset;
        let (a, b, c) = (speed * speed - velocity.length_squared(), gap.dot(velocity), gap.length_squared());
        let divisor = (b * b + a * c).sqrt() - b;
        if c == 0.0 { Some(delay) } else { (divisor > 0.0).then(|| delay + c / divisor) }
    }
}

/// Whether a vessel at `pose` can turn about, here or after running on; a long straight channel will also do.
pub fn has_way_out(pose: Pose, waters: &Waters, vessel: &Vessel, margin: Metres) -> bool {
    let radius = vessel.turn_radius;
    for step in 0..12 {
        let ahead = pose.advanced(radius * (0.4 + 0.5 * f64::from(step)), 0.0);
        if !waters.is_leg_clear(pose.position, ahead.position, margin) {
            return false;
        }
        if ahead
            .turning_centres(radius)
            .iter()
            .any(|&(_, centre)| waters.is_clear(centre, radius + 0.9 * margin))
        {
            break;
        }
    }
    true
}
