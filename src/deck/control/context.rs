//! The state of the deck that traffic control works on.

use std::sync::Arc;

use crate::deck::agent::Agent;
use crate::deck::bodies::Bodies;
use crate::deck::walls::Walls;
use crate::geometry::Seconds;

/// The agents, their bodies and the walls, at the start of one tick.
pub struct TickContext<'a> {
    pub now: Seconds,
    pub agents: &'a mut [Agent],
    pub bodies: &'a Bodies,
    pub walls: &'a Walls,
}

impl TickContext<'_> {
    pub(super) fn name(&self, agent: usize) -> Arc<str> {
        self.agents[agent].spec.name.clone()
    }

    /// The search work allowed in one tick, in cell expansions. Further searches wait for later ticks.
    pub(super) fn search_budget(&self) -> usize {
        10_000 + self.agents.len()
    }
}
