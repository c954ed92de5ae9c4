//! What a local planner is told.

use super::{AvoidanceSettings, Goal, Obstacle};
use crate::chart::Waters;
use crate::geometry::{Angle, MetresPerSecond, Point};
use crate::vessel::{TimedState, VesselModel};

/// All that one decision rests on.
pub struct Situation<'a> {
    pub own: &'a TimedState,
    /// The speed that own ship was making when the detour began.
    pub pace: MetresPerSecond,
    /// What is left of the planned path, if she is on it.
    pub path: &'a [TimedState],
    pub goal: &'a Goal,
    /// The paper's B1.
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

    pub(super) fn rules_hold_with(&self, obstacle: &Obstacle) -> bool {
        self.settings.colregs && obstacle.is_under_way() && !obstacle.planned_round
    }

    /// The paper's θG.
    pub(super) fn goal_bearing(&self) -> Angle {
        self.bearing_of(self.goal.aim(self.own.state.pose(), self.own.time, self.vessel))
    }
}
