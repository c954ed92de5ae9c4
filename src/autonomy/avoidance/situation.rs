//! The input of a local planner.

use super::{AvoidanceSettings, DetourGoal, Obstacle};
use crate::chart::Waters;
use crate::geometry::{Angle, MetresPerSecond, Point, Vector};
use crate::vessel::{ContactId, DynamicState, TimedState, VesselModel};

/// Everything that a local planner knows when it makes one decision.
pub struct Situation<'a> {
    /// Own ship's state over the ground, and the mission time.
    pub own: &'a TimedState,
    pub through_water: &'a DynamicState,
    /// The estimated current.
    pub current: Vector,
    /// The normal speed for a detour. It is set from own ship's speed when the detour begins.
    pub nominal_speed: MetresPerSecond,
    /// The rest of the planned path. It is empty if own ship is not following one.
    pub path: &'a [TimedState],
    /// Whether station keeping has just checked that path against the target.
    pub is_path_clear_of_target: bool,
    /// Whether own ship is keeping station on a real ship. She then avoids by slowing if she can, because a wide turn
    /// takes her out of the water that the target has found safe.
    pub is_escorting: bool,
    /// Whether own ship must keep to the lines between her waypoints.
    pub follows_legs: bool,
    pub goal: &'a DetourGoal,
    /// Whether own ship has reached her last waypoint, which is the paper's condition B1.
    pub arrived: bool,
    pub obstacles: &'a [Obstacle],
    pub vessel: &'a VesselModel,
    pub waters: &'a Waters,
    pub settings: &'a AvoidanceSettings,
}

impl Situation<'_> {
    pub(super) fn bearing_of(&self, point: Point) -> Angle {
        Angle::of(point - self.own.state.position)
    }

    pub(super) fn colregs_apply_to(&self, obstacle: &Obstacle) -> bool {
        self.settings.colregs
            && obstacle.is_moving()
            && !obstacle.is_avoided_by_plan
            && !(self.is_escorting && obstacle.id == ContactId::Target)
    }

    pub(super) fn is_in_sight(&self, obstacle: &Obstacle) -> bool {
        let own = self.own.state.position;
        obstacle.outline.nearest(obstacle.position, own).distance(own) <= self.settings.visibility
    }

    /// The bearing on which own ship would steer for her goal, which is the paper's θG.
    pub(super) fn goal_bearing(&self) -> Angle {
        self.bearing_of(self.goal.aim(self.own.state.pose(), self.own.time, self.vessel))
    }
}
