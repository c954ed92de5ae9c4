//! The control laws of station keeping. Each gives a rate of turn, and a speed through the water.
//!
//! Each law corrects an error along the track with the throttle alone, so own ship waits for a station that is
//! behind her. The helm corrects only the error across the track.

use super::StationTrack;
use super::order::{COURSE_TOLERANCE, SPEED_FOR_COURSE, SPEED_TOLERANCE, through_water};
use super::wake::Wake;
use crate::geometry::{Angle, Metres, MetresPerSecond, Seconds, Vector};
use crate::tick::Tick;
use crate::vessel::{
    CourseAndSpeed, Demand, DynamicState, Kinematics, STOPPED_SPEED, VesselModel, is_making_way,
};

/// Within this share of the tolerance, own ship's corrections keep her inside the tolerances of course and speed.
const SETTLED_SHARE: f64 = 0.7;
/// Those corrections are at most this share of the tolerances of course and speed.
const SETTLED_CORRECTION: f64 = 0.6;
/// For each further tolerance of error, the corrections may grow by these multiples of their tolerances. The speed's
/// grows faster, so that the throttle is used before the helm.
const ANGLE_CORRECTION_GROWTH: f64 = 4.0;
const SPEED_CORRECTION_GROWTH: f64 = 6.0;
/// The largest angle that own ship turns away from the station's course, to close an error across the track.
const MAX_ANGLE: Angle = Angle::from_degrees(45.0);
/// A sharp turn by the target may leave own ship at more than this angle to the station's course. She then need not
/// turn away to cut across to the station, and may steer at up to [`MAX_CUTTING_ANGLE`].
const MIN_CUTTING_ANGLE: Angle = Angle::from_degrees(55.0);
const MAX_CUTTING_ANGLE: Angle = Angle::from_degrees(100.0);
/// Where the wake bends, the straight range may fall to this share of the ordered one.
const MIN_RANGE_IN_BEND: f64 = 0.7;
/// Own ship may move across the track this much faster than she could stop, because she also turns out of that motion.
const SIDEWAYS_BRAKING_FACTOR: f64 = 1.3;
/// Own ship closes the side of a ship at this speed, plus that which covers the distance left in [`SIDE_CLOSING_TIME`].
const SIDE_CLOSING_SPEED: MetresPerSecond = 0.7;
const SIDE_CLOSING_TIME: Seconds = 60.0;
/// An error across the track is closed over this many report intervals. A quicker helm would follow their noise.
const INTERVALS_TO_CLOSE: f64 = 6.0;
/// A gap along the track is closed over this share of a report interval, and a change of heading is made over
/// half of that. So a new report causes no surge.
const SMOOTHING_SHARE: f64 = 0.4;
/// A gap of up to this share of the range is an ordinary correction.
const MAX_CORRECTION_SHARE: f64 = 0.33;
/// The share is smaller behind a target that is gaining speed, because the gap then grows until her next report.
const MAX_CORRECTION_SHARE_IF_GAINING: f64 = 0.1;
/// The rest of a gap counts this many times more.
const CATCH_UP_FACTOR: f64 = 5.0;
/// The smoothing time is also at least this for each radian of noise in the heading that holds the station.
const SMOOTHING_PER_RADIAN: Seconds = 100.0;
/// The look-ahead is at least this many standard deviations of the station's position.
const LOOK_AHEAD_SIGMAS: f64 = 8.0;
/// The smoothing time is no longer than this, so that one long gap in the reports does not make own ship sluggish.
const MAX_SMOOTHING: Seconds = 24.0;
/// The speed at which a vessel steers well, as a share of her cruising speed.
const STEERAGE_SHARE: f64 = 0.2;
/// To steer, own ship makes at most this multiple of the speed that she wants, or she would overrun a slow station.
const MAX_STEERAGE_FACTOR: f64 = 3.0;
/// A turn of less than this can wait until own ship has way on again.
const SMALL_TURN: Angle = Angle::from_degrees(15.0);
/// Own ship starts to slow this long before a target that is coming towards her is at the ordered range.
const CLOSING_ANTICIPATION: Seconds = 15.0;

/// What own ship steers by.
#[derive(Debug, Clone, Default)]
pub enum ControlLaw {
    /// She steers onto the station itself, and goes round the target if that is in the way.
    #[default]
    Station,
    /// She steers straight for the target, and keeps the range with the throttle. This turns least.
    Pursuit,
    /// She steers for a point of the wake that is `look_ahead` ahead, and keeps the range along the wake.
    Wake { wake: Wake, look_ahead: Metres },
}

impl ControlLaw {
    /// `own` is own ship's state through the water.
    pub fn demand(
        &self,
        track: &StationTrack,
        vessel: &VesselModel,
        own: &DynamicState,
        time: Seconds,
    ) -> Demand {
        match self {
            Self::Station => track.keeping_demand(vessel, own, time),
            Self::Wake { wake, look_ahead } => track.wake_demand(wake, *look_ahead, vessel, own, time),
            Self::Pursuit => track.pursuit_demand(vessel, own, time),
        }
    }
}

impl StationTrack {
    /// Line-of-sight guidance onto the station's track, with the target's rate of turn as feedforward.
    pub fn keeping_demand(&self, vessel: &VesselModel, own: &DynamicState, time: Seconds) -> Demand {
        let CourseAndSpeed { course, speed } = through_water(&self.motion_at(time), self.current);
        let offset = self.next_move(own.position, time);
        let ahead = course.unit();
        let starboard = -ahead.perp();
        // Own ship keeps moving sideways until the helm takes effect.
        let abeam = (offset - own.velocity() * vessel.response_time(own)).dot(starboard);
        let excess_error = (offset.length() / self.station.tolerance - SETTLED_SHARE).max(0.0);
        let max_change = SPEED_TOLERANCE * (SETTLED_CORRECTION + SPEED_CORRECTION_GROWTH * excess_error);

        let is_cutting = course.turn_to(own.heading) * abeam.signum() > MIN_CUTTING_ANGLE;
        let mut max_angle = (COURSE_TOLERANCE
            * (SETTLED_CORRECTION + ANGLE_CORRECTION_GROWTH * excess_error))
            .clamped(if is_cutting { MAX_CUTTING_ANGLE } else { MAX_ANGLE });
        if self.is_closing_target(own.position, starboard * abeam, time) {
            let closing_speed = SIDE_CLOSING_SPEED + abeam.abs() / SIDE_CLOSING_TIME;
            max_angle =
                max_angle.clamped(Angle::of(Vector::new(closing_speed, speed.max(2.0 * SIDE_CLOSING_SPEED))));
        }
        let look_ahead = self.look_ahead(vessel, own);
        let heading = course + Angle::from_radians(abeam / look_ahead).clamped(max_angle);
        let along = self
            .closing_speed(vessel, offset.dot(ahead), speed)
            .clamp(speed - max_change, speed + max_change);
        let bow = own.heading.unit();
        if !is_making_way(speed) {
            // Own ship cannot drop back onto a stopped station, so she moves only to close it along its line.
            let speed = along * bow.dot(ahead).max(0.0);
            let is_steering = is_making_way(speed) || offset.length() < self.station.tolerance;
            let heading = if is_making_way(speed) { heading } else { course };
            return Demand::new(if is_steering { self.helm(vessel, own, heading) } else { 0.0 }, speed);
        }
        let mut across = SIDEWAYS_BRAKING_FACTOR
            * self.closing_speed(vessel, abeam.abs(), 0.0).min(max_change)
            * (abeam.abs() / look_ahead).min(1.0);
        // Own ship makes no more speed across the track than her heading allows.
        if max_angle < Angle::QUARTER_TURN {
            across = across.min(along.max(speed) * libm::tan(max_angle.radians()));
        }
        let wanted = ahead * along + starboard * across.copysign(abeam);
        Demand::new(
            self.motion.turn_rate.radians() + self.helm(vessel, own, heading),
            wanted.dot(bow).max(steerage_way(vessel, own, heading, speed)),
        )
    }

    /// The distance over which an error across the track is closed. It is longer for sparse reports, up to the
    /// station's range. At that length, own ship astern steers straight for the target.
    fn look_ahead(&self, vessel: &VesselModel, own: &DynamicState) -> Metres {
        let for_reports =
            (INTERVALS_TO_CLOSE * self.report_interval * self.motion.speed).min(self.station.range);
        // The noise in the target's course swings the station from side to side.
        let swing = self.station.range * self.velocity_sigma / self.target.speed.max(SPEED_FOR_COURSE);
        for_reports
            .max(LOOK_AHEAD_SIGMAS * swing)
            .max(vessel.turn_radius_at(self.speed_through_water()))
            .max(2.0 * vessel.response_time(own) * own.speed())
    }

    fn pursuit_demand(&self, vessel: &VesselModel, own: &DynamicState, time: Seconds) -> Demand {
        let target = self.target.at(time);
        let direction = (target.position - own.position).normalize_or_zero();
        let speed = self.speed_to_keep_range(self.station.range, &target, direction, vessel, own);
        self.demand_over_ground(direction, speed, vessel, own)
    }

    fn wake_demand(
        &self,
        wake: &Wake,
        look_ahead: Metres,
        vessel: &VesselModel,
        own: &DynamicState,
        time: Seconds,
    ) -> Demand {
        let target = self.target.at(time);
        let direction =
            (wake.point_ahead(own.position, look_ahead, target.position) - own.position).normalize_or_zero();
        let gap = wake.distance_astern(own.position, target.position) - self.station.range;
        let limit =
            self.speed_to_keep_range(MIN_RANGE_IN_BEND * self.station.range, &target, direction, vessel, own);
        self.demand_over_ground(
            direction,
            self.closing_speed(vessel, gap, target.speed).min(limit),
            vessel,
            own,
        )
    }

    /// The speed over the ground in `direction` that brings the straight distance to `target` to `range`.
    fn speed_to_keep_range(
        &self,
        range: Metres,
        target: &Kinematics,
        direction: Vector,
        vessel: &VesselModel,
        own: &DynamicState,
    ) -> MetresPerSecond {
        let (line_of_sight, distance) = (target.position - own.position).normalize_and_length();
        let opening_speed = target.velocity().dot(line_of_sight);
        let gap = distance - range + opening_speed.min(0.0) * CLOSING_ANTICIPATION;
        // Own ship makes up for heading off the line of sight by at most doubling her speed.
        self.closing_speed(vessel, gap, opening_speed.max(0.0) / direction.dot(line_of_sight).max(0.5))
    }

    /// The demand that makes good the speed `over_ground` in `direction`, allowing for the current.
    fn demand_over_ground(
        &self,
        direction: Vector,
        over_ground: MetresPerSecond,
        vessel: &VesselModel,
        own: &DynamicState,
    ) -> Demand {
        let wanted = direction * over_ground - self.current;
        let speed = wanted.length();
        // If the target outruns the current, own ship need not turn to stem it while she waits.
        let is_brief_wait = self.outruns_current() && wanted.dot(direction) < speed / 2.0;
        if !is_making_way(speed) || is_brief_wait {
            // Own ship holds her heading while she waits, and does not swing after a target that is passing her.
            return Demand::new(0.0, wanted.dot(own.heading.unit()).max(0.0));
        }
        let heading = Angle::of(wanted);
        Demand::new(self.helm(vessel, own, heading), speed.max(steerage_way(vessel, own, heading, speed)))
    }

    /// The speed at which to close a `gap` to a point that makes `speed`.
    fn closing_speed(&self, vessel: &VesselModel, gap: Metres, speed: MetresPerSecond) -> MetresPerSecond {
        let share =
            if self.is_target_gaining_speed { MAX_CORRECTION_SHARE_IF_GAINING } else { MAX_CORRECTION_SHARE };
        let beyond_correction = (gap - share * self.station.range).max(0.0);
        let max_change =
            (gap.abs() + CATCH_UP_FACTOR * beyond_correction) / self.smoothing().max(Tick::LENGTH);
        vessel.closing_speed(gap, speed).clamp(speed - max_change, speed + max_change)
    }

    /// The rate of turn towards `heading`.
    fn helm(&self, vessel: &VesselModel, own: &DynamicState, heading: Angle) -> f64 {
        let limit = own.heading.abs_diff(heading).radians() / (self.smoothing() / 2.0).max(Tick::LENGTH);
        vessel.yaw_rate_towards(own, heading).clamp(-limit, limit)
    }

    fn smoothing(&self) -> Seconds {
        let heading_sigma = self.velocity_sigma / self.speed_through_water().max(STOPPED_SPEED);
        (SMOOTHING_SHARE * self.report_interval).max(SMOOTHING_PER_RADIAN * heading_sigma).min(MAX_SMOOTHING)
    }
}

/// The least speed at which to make the turn to `heading`, for a vessel that will then make `speed`. A rudder has no
/// effect on a stopped vessel.
fn steerage_way(
    vessel: &VesselModel,
    own: &DynamicState,
    heading: Angle,
    speed: MetresPerSecond,
) -> MetresPerSecond {
    let share = (own.heading.abs_diff(heading) - SMALL_TURN).radians() / (MAX_ANGLE - SMALL_TURN).radians();
    share.clamp(0.0, 1.0) * (MAX_STEERAGE_FACTOR * speed).min(STEERAGE_SHARE * vessel.cruise_speed)
}
