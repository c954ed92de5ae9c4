//! What a track file or a display may know of an agent.

use std::sync::Arc;

use super::agent::Agent;
use super::body::Body;
use super::fatigue::Fatigue;
use super::route::Path;
use super::scenario::{Gait, Goal};
use crate::geometry::{Metres, MetresPerSecond, Point, Pose};
use crate::vessel::flight_deck::{AgentKind, AgentState, Footprint};

/// A curve is given as points no further apart than this.
const CURVE_SPACING: Metres = 2.0;

#[derive(Debug, Clone, Copy)]
pub struct AgentView<'a> {
    pub name: &'a Arc<str>,
    pub kind: AgentKind,
    pub pose: Pose,
    pub shape: Footprint,
    /// Negative in reverse.
    pub speed: MetresPerSecond,
    pub state: &'a AgentState,
    /// With another agent, an obstacle or the deck edge, at any time so far.
    pub has_touched: bool,
    /// For crew.
    pub fatigue: Option<Fatigue>,
    /// Those that it has yet to reach.
    pub goals: &'a [Goal],
    waypoints: &'a [Point],
    /// With the distance travelled along it.
    path: Option<(&'a Path, Metres)>,
}

impl<'a> AgentView<'a> {
    pub(super) fn new(agent: &'a Agent, body: &'a Body, path: Option<(&'a Path, Metres)>) -> Self {
        Self {
            name: &agent.spec.name,
            kind: agent.spec.kind,
            pose: body.ray.pose,
            shape: agent.spec.shape,
            speed: body.speed,
            state: agent.state(),
            has_touched: agent.trail.has_touched,
            fatigue: match agent.spec.gait {
                Gait::Feet(fatigue) => Some(fatigue),
                Gait::Wheels(_) => None,
            },
            goals: agent.spec.goals.get(agent.goal..).unwrap_or_default(),
            waypoints: &agent.waypoints,
            path,
        }
    }

    /// The line that the agent is following, from where it is. Only that point if it has no route.
    pub fn route(&self) -> Vec<Point> {
        let legs = self.path.into_iter().flat_map(|(path, travelled)| path.between(travelled, path.length()));
        let driven = legs.flat_map(|leg| {
            let count = if leg.curvature == 0.0 { 1.0 } else { (leg.length() / CURVE_SPACING).ceil() };
            (1..=count as u32).map(move |piece| leg.pose_at(leg.length() * f64::from(piece) / count).position)
        });
        [self.pose.position].into_iter().chain(driven).chain(self.waypoints.iter().copied()).collect()
    }
}
