//! From what an agent would like to do, to its body one tick later.

mod booked;
mod free;
mod walk;

pub use booked::Run;
pub use free::{Helm, roll};
pub use walk::{avoiding_velocity, has_come_to, stride, velocity_along};

use super::body::{Body, Claim};
use super::crowd::Crowd;
use super::scenario::Wheels;
use super::walls::Walls;
use crate::geometry::{MetresPerSecond, Pose};

/// In reverse a vehicle makes this share of its top speed.
const REVERSE_SHARE: f64 = 0.5;

/// Judges one agent's moves. The baselines that have no safe stop are given no walls, and may do anything.
pub struct Guard<'a> {
    pub agent: usize,
    pub crowd: &'a Crowd,
    pub walls: Option<&'a Walls>,
}

impl Guard<'_> {
    fn body(&self) -> &Body {
        &self.crowd[self.agent]
    }

    #[inline]
    fn admits(&self, claim: &Claim) -> bool {
        self.walls.is_none_or(|walls| self.crowd.admits(self.agent, claim, walls))
    }

    /// A vehicle that has braked to `pose`. That is always allowed, since it may keep its old claim.
    fn braked(&self, pose: Pose, speed: MetresPerSecond, curvature: f64, wheels: &Wheels) -> Body {
        let (now, mut next) = (self.body(), self.body().rolled(pose, speed, curvature, wheels));
        if speed != 0.0 && !self.admits(&next.claim) {
            next.claim = now.claim;
        }
        next
    }
}

/// The speed after a tick of braking, with its sign.
fn slowed(speed: MetresPerSecond, wheels: &Wheels) -> MetresPerSecond {
    let left = speed.abs() - wheels.speed_step();
    if left < 1e-9 { 0.0 } else { left.copysign(speed) }
}
