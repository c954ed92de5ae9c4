//! The station's predicted motion, and where own ship can meet it in open water.

use super::Station;
use super::keep_off::{KeepOff, WayRound};
use super::order::{SPEED_FOR_COURSE, through_water};
use crate::autonomy::AutonomySettings;
use crate::autonomy::sea_room::has_room_to_turn;
use crate::autonomy::tracking::Contact;
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Ray, Seconds, Vector};
use crate::vessel::{DynamicState, Kinematics, Outline, TimedState, VesselModel, is_making_way};

/// The maximum number of iterations in finding the meeting with a turning station.
const MAX_MEETING_STEPS: usize = 200;
/// An approach ends at least this many turning radii from the target's hull, within the two limits below.
const ENTRY_GAP_RADII: f64 = 2.5;
const MIN_ENTRY_GAP: Metres = 90.0;
const MAX_ENTRY_GAP: Metres = 120.0;
/// A target that is this many times as fast as the current is set by it by at most about 40°.
const OUTRUNNING_FACTOR: f64 = 1.5;
/// Own ship can follow a plan in a current with up to this angle between her heading and her course.
const MAX_PLANNED_CRAB_ANGLE: Angle = Angle::from_degrees(45.0);
/// Own ship takes a station only if she can hold it at each of these times after she arrives.
const HOLD_CHECK_TIMES: [Seconds; 3] = [0.0, 10.0, 20.0];

/// The predicted motion of the station, if the target holds its speed and its course or rate of turn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StationTrack {
    /// The ordered station, at the range that is safe now.
    pub station: Station,
    pub target: Kinematics,
    /// The motion of the station itself. If it is stopped, its course is the heading on which own ship can hold it.
    pub motion: Kinematics,
    pub keep_off: KeepOff,
    /// The standard deviation of the target's velocity.
    pub velocity_sigma: MetresPerSecond,
    /// The usual time between the target's reports, or the age of the last one if that is longer.
    pub report_interval: Seconds,
    /// Whether the target's last reports show her gaining speed.
    pub is_target_gaining_speed: bool,
    /// The estimated current.
    pub current: Vector,
    /// Whether the station moves through the water, so that own ship can steer onto it from the side.
    moves_through_water: bool,
    /// The target's course, her keel and the station's course as rays. They are cached because the planner needs them
    /// at every step.
    target_line: Ray,
    keel_line: Ray,
    station_line: Ray,
}

/// An estimate of the path to the station: straight to `aim`, and then a further distance `remaining`.
#[derive(Debug, Clone, Copy)]
pub struct StationApproach {
    pub aim: Point,
    pub remaining: Metres,
}

impl StationTrack {
    /// Predicts the `ordered` station from the tracker's estimate of the `target`. `own` is own ship's position.
    pub fn new(
        ordered: Station,
        target: &Contact,
        own: Option<Point>,
        current: Vector,
        settings: &AutonomySettings,
        now: Seconds,
    ) -> Self {
        let own_hull = &settings.vessel.outline;
        let motion = target.predicted_motion(now);
        let mut outline = target.outline_at(motion.time);
        // A double-ended ferry runs stern first at full speed. The end that leads is then her bow.
        if motion.speed >= SPEED_FOR_COURSE && outline.half_length.dot(motion.velocity()) < 0.0 {
            outline.half_length = -outline.half_length;
        }
        let half_length = outline.half_length;
        let keel = if half_length == Vector::ZERO { motion.heading() } else { Angle::of(half_length) };
        let hull = outline.turned(-keel);
        let bearing = ordered.direction(&motion) - keel;
        let range = Station { bearing, ..ordered }.safe_range(target, &hull, own_hull, &settings.waters, now);
        let station = Station { range, ..ordered };
        let point = station.motion(&motion);
        let course = if point.speed > 0.0 { point.course } else { through_water(&point, current).course };
        let mut track = Self {
            station,
            target: motion,
            motion: Kinematics { course, ..point },
            keep_off: KeepOff::new(hull, motion.speed, own_hull, bearing.unit() * range, ordered.keep_off),
            velocity_sigma: target.uncertainty().velocity,
            report_interval: target.age_to_allow_for(now),
            is_target_gaining_speed: target.is_gaining_speed(),
            current,
            moves_through_water: is_making_way(through_water(&point, current).speed),
            target_line: motion.pose().into(),
            keel_line: Pose { position: motion.position, heading: keel }.into(),
            station_line: Pose { position: point.position, heading: course }.into(),
        };
        if let Some(own) = own {
            track.keep_off = track.keep_off.leaving_out(track.keel_at(now).to_local(own));
        }
        track
    }

    /// The station's motion if the target stopped turning and held its present course.
    pub fn straightened(&self) -> Self {
        self.with_target(Kinematics { turn_rate: Angle::ZERO, ..self.target })
    }

    /// The distance within which own ship may join the station without a plan. It covers the far side of the target.
    pub fn joining_distance(&self, vessel: &VesselModel) -> Metres {
        self.station.range + self.keep_off.reach() + 4.0 * vessel.turn_radius
    }

    /// Whether the station is so close to the target's hull that own ship must approach it with care.
    pub fn is_close(&self) -> bool {
        self.keep_off.station_gap < MAX_ENTRY_GAP
    }

    /// For a station close to the target, a point further out at which an approach should end. Own ship makes her last
    /// turn there, where an error does no harm, and station keeping closes the rest at the target's speed.
    pub fn entry_point(&self, vessel: &VesselModel, start: &TimedState) -> Option<Self> {
        let extra = (ENTRY_GAP_RADII * vessel.turn_radius).clamp(MIN_ENTRY_GAP, MAX_ENTRY_GAP)
            - self.keep_off.station_gap;
        if extra <= 0.0 || !self.moves_through_water {
            return None;
        }
        let station = self.keel_line.to_local(self.motion.position);
        let (point, keep_off) = self.keep_off.entry_point(station, extra, self.target.speed);
        let keep_off = keep_off.leaving_out(self.keel_at(start.time).to_local(start.state.position));
        let station = Station { tolerance: self.station.tolerance.max(extra / 2.0), ..self.station };
        Some(Self { station, keep_off, ..*self }.moved_to(point))
    }

    /// A point on the target's quarter, on the station's side, from which station keeping can move up to the station.
    pub fn quarter(&self) -> Option<Self> {
        let station = self.keel_line.to_local(self.motion.position);
        self.moves_through_water.then(|| self.moved_to(self.keep_off.quarter(station)))
    }

    /// The same track for a station at `point`, in the target's axes.
    fn moved_to(&self, point: Point) -> Self {
        let bearing = self.station.bearing + Angle::of(point)
            - Angle::of(self.keel_line.to_local(self.motion.position));
        Self { station: Station { range: point.length(), bearing, ..self.station }, ..*self }
            .with_target(self.target)
    }

    fn with_target(self, target: Kinematics) -> Self {
        let mut motion = self.station.motion(&target);
        if motion.speed == 0.0 {
            motion.course = self.motion.course;
        }
        Self { target, motion, station_line: motion.pose().into(), ..self }
    }

    /// The track as the route planner must see it, since plans are made for still water. If own ship must stem the
    /// current to stay on a slow station, it becomes a stopped station on that heading, where she will meet it.
    pub fn in_still_water(&self, own: &TimedState, vessel: &VesselModel) -> Self {
        let still = Self { current: Vector::ZERO, ..*self };
        let heading = self.heading_at(own.time);
        if self.outruns_current() || heading.abs_diff(self.motion.course) < MAX_PLANNED_CRAB_ANGLE {
            return still;
        }
        let meeting = own.time
            + self.meeting_time(own.state.position, own.time, vessel.cruise_speed, 0.0).unwrap_or(0.0);
        let target = Kinematics { speed: 0.0, turn_rate: Angle::ZERO, ..self.target.at(meeting) };
        let pose = Pose { heading, ..self.pose_at(meeting) };
        Self {
            target,
            motion: Kinematics::straight(meeting, pose.position, heading, 0.0),
            target_line: target.pose().into(),
            keel_line: self.keel_at(meeting),
            station_line: pose.into(),
            ..still
        }
    }

    /// Whether the target is clearly faster than the current, so that she heads roughly where she goes.
    pub(super) fn outruns_current(&self) -> bool {
        self.target.speed > OUTRUNNING_FACTOR * self.current.length()
    }

    /// The heading on which own ship stays on the station at `time`.
    pub fn heading_at(&self, time: Seconds) -> Angle {
        through_water(&self.motion_at(time), self.current).course
    }

    /// The speed through the water at which own ship stays on the station.
    pub fn speed_through_water(&self) -> MetresPerSecond {
        through_water(&self.motion, self.current).speed
    }

    /// Own ship's error as a share of the tolerances: see [`Station::error`].
    pub fn error(&self, own: &DynamicState, time: Seconds) -> f64 {
        self.station.error(&self.motion_at(time), own, self.current)
    }

    /// The same as [`Self::error`], for position and course only.
    pub fn pose_error(&self, own: &DynamicState, time: Seconds) -> f64 {
        self.station.pose_error(&self.motion_at(time), own, self.current)
    }

    /// Whether own ship, with the outline `hull`, keeps `share` of the keep-off distance at `time`.
    pub fn is_clear_of_target(&self, own: Pose, time: Seconds, hull: &Outline, share: f64) -> bool {
        let keel = self.keel_at(time);
        self.keep_off.is_clear(keel.to_local(own.position), own.heading - keel.pose.heading, hull, share)
    }

    /// The distance from the target to `point` at `time`, as a share of the keep-off distance.
    pub fn keep_off_share(&self, point: Point, time: Seconds) -> f64 {
        self.keep_off.distance(self.keel_at(time).to_local(point)) / self.keep_off.radius
    }

    /// The vector from `from` to the station or, if the target is in the way, to the next point on the way round her.
    pub(super) fn next_move(&self, from: Point, time: Seconds) -> Vector {
        let keel = self.keel_at(time);
        let station = keel.to_local(self.pose_at(time).position);
        keel.pose.heading.rotate(self.keep_off.next_move(keel.to_local(from), station))
    }

    /// Whether `movement` takes own ship from `from` towards the side of a target that she must lie close beside.
    pub(super) fn is_closing_target(&self, from: Point, movement: Vector, time: Seconds) -> bool {
        let keel = self.keel_at(time);
        let abeam = keel.abeam(from);
        let station_abeam = keel.abeam(self.pose_at(time).position);
        self.is_close()
            && station_abeam.abs() > self.keep_off.radius
            && abeam * station_abeam > 0.0
            && abeam * keel.abeam(keel.pose.position + movement) < 0.0
    }

    /// Whether the station is at least `margin` from land at `time`, with room for own ship to turn away from any
    /// land ahead.
    pub fn can_be_held_at(
        &self,
        time: Seconds,
        waters: &Waters,
        vessel: &VesselModel,
        margin: Metres,
    ) -> bool {
        let here = self.pose_at(time);
        waters.is_clear(here.position, margin)
            && (self.motion.speed == 0.0 || has_room_to_turn(here, waters, vessel, margin))
    }

    /// Whether own ship can hold the station at `time` and for a short while afterwards.
    pub fn can_be_taken(&self, time: Seconds, waters: &Waters, vessel: &VesselModel, margin: Metres) -> bool {
        HOLD_CHECK_TIMES.iter().all(|later| self.can_be_held_at(time + later, waters, vessel, margin))
    }

    /// The station's motion at the mission time `time`.
    pub(super) fn motion_at(&self, time: Seconds) -> Kinematics {
        let Pose { position, heading } = self.pose_at(time);
        Kinematics { time, position, course: heading, ..self.motion }
    }

    /// The station's pose at the mission time `time`.
    pub fn pose_at(&self, time: Seconds) -> Pose {
        self.station_line.pose_after(self.motion.distance_run_by(time), self.motion.curvature())
    }

    /// The target's position and the direction of her keel at the mission time `time`.
    fn keel_at(&self, time: Seconds) -> Ray {
        let pose = self.target_line.pose_after(self.target.distance_run_by(time), self.target.curvature());
        if self.target.is_turning() {
            Pose { heading: self.keel_line.pose.heading + pose.heading - self.target.course, ..pose }.into()
        } else {
            self.keel_line.moved_to(pose.position)
        }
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
        let keel = self.keel_at(time);
        let station = self.pose_at(time).position;
        // The path is worked out in the target's axes, in which the target and the station do not move.
        let (aim, remaining) = match self.keep_off.way_round(keel.to_local(from), keel.to_local(station)) {
            Some(WayRound { aim, remaining }) => {
                (keel.pose.position + keel.pose.heading.rotate(aim), remaining)
            }
            None => (station, 0.0),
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
