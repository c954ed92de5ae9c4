//! The part of a snapshot that shows the flight deck and its agents.

use std::sync::Arc;

use crate::geometry::{MetresPerSecond, Point, Pose};
use crate::vessel::flight_deck::{AgentKind, AgentState, DeckHost, DeckLayout, Footprint};

/// The state of the flight deck at one tick. Positions are in the deck's own frame.
#[derive(Debug, Clone)]
pub struct DeckView {
    pub layout: Arc<DeckLayout>,
    /// The ship that carries the deck, if any.
    pub host: Option<DeckHost>,
    /// All agents in the order of the mission file, including those that have left the deck.
    pub agents: Vec<AgentView>,
    /// The agents' routes, starting with the largest agents. On a crowded deck some are left out.
    pub routes: Vec<AgentRoute>,
}

/// The state of one aircraft, tractor or crew member. Cloning it allocates nothing, so thousands are cheap to
/// copy.
#[derive(Debug, Clone)]
pub struct AgentView {
    pub name: Arc<str>,
    pub kind: AgentKind,
    pub footprint: Footprint,
    pub pose: Pose,
    /// The speed along the heading, which is negative in reverse.
    pub speed: MetresPerSecond,
    pub state: AgentState,
    /// The fraction of top speed that remains after fatigue. Only crew have one.
    pub speed_factor: Option<f64>,
}

/// An agent's next goal, and its route to that goal.
#[derive(Debug, Clone)]
pub struct AgentRoute {
    /// The agent's index in [`DeckView::agents`].
    pub agent: usize,
    pub points: Vec<Point>,
    pub goal: Point,
}
