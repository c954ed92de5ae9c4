//! The read-only state of an agent, for track files and displays.

use std::sync::Arc;

use super::agent::Agent;
use super::body::AgentBody;
use super::fatigue::Fatigue;
use super::route::DeckPath;
use super::scenario::{AgentGoal, Locomotion};
use crate::geometry::{Metres, MetresPerSecond, Point, Pose};
use crate::vessel::flight_deck::{AgentKind, AgentState, Footprint};

/// The largest spacing of the points that represent a curve in a displayed route.
const CURVE_SPACING: Metres = 2.0;

/// The state of one agent at the present tick, borrowed from the simulation.
#[derive(Debug, Clone, Copy)]
pub struct AgentSnapshot<'a> {
    pub name: &'a Arc<str>,
    pub kind: AgentKind,
    pub pose: Pose,
    pub shape: Footprint,
    /// The speed, which is negative in reverse.
    pub speed: MetresPerSecond,
    pub state: &'a AgentState,
    /// Whether the agent has ever touched another agent, an obstacle or the deck edge.
    pub has_touched: bool,
    /// A crew member's fatigue. It is `None` for a vehicle.
    pub fatigue: Option<Fatigue>,
    /// The goals that the agent has not reached yet.
    pub goals: &'a [AgentGoal],
    waypoints: &'a [Point],
    /// A vehicle's granted path, and the distance that it has travelled along it.
    path: Option<(&'a DeckPath, Metres)>,
}

impl<'a> AgentSnapshot<'a> {
    pub(super) fn new(agent: &'a Agent, body: &'a AgentBody, path: Option<(&'a DeckPath, Metres)>) -> Self {
        Self {
            name: &agent.spec.name,
            kind: agent.spec.kind,
            pose: body.ray.pose,
            shape: agent.spec.shape,
            speed: body.speed,
            state: agent.state(),
            has_touched: agent.track_metrics.has_touched,
            fatigue: match agent.spec.locomotion {
                Locomotion::OnFoot(fatigue) => Some(fatigue),
                Locomotion::Wheeled(_) => None,
            },
            goals: agent.spec.goals.get(agent.goal_index..).unwrap_or_default(),
            waypoints: &agent.waypoints,
            path,
        }
    }

    /// The agent's position, followed by the points of the rest of its route, if it has one.
    pub fn route(&self) -> Vec<Point> {
        let legs = self.path.into_iter().flat_map(|(path, travelled)| path.between(travelled, path.length()));
        let driven = legs.flat_map(|leg| {
            let count = if leg.curvature == 0.0 { 1.0 } else { (leg.length() / CURVE_SPACING).ceil() };
            (1..=count as u32).map(move |piece| leg.pose_at(leg.length() * f64::from(piece) / count).position)
        });
        [self.pose.position].into_iter().chain(driven).chain(self.waypoints.iter().copied()).collect()
    }
}
