//! Turns an agent's preferred velocity into its motion over one tick, within its limits and the safe-stop rule.

mod dynamic_window;
mod holonomic;
mod route_follower;

pub use dynamic_window::{DriveInput, apply_input};
pub use holonomic::{avoiding_velocity, holonomic_step, is_at_point, velocity_to_waypoint};
pub use route_follower::RouteFollower;

use super::bodies::Bodies;
use super::body::{AgentBody, StoppingArea};
use super::scenario::VehicleLimits;
use super::walls::Walls;
use crate::geometry::{MetresPerSecond, Pose};

/// A vehicle's top speed in reverse, as a fraction of its top speed forwards.
const REVERSE_SPEED_FACTOR: f64 = 0.5;

/// Applies the safe-stop rule to one agent's moves.
pub struct SafeStopCheck<'a> {
    pub agent: usize,
    pub bodies: &'a Bodies,
    /// The walls, or `None` under a baseline without the safe-stop rule. Every move is then allowed.
    pub walls: Option<&'a Walls>,
}

impl SafeStopCheck<'_> {
    fn body(&self) -> &AgentBody {
        &self.bodies[self.agent]
    }

    #[inline]
    fn allows(&self, stopping_area: &StoppingArea) -> bool {
        self.walls.is_none_or(|walls| self.bodies.allows(self.agent, stopping_area, walls))
    }

    /// The body of a vehicle that has braked to `pose`. Braking is always allowed, because the vehicle can keep
    /// its old stopping area.
    fn braked(
        &self,
        pose: Pose,
        speed: MetresPerSecond,
        curvature: f64,
        limits: &VehicleLimits,
    ) -> AgentBody {
        let current = self.body();
        let mut next = self.body().after_driving(pose, speed, curvature, limits);
        if speed != 0.0 && !self.allows(&next.stopping_area) {
            next.stopping_area = current.stopping_area;
        }
        next
    }
}

/// The speed after a tick of braking, with its sign.
fn speed_after_braking(speed: MetresPerSecond, limits: &VehicleLimits) -> MetresPerSecond {
    let left = speed.abs() - limits.speed_step();
    if left < 1e-9 { 0.0 } else { left.copysign(speed) }
}
