//! Where a vessel on a course, a route or a recorded track truly is.

use crate::autonomy::tracking::LOST_AFTER;
use crate::geometry::{Angle, Seconds};
use crate::mission::Movement;
use crate::vessel::{Fix, Kinematics};

impl Movement {
    pub(super) fn at(&self, time: Seconds) -> Kinematics {
        match self {
            Self::Course(fix) => fix.at(time),
            Self::Route { line, speed } => {
                let pose = line.pose_at(speed * time);
                Kinematics::straight(time, pose.position, pose.heading, *speed)
            }
            Self::Track(points) => along_track(points, time),
        }
    }

    /// False before her track, after it, and in a long silence between two of its reports.
    pub(super) fn is_present_at(&self, time: Seconds) -> bool {
        let Self::Track(points) = self else { return true };
        let next = points.partition_point(|point| point.time <= time);
        points[..next]
            .last()
            .is_some_and(|last| last.time == time || (next < points.len() && time - last.time < LOST_AFTER))
    }

    /// Whether she will hold her course and speed from `time` on.
    pub(super) fn is_steady_from(&self, time: Seconds) -> bool {
        match self {
            Self::Course(fix) => !fix.is_turning(),
            Self::Route { line, speed } => {
                *speed == 0.0 || line.distances().iter().rev().nth(1).is_none_or(|&turn| turn <= speed * time)
            }
            Self::Track(points) => points[points.len() - 1].time < time,
        }
    }
}

/// Straight from report to report, with course and speed changing evenly; by dead reckoning after the last.
fn along_track(points: &[Fix], time: Seconds) -> Kinematics {
    let next =
        points.partition_point(|point| point.time <= time).clamp(1.min(points.len() - 1), points.len() - 1);
    let (from, to) = (&points[next.saturating_sub(1)], &points[next]);
    let span = (to.time - from.time).max(1e-3);
    let made_good = (to.position - from.position) / span;
    let [from, to] = [from, to].map(|point| {
        let course = point.course.unwrap_or_else(|| Angle::of(made_good));
        Kinematics::straight(point.time, point.position, course, point.speed.unwrap_or(made_good.length()))
    });
    if time >= to.time {
        return to.at(time);
    }
    let share = (time - from.time) / span;
    Kinematics::straight(
        time,
        from.position.lerp(to.position, share),
        from.course + from.course.turn_to(to.course) * share,
        from.speed + (to.speed - from.speed) * share,
    )
}
