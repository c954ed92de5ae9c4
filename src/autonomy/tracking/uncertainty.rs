//! How far a contact may be from her dead-reckoned position, because of what she could do between two reports.

use super::Contact;
use crate::chart::{Surface, Waters};
use crate::geometry::{Angle, Metres, Seconds, greatest_where};
use crate::vessel::is_making_way;

/// The acceleration of a routine change of speed or course, in m/s². It takes off 2 kn in a minute, or turns a ship
/// at 10 kn by 12°.
const ROUTINE_ACCELERATION: f64 = 0.017;
/// A fast vessel slows harder than that, and may stop in this time.
const ROUTINE_STOPPING_TIME: Seconds = 300.0;
/// A change of speed is expected to go on for this long after a report.
const SPEED_CHANGE_DURATION: Seconds = 150.0;
/// A ship that will reach the shore within this time is expected to slow for a berth, or to turn with the channel.
const SHORE_LOOK_AHEAD: Seconds = 240.0;
/// A ship keeps her speed for most of the way to her berth, and then slows this much harder than a steady stop needs.
const LATE_BRAKING_FACTOR: f64 = 1.5;
/// In NOAA's reports from New York, a minute apart, a ship's next track lies towards the side of her last turn by about
/// this share of it, for turns of up to [`MAX_REPEATED_ALTERATION`].
const REPEATED_SHARE_OF_ALTERATION: f64 = 0.2;
const MAX_REPEATED_ALTERATION: Angle = Angle::from_degrees(30.0);
/// With more frequent reports than this, the turn detector finds a turn in time.
const MIN_SPARSE_INTERVAL: Seconds = 20.0;

impl Contact {
    /// The age of report to allow for at `now`. The usual interval is a floor, so that margins stay steady from one
    /// report to the next.
    pub fn age_to_allow_for(&self, now: Seconds) -> Seconds {
        (now - self.motion.time).max(self.report_interval)
    }

    /// How far from her dead-reckoned position the contact could be when her report is `age` old. It is greater if
    /// she has only `room_ahead` before the shore.
    pub fn possible_deviation(&self, age: Seconds, room_ahead: Option<Metres>) -> Metres {
        let to_stop = |room: Metres| LATE_BRAKING_FACTOR * self.motion.speed.powi(2) / (2.0 * room.max(1.0));
        let routine = ROUTINE_ACCELERATION.max(self.motion.speed / ROUTINE_STOPPING_TIME)
            + (-self.acceleration).max(0.0);
        self.deviation_after(age, room_ahead.map_or(0.0, to_stop).max(routine))
    }

    /// How far from her predicted track the contact could be at that `age`, in any direction. A slow vessel may gain
    /// speed, and one that has just turned is likely to turn again.
    pub fn passing_deviation(&self, age: Seconds) -> Metres {
        let gaining =
            if is_making_way(self.motion.speed) { ROUTINE_ACCELERATION * age * age / 2.0 } else { 0.0 };
        let turning = self.expected_alteration().abs().radians() * self.motion.speed * age;
        self.possible_deviation(age, None).max(gaining) + turning
    }

    /// The angle by which the contact's track until her next report is likely to differ from her reported course.
    pub fn expected_alteration(&self) -> Angle {
        if self.report_interval < MIN_SPARSE_INTERVAL || self.motion.is_turning() {
            return Angle::ZERO;
        }
        self.last_alteration.clamped(MAX_REPEATED_ALTERATION) * REPEATED_SHARE_OF_ALTERATION
    }

    /// How far short of her dead-reckoned position the contact is likely to be at that `age`, from the way in which
    /// her speed was changing. It is negative if she was gaining speed.
    pub fn expected_shortfall(&self, age: Seconds) -> Metres {
        let changing = age.min(SPEED_CHANGE_DURATION);
        let speed_lost = (-self.acceleration * changing).min(self.motion.speed);
        speed_lost * (age - changing / 2.0)
    }

    pub fn is_gaining_speed(&self) -> bool {
        self.acceleration > 0.0
    }

    /// The distance from the last report to a hazard that the contact's course soon leads into. A contact that the
    /// chart already puts on land gives `None`, because the chart is then too coarse to predict her.
    pub fn room_ahead(&self, waters: &Waters) -> Option<Metres> {
        let from = self.motion.position;
        let is_clear = |distance| waters.is_leg_clear(from, from + self.motion.course.unit() * distance, 1.0);
        let reach = self.motion.speed * SHORE_LOOK_AHEAD;
        let is_afloat = || waters.surface_at(from) == Surface::Water;
        (reach > 0.0 && is_afloat()).then(|| greatest_where(reach, is_clear)).filter(|&room| room < reach)
    }

    /// The distance that the contact loses in `age` if she slows at `deceleration` until she has stopped.
    fn deviation_after(&self, age: Seconds, deceleration: f64) -> Metres {
        let speed = self.motion.speed;
        let slowing = age.min(speed / deceleration);
        deceleration * slowing * slowing / 2.0 + speed * (age - slowing)
    }
}
