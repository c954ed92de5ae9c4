//! Estimates own ship's position and motion from live fixes. The heading is taken to be the course over the ground.

use std::collections::BTreeMap;

use crate::formats::tracks::{GeoFix, UtcTime};
use crate::geometry::{Angle, Frame, LatLon, Metres, MetresPerSecond, Point, Seconds};
use crate::vessel::{CourseAndSpeed, DynamicState, Kinematics, is_making_way};

/// A fix older than this counts as lost. Receivers give a fix every second or two.
const MAX_FIX_AGE: Seconds = 5.0;
/// Two fixes give own ship's course and speed once they are this far apart.
const BASELINE_DISTANCE: Metres = 8.0;
/// Two fixes this far apart in time give the course and speed even if they are close together.
const BASELINE_TIME: Seconds = 15.0;
/// A fix has jumped if it is further from the last fix than this margin plus the distance run at [`JUMP_SPEED`].
const JUMP_MARGIN: Metres = 100.0;
/// The speed used to detect a jump, unless 1.5 times the reported speed is greater.
const JUMP_SPEED: MetresPerSecond = 30.0;
/// A jump is accepted only when this many fixes in a row agree on the new position.
const MIN_FIXES_AFTER_JUMP: u32 = 3;
/// A jump is accepted only this long after the last good fix, so that the fix is reported as lost first.
const MIN_TIME_AFTER_JUMP: Seconds = MAX_FIX_AGE + 1.0;

/// Selects and checks own ship's fixes from all live sources.
#[derive(Default)]
pub struct LiveOwnShip {
    last: Option<AcceptedFix>,
    /// The time and position that each source last sent, by its index, including sources that are not in use.
    last_sent: BTreeMap<usize, (UtcTime, LatLon)>,
    /// The last position that passed the jump test. It is kept when the fix is lost.
    last_good: Option<TimedPosition>,
    jump: Option<SuspectedJump>,
    /// An earlier position, from which course and speed are calculated when the source gives none.
    baseline: Option<TimedPosition>,
}

/// Own ship's state, dead-reckoned from its last live fix.
pub struct OwnShipEstimate {
    pub state: DynamicState,
    /// False until a source has given the course and speed, or two fixes have shown them.
    pub is_motion_known: bool,
}

#[derive(Clone, Copy)]
struct AcceptedFix {
    source: usize,
    fix: GeoFix,
    motion: Kinematics,
    is_motion_known: bool,
}

#[derive(Clone, Copy)]
struct TimedPosition {
    time: Seconds,
    position: Point,
}

/// A position far from the last good one, which is not yet accepted.
#[derive(Clone, Copy)]
struct SuspectedJump {
    latest: TimedPosition,
    /// The number of fixes in a row that agree on it.
    fixes: u32,
}

impl LiveOwnShip {
    /// Takes a fix from `source`. One source is used until its fix is lost or too old, and the others are ignored.
    pub fn update(&mut self, source: usize, fix: &GeoFix, is_amendment: bool, now: Seconds, frame: &Frame) {
        // A multiplexer may keep repeating its last sentence after the receiver has failed.
        let is_repeated = self.last_sent.insert(source, (fix.time, fix.place)) == Some((fix.time, fix.place));
        let previous = self.recent_fix(now);
        let amended =
            previous.filter(|last| is_amendment && last.fix.time == fix.time && last.fix.place == fix.place);
        if previous.is_some_and(|last| last.source != source) || (is_repeated && amended.is_none()) {
            return;
        }
        let time = amended.map_or(now, |last| last.motion.time);
        let position = frame.project(fix.place);
        let here = TimedPosition { time, position };
        if !self.passes_jump_test(here, fix.speed.unwrap_or_default()) {
            return;
        }
        let direction = |degrees: Option<f64>| degrees.map(|degrees| frame.direction(position, degrees));
        let reported = fix.speed.and_then(|speed| {
            let course = direction(fix.true_course_deg).or((!is_making_way(speed)).then_some(Angle::ZERO))?;
            Some(CourseAndSpeed { course, speed })
        });
        // This is calculated for every fix, so that the baseline stays up to date.
        let made_good = self.made_good(here);
        let unchanged = previous
            .filter(|last| last.is_motion_known)
            .map(|last| CourseAndSpeed { course: last.motion.course, speed: last.motion.speed });
        let known = reported.or(made_good).or(unchanged);
        let CourseAndSpeed { course, speed } = known.unwrap_or_default();
        let course_at_rest =
            || direction(fix.true_heading_deg).or(previous.map(|last| last.motion.course)).unwrap_or(course);
        let motion = Kinematics {
            time,
            position,
            course: if is_making_way(speed) { course } else { course_at_rest() },
            speed,
            turn_rate: fix.turn_rate.unwrap_or_default(),
            crab_angle: Angle::ZERO,
        };
        self.last = Some(AcceptedFix { source, fix: *fix, motion, is_motion_known: known.is_some() });
    }

    /// Drops the fix if it came from `source`.
    pub fn lose_fix_from(&mut self, source: usize) {
        self.last.take_if(|last| last.source == source);
    }

    /// Drops the fix, whichever source it came from.
    pub fn lose_fix(&mut self) {
        self.last = None;
        self.baseline = None;
    }

    /// Own ship's state at `now`, or `None` if there is no recent fix.
    pub fn estimate(&self, now: Seconds) -> Option<OwnShipEstimate> {
        let last = self.recent_fix(now)?;
        let Kinematics { position, course, speed, turn_rate, .. } = last.motion.at(now);
        let mut state = DynamicState::steady(position, course, speed);
        state.body_velocity.yaw_rate = turn_rate.radians();
        Some(OwnShipEstimate { state, is_motion_known: last.is_motion_known })
    }

    fn recent_fix(&self, now: Seconds) -> Option<AcceptedFix> {
        self.last.filter(|last| now - last.motion.time <= MAX_FIX_AGE)
    }

    /// Whether `here` can be reached from the last good position, or confirms a jump that has lasted long enough.
    fn passes_jump_test(&mut self, here: TimedPosition, speed: MetresPerSecond) -> bool {
        let is_reachable = |from: TimedPosition| {
            from.position.distance(here.position)
                <= JUMP_MARGIN + JUMP_SPEED.max(1.5 * speed) * (here.time - from.time)
        };
        if let Some(last_good) = self.last_good
            && !is_reachable(last_good)
        {
            let fixes = 1 + self.jump.filter(|jump| is_reachable(jump.latest)).map_or(0, |jump| jump.fixes);
            self.jump = Some(SuspectedJump { latest: here, fixes });
            if fixes < MIN_FIXES_AFTER_JUMP || here.time - last_good.time < MIN_TIME_AFTER_JUMP {
                return false;
            }
            self.baseline = None;
        }
        self.last_good = Some(here);
        self.jump = None;
        true
    }

    /// The course and speed from the baseline position to `here`, once they are far enough apart. `here` then
    /// becomes the baseline.
    fn made_good(&mut self, here: TimedPosition) -> Option<CourseAndSpeed> {
        let from = *self.baseline.get_or_insert(here);
        let run = here.position - from.position;
        let elapsed = here.time - from.time;
        if elapsed < 1.0 || (run.length() < BASELINE_DISTANCE && elapsed < BASELINE_TIME) {
            return None;
        }
        self.baseline = Some(here);
        (elapsed <= 2.0 * BASELINE_TIME)
            .then(|| CourseAndSpeed { course: Angle::of(run), speed: run.length() / elapsed })
    }
}
