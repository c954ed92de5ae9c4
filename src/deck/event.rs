//! The events that the deck simulation reports.

use std::fmt;
use std::sync::Arc;

use crate::vessel::flight_deck::AgentState;

/// What happened to an agent.
#[derive(Debug, Clone, PartialEq)]
pub enum DeckEventKind {
    EnteredState(AgentState),
    /// The agent plans again, because the named agent blocks its route.
    ReplansAround(Arc<str>),
    /// The agent plans again, because it has made no progress.
    Stalled,
    /// The agent touched another agent, an obstacle or the deck edge. Only the baselines allow this.
    Touched,
}

/// Something that happened to the named agent in one tick.
#[derive(Debug, Clone, PartialEq)]
pub struct DeckEvent {
    pub agent: Arc<str>,
    pub kind: DeckEventKind,
}

/// How much a deck event matters to the operator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    /// Ordinary waiting and replanning. A busy deck has several such events each second.
    Routine,
    /// An agent has arrived or has left the deck.
    Milestone,
    /// An agent is stuck or has touched something.
    Alarm,
}

impl DeckEvent {
    pub fn importance(&self) -> Importance {
        match self.kind {
            DeckEventKind::EnteredState(AgentState::Stuck(_)) | DeckEventKind::Touched => Importance::Alarm,
            DeckEventKind::EnteredState(AgentState::Arrived | AgentState::Left) => Importance::Milestone,
            _ => Importance::Routine,
        }
    }
}

impl fmt::Display for DeckEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let agent = &self.agent;
        match &self.kind {
            DeckEventKind::EnteredState(state) => write!(f, "{agent} {state}"),
            DeckEventKind::ReplansAround(other) => write!(f, "{agent} plans again: {other} is in the way"),
            DeckEventKind::Stalled => write!(f, "{agent} plans again: it has stalled"),
            DeckEventKind::Touched => {
                write!(f, "{agent} has touched another agent, an obstacle or the deck edge")
            }
        }
    }
}
