//! The true motion of a vessel on a course, a route or a recorded track.
//!
//! The mission reader defines [`Movement`]. These methods are here because only the simulator may know the truth.

use crate::autonomy::tracking::CONTACT_LOST_AFTER;
use crate::geometry::{Angle, Seconds};
use crate::mission::Movement;
use crate::vessel::{Fix, Kinematics};

impl Movement {
    /// The vessel's true motion at `time`.
    pub(super) fn at(&self, time: Seconds) -> Kinematics {
        match self {
            Self::Course(motion) => motion.at(time),
            Self::Route { line, speed } => {
                let pose = line.pose_at(speed * time);
                Kinematics::straight(time, pose.position, pose.heading, *speed)
            }
            Self::Track(fixes) => along_track(fixes, time),
        }
    }

    /// Whether the vessel exists at `time`. One on a recorded track does not exist before the track, after
    /// it, or once a gap between two fixes has lasted [`CONTACT_LOST_AFTER`].
    pub(super) fn is_present_at(&self, time: Seconds) -> bool {
        let Self::Track(fixes) = self else { return true };
        let next = fixes.partition_point(|fix| fix.time <= time);
        fixes[..next].last().is_some_and(|last| {
            last.time == time || (next < fixes.len() && time - last.time < CONTACT_LOST_AFTER)
        })
    }

    /// Whether the vessel will hold its course and speed from `time` on.
    pub(super) fn is_steady_from(&self, time: Seconds) -> bool {
        match self {
            Self::Course(motion) => !motion.is_turning(),
            Self::Route { line, speed } => {
                *speed == 0.0 || line.distances().iter().rev().nth(1).is_none_or(|&turn| turn <= speed * time)
            }
            Self::Track(fixes) => fixes[fixes.len() - 1].time < time,
        }
    }
}

/// Interpolates position, course, speed and heading linearly between fixes. After the last fix it uses dead reckoning.
fn along_track(fixes: &[Fix], time: Seconds) -> Kinematics {
    let next = fixes.partition_point(|fix| fix.time <= time).clamp(1.min(fixes.len() - 1), fixes.len() - 1);
    let from = &fixes[next.saturating_sub(1)];
    let to = &fixes[next];
    let span = (to.time - from.time).max(1e-3);
    let made_good = (to.position - from.position) / span;
    let [from, to] = [from, to].map(|fix| {
        let course = fix.course.unwrap_or_else(|| Angle::of(made_good));
        Kinematics::straight(fix.time, fix.position, course, fix.speed.unwrap_or(made_good.length()))
            .with_heading(fix.heading)
    });
    if time >= to.time {
        return to.at(time);
    }
    let fraction = (time - from.time) / span;
    Kinematics::straight(
        time,
        from.position.lerp(to.position, fraction),
        from.course + from.course.turn_to(to.course) * fraction,
        from.speed + (to.speed - from.speed) * fraction,
    )
    .with_heading(Some(from.heading() + from.heading().turn_to(to.heading()) * fraction))
}
