//! What an agent is doing and why, and what the deck tells the operator.

use std::fmt;
use std::sync::Arc;

use crate::vessel::flight_deck::State;

#[derive(Debug, Clone, PartialEq)]
pub enum News {
    Became(State),
    /// Its route is blocked by the one named.
    ReplansRound(Arc<str>),
    Stalled,
    /// Only the baselines let this happen.
    Touched,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    pub agent: Arc<str>,
    pub news: News,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Importance {
    /// The give and take of traffic, of which a busy deck has several a second.
    Routine,
    Milestone,
    Alarm,
}

impl Event {
    pub fn importance(&self) -> Importance {
        match self.news {
            News::Became(State::Stuck(_)) | News::Touched => Importance::Alarm,
            News::Became(State::Arrived | State::Left) => Importance::Milestone,
            _ => Importance::Routine,
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let agent = &self.agent;
        match &self.news {
            News::Became(state) => write!(f, "{agent} {state}"),
            News::ReplansRound(other) => write!(f, "{agent} plans again: {other} is in the way"),
            News::Stalled => write!(f, "{agent} plans again: it has stalled"),
            News::Touched => write!(f, "{agent} has touched another agent, an obstacle or the deck edge"),
        }
    }
}
