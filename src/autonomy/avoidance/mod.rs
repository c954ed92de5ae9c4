//! Local collision avoidance: a state machine that steers round circles by way of a buffer waypoint.
//!
//! The [`AvoidanceFsm`] is the paper's. What it is told, and where its buffer goes, comes from one of two advisers:
//! the paper's own in [`published`], or the default in [`pilot`], which sails each choice through own ship's model.

mod blocked;
mod encounters;
mod goal;
mod helm;
mod lookout;
mod machine;
mod pilot;
mod published;
mod reefs;
mod risk;
mod search;
mod settings;
mod track;
mod trial;
mod zones;

use std::sync::Arc;

pub use goal::{End, Goal, Mark};
pub use machine::{AvoidanceFsm, Transition};
pub use settings::AvoidanceSettings;
pub use zones::Obstacle;

use crate::chart::Waters;
use crate::geometry::{Angle, MetresPerSecond, Point};
use crate::vessel::{TimedState, VesselModel};

/// B4's threshold, for which the paper gives no value.
const HEADING_CHANGE: Angle = Angle::from_degrees(5.0);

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
    fn bearing_of(&self, point: Point) -> Angle {
        Angle::of(point - self.own.state.position)
    }

    fn rules_hold_with(&self, obstacle: &Obstacle) -> bool {
        self.settings.colregs && obstacle.is_under_way() && !obstacle.planned_round
    }

    /// The paper's θG.
    fn goal_bearing(&self) -> Angle {
        self.bearing_of(self.goal.aim(self.own.state.pose(), self.own.time, self.vessel))
    }
}

/// What own ship does in place of making for her goal.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Detour {
    pub buffer: Point,
    pub heading: Angle,
    pub speed: MetresPerSecond,
    /// No heading is safe, and this is only the least bad.
    pub is_last_resort: bool,
}

/// What an adviser makes of a situation in which the way is not clear.
struct Advice {
    blocker: Arc<str>,
    best: Detour,
    /// The paper's B3, B4 and B5.
    at_buffer: bool,
    best_differs: bool,
    best_is_nearer_goal: bool,
}
