//! Station keeping: the station error, the controller, and whether land allows the station to be held.

use super::StationTrack;
use crate::autonomy::sea_room::has_room_to_turn;
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Pose, Seconds, Vector};
use crate::vessel::{Demand, DynamicState, VesselModel};

/// The largest error in course at which own ship is on station.
const COURSE_TOLERANCE: Angle = Angle::from_degrees(10.0);
/// This is added to the limit on the angle between own ship's ordered heading and the target's course.
const COURSE_ALLOWANCE: Angle = Angle::from_degrees(2.5);
/// The largest error in speed at which own ship is on station.
const SPEED_TOLERANCE: MetresPerSecond = 1.0;
/// Own ship takes a station only if she can hold it at each of these times after she arrives.
const HOLD_CHECK_TIMES: [Seconds; 3] = [0.0, 10.0, 20.0];

impl StationTrack {
    /// The largest of own ship's errors in position, course and speed, each as a share of its tolerance. She is on
    /// station if this is at most 1.
    pub fn error(&self, own: &DynamicState, time: Seconds) -> f64 {
        self.pose_error(own.pose(), time).max((own.speed() - self.motion.speed).abs() / SPEED_TOLERANCE)
    }

    /// The same as [`Self::error`], for position and course only.
    pub fn pose_error(&self, own: Pose, time: Seconds) -> f64 {
        let station = self.pose_at(time);
        let place = own.position.distance(station.position) / self.station.tolerance;
        place.max(own.heading.abs_diff(station.heading).radians() / COURSE_TOLERANCE.radians())
    }

    /// The station-keeping controller. It steers onto the station's track, and changes speed to close the gap along
    /// it.
    pub fn keeping_demand(&self, vessel: &VesselModel, own: &DynamicState, time: Seconds) -> Demand {
        let station = self.pose_at(time);
        let offset = station.position - own.position;
        let ahead = offset.dot(station.heading.unit());
        let abeam = offset.dot(station.heading.starboard());
        // While own ship is near the station, corrections are small enough to stay within the tolerances of course
        // and speed.
        let excess_error = (offset.length() / self.station.tolerance - 0.7).max(0.0);
        let max_speed_change = SPEED_TOLERANCE * (0.6 + 6.0 * excess_error);
        let max_turn = (COURSE_TOLERANCE * (0.6 + 4.0 * excess_error)).clamped(Angle::from_degrees(40.0));
        let look_ahead = (5.0 * vessel.response_time(own) * own.speed()).max(vessel.turn_radius);
        let heading = station.heading + Angle::of(Vector::new(abeam, look_ahead)).clamped(max_turn);
        // In a turn the station's course differs from the target's, which uses up some of the course tolerance.
        let course = self.target_at(time).heading;
        let max_course_error =
            max_turn.radians().max(course.abs_diff(station.heading).radians()) + COURSE_ALLOWANCE.radians();
        let heading = course + course.turn_to(heading).clamped(Angle::from_radians(max_course_error));
        let station_speed = self.motion.speed;
        Demand::new(
            self.motion.turn_rate.radians() + vessel.yaw_rate_towards(own, heading),
            vessel
                .closing_speed(ahead, station_speed)
                .clamp(station_speed - max_speed_change, station_speed + max_speed_change),
        )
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
}
