//! The course and speed to tell a helmsman or an autopilot, who cannot be given rudder and thrust.

use crate::autonomy::AutonomySettings;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds, Segment};
use crate::vessel::{DynamicState, TimedState};

/// How far ahead on the path she is aimed: slow steering needs a distant mark, and a near one cuts no corners.
const AIM_AHEAD: Seconds = 12.0;
const FURTHEST_AIM_IN_CLEARANCES: f64 = 1.5;

/// Directions are over the ground.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Advice {
    pub course: Angle,
    /// Zero is to stop.
    pub speed: MetresPerSecond,
    /// To the point that the course leads to.
    pub range: Metres,
    /// The direction of the line to keep to, and her distance from it, positive to starboard.
    pub line: Angle,
    pub off_track: Metres,
}

impl Advice {
    /// From wherever she is.
    pub(super) fn straight(course: Angle, speed: MetresPerSecond, autonomy: &AutonomySettings) -> Self {
        Self { course, speed, range: autonomy.avoidance.buffer, line: course, off_track: 0.0 }
    }

    /// Along `path`, which begins abreast of her. She is aimed at no point after one that `must_reach` accepts.
    pub(super) fn along(
        path: &[TimedState],
        own: &DynamicState,
        speed: MetresPerSecond,
        autonomy: &AutonomySettings,
        must_reach: impl Fn(Point) -> bool,
    ) -> Option<Self> {
        let [from, next, ..] = path else { return None };
        let abreast = Segment::new(from.state.position, next.state.position).nearest(own.position);
        let furthest = FURTHEST_AIM_IN_CLEARANCES * autonomy.waters.clearance();
        let reach = (AIM_AHEAD * own.speed()).max(autonomy.vessel.turn_radius).min(furthest);
        let mut ahead = path[1..].iter().map(|sample| sample.state.position);
        let beyond_the_end = || path[path.len() - 1].state.pose().advanced(reach / 2.0, 0.0).position;
        let aim = ahead
            .find(|&point| point.distance(abreast) >= reach || must_reach(point))
            .unwrap_or_else(beyond_the_end);
        let (to_aim, line) = (aim - own.position, Angle::of(aim - abreast));
        let off_track = (own.position - abreast).dot(line.starboard());
        Some(Self { course: Angle::of(to_aim), speed, range: to_aim.length(), line, off_track })
    }
}
