//! Steering advice for a helmsman or an external autopilot, which take a course and speed instead of rudder and
//! thrust.

use crate::autonomy::AutonomySettings;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds, Segment};
use crate::vessel::{DynamicState, TimedState};

/// The aim point is where own ship will be on the path after this time, so that a slow helmsman can follow it.
const AIM_AHEAD_TIME: Seconds = 12.0;
/// The aim point is at most this many clearances ahead, because a distant one makes own ship cut corners.
const MAX_AIM_IN_CLEARANCES: f64 = 1.5;

/// The course and speed that own ship is advised to make. Directions are over the ground.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Advice {
    pub course: Angle,
    /// The advised speed. Zero means stop.
    pub speed: MetresPerSecond,
    /// The distance to the aim point.
    pub range: Metres,
    /// The direction of the line that own ship should follow.
    pub line: Angle,
    /// The cross-track error: own ship's distance from that line, positive to starboard.
    pub cross_track_error: Metres,
}

impl Advice {
    /// Advice to hold `course` from own ship's present position.
    pub(super) fn straight(course: Angle, speed: MetresPerSecond, settings: &AutonomySettings) -> Self {
        Self {
            course,
            speed,
            range: settings.avoidance.buffer_distance,
            line: course,
            cross_track_error: 0.0,
        }
    }

    /// Advice to follow `path`, which begins abeam of own ship. The aim point is never beyond a point for which
    /// `must_reach` is true.
    pub(super) fn along(
        path: &[TimedState],
        own: &DynamicState,
        speed: MetresPerSecond,
        settings: &AutonomySettings,
        must_reach: impl Fn(Point) -> bool,
    ) -> Option<Self> {
        let [from, next, ..] = path else { return None };
        let nearest = Segment::new(from.state.position, next.state.position).nearest(own.position);
        let max_distance = MAX_AIM_IN_CLEARANCES * settings.waters.clearance();
        let aim_distance = (AIM_AHEAD_TIME * own.speed()).max(settings.vessel.turn_radius).min(max_distance);
        let mut ahead = path[1..].iter().map(|sample| sample.state.position);
        let beyond_the_end = || path[path.len() - 1].state.pose().advanced(aim_distance / 2.0, 0.0).position;
        let aim = ahead
            .find(|&point| point.distance(nearest) >= aim_distance || must_reach(point))
            .unwrap_or_else(beyond_the_end);
        let to_aim = aim - own.position;
        let line = Angle::of(aim - nearest);
        let cross_track_error = (own.position - nearest).dot(line.starboard());
        Some(Self { course: Angle::of(to_aim), speed, range: to_aim.length(), line, cross_track_error })
    }
}
