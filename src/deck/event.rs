//! What an agent is doing and why, and what the deck tells the operator.

use std::fmt;
use std::sync::Arc;

use crate::vessel::flight_deck::AgentState;

#[derive(Debug, Clone, PartialEq)]
pub enum DeckEventKind {
    Became(AgentState),
    /// Its route is blocked by the one named.
    ReplansRound(Arc<str>),
    Stalled,
    /// Only the baselines let this happen.
    Touched,
}

#[derive(Debug, Clone, PartialEq)]
pub struct DeckEvent {
    pub agent: Arc<str>,
    pub kind: DeckEventKind,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    /// The give and take of traffic, of which a busy deck has several a second.
    Routine,
    Milestone,
    Alarm,
}

impl DeckEvent {
    pub fn importance(&self) -> Importance {
        match self.kind {
            DeckEventKind::Became(AgentState::Stuck(_)) | DeckEventKind::Touched => Importance::Alarm,
            DeckEventKind::Became(AgentState::Arrived | AgentState::Left) => Importance::Milestone,
            _ => Importance::Routine,
        }
    }
}

impl fmt::Display for DeckEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let agent = &self.agent;
        match &self.kind {
            DeckEventKind::Became(state) => write!(f, "{agent} {state}"),
            DeckEventKind::ReplansRound(other) => write!(f, "{agent} plans again: {other} is in the way"),
            DeckEventKind::Stalled => write!(f, "{agent} plans again: it has stalled"),
            DeckEventKind::Touched => {
                write!(f, "{agent} has touched another agent, an obstacle or the deck edge")
            }
        }
    }
}
