//! Own ship's live position and motion. Her heading is taken to be her course over the ground.

use std::collections::BTreeMap;

use crate::formats::tracks::{GeoFix, UtcTime};
use crate::geometry::{Angle, Frame, LatLon, Metres, MetresPerSecond, Point, Seconds};
use crate::vessel::{DynamicState, Kinematics};

/// Receivers give a fix every second or two.
const FIX_LASTS: Seconds = 5.0;
/// Below this a course over the ground is mostly noise.
const STEERAGE: MetresPerSecond = 0.3;
/// Two fixes show her motion once they are this far apart, or else that she is stopped after this long.
const BASELINE: (Metres, Seconds) = (8.0, 15.0);
/// A fix has jumped if it is further from the last than this, and than she could have run at this speed.
const REACH: (Metres, MetresPerSecond) = (100.0, 30.0);
/// A jump is believed when so many fixes agree, and so long after the last good one that the fix has been lost.
const JUMP_BELIEVED: (u32, Seconds) = (3, FIX_LASTS + 1.0);

#[derive(Default)]
pub struct LiveOwnShip {
    last: Option<OwnFix>,
    /// What each source last said, whether or not it is followed.
    said: BTreeMap<usize, (UtcTime, LatLon)>,
    /// The last position that was believed, which outlasts the fix.
    believed: Option<(Seconds, Point)>,
    /// Where she seems to have jumped to, and how many fixes in a row say so.
    jumped: Option<((Seconds, Point), u32)>,
    /// An earlier position, from which her motion is worked out when a source gives none.
    baseline: Option<(Seconds, Point)>,
}

#[derive(Clone, Copy)]
struct OwnFix {
    source: usize,
    given: GeoFix,
    fix: Kinematics,
    is_motion_known: bool,
}

impl LiveOwnShip {
    /// One source is followed until its fix is lost or old.
    pub fn take(&mut self, source: usize, given: &GeoFix, is_amendment: bool, now: Seconds, frame: &Frame) {
        // A multiplexer may go on repeating its last sentence after the receiver has died.
        let is_repeated =
            self.said.insert(source, (given.time, given.place)) == Some((given.time, given.place));
        let current = self.last.filter(|last| now - last.fix.time <= FIX_LASTS);
        let amended = current
            .filter(|last| is_amendment && (last.given.time, last.given.place) == (given.time, given.place));
        if current.is_some_and(|last| last.source != source) || (is_repeated && amended.is_none()) {
            return;
        }
        let (time, position) = (amended.map_or(now, |last| last.fix.time), frame.project(given.place));
        if !self.believes(time, position, given.speed.unwrap_or_default()) {
            return;
        }
        let direction = |degrees: Option<f64>| degrees.map(|degrees| frame.direction(position, degrees));
        let stated = given.speed.and_then(|speed| {
            Some((direction(given.true_course_deg).or((speed < STEERAGE).then_some(Angle::ZERO))?, speed))
        });
        let before = current.map(|last| (last.fix.course, last.fix.speed, last.is_motion_known));
        let motion = stated
            .or(self.made_good(time, position))
            .or(before.filter(|before| before.2).map(|(course, speed, _)| (course, speed)));
        let (course, speed) = motion.unwrap_or_default();
        let at_rest =
            || direction(given.true_heading_deg).or(before.map(|before| before.0)).unwrap_or(course);
        let fix = Kinematics {
            time,
            position,
            course: if speed < STEERAGE { at_rest() } else { course },
            speed,
            turn_rate: given.turn_rate.unwrap_or_default(),
        };
        self.last = Some(OwnFix { source, given: *given, fix, is_motion_known: motion.is_some() });
    }

    pub fn lose(&mut self, source: usize) {
        self.last.take_if(|last| last.source == source);
    }

    pub fn lose_all(&mut self) {
        (self.last, self.baseline) = (None, None);
    }

    /// By dead reckoning from a fix that is fresh, and whether her motion is known.
    pub fn at(&self, now: Seconds) -> Option<(DynamicState, bool)> {
        let last = self.last.as_ref().filter(|last| now - last.fix.time <= FIX_LASTS)?;
        let Kinematics { position, course, speed, turn_rate, .. } = last.fix.at(now);
        let mut state = DynamicState::steady(position, course, speed);
        state.motion.yaw_rate = turn_rate.radians();
        Some((state, last.is_motion_known))
    }

    fn believes(&mut self, time: Seconds, position: Point, speed: MetresPerSecond) -> bool {
        let follows = |(since, from): (Seconds, Point)| {
            from.distance(position) <= REACH.0 + REACH.1.max(1.5 * speed) * (time - since)
        };
        if let Some((since, _)) = self.believed.filter(|&believed| !follows(believed)) {
            let agreeing = 1 + self.jumped.filter(|&(to, _)| follows(to)).map_or(0, |(_, count)| count);
            self.jumped = Some(((time, position), agreeing));
            if agreeing < JUMP_BELIEVED.0 || time - since < JUMP_BELIEVED.1 {
                return false;
            }
            self.baseline = None;
        }
        (self.believed, self.jumped) = (Some((time, position)), None);
        true
    }

    fn made_good(&mut self, time: Seconds, position: Point) -> Option<(Angle, MetresPerSecond)> {
        let (since, from) = *self.baseline.get_or_insert((time, position));
        let (run, elapsed) = (position - from, time - since);
        if elapsed < 1.0 || (run.length() < BASELINE.0 && elapsed < BASELINE.1) {
            return None;
        }
        self.baseline = Some((time, position));
        (elapsed <= 2.0 * BASELINE.1).then(|| (Angle::of(run), run.length() / elapsed))
    }
}
