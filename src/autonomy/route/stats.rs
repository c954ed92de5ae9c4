//! The time and the work that a plan took.

use std::time::Duration;

/// Time since some fixed moment. The planner reports what it reads, and decides nothing by it.
pub type Clock = fn() -> Duration;

/// One search for a route, and its simplification.
#[derive(Debug, Clone, Copy)]
pub struct Round {
    pub time: Duration,
    pub expansions: usize,
}

#[derive(Debug, Clone, Default)]
pub struct PlanStats {
    /// The first round's search and simplification; in a transit, every leg's.
    pub search: Duration,
    /// The later rounds.
    pub iterate: Duration,
    pub refine: Duration,
    pub rounds: Vec<Round>,
    pub grid_expansions: usize,
    pub hybrid_expansions: usize,
}

impl PlanStats {
    /// Takes in the rounds of one router.
    pub(super) fn add(&mut self, rounds: Vec<Round>) {
        self.search += rounds.first().map(|first| first.time).unwrap_or_default();
        self.rounds.extend(rounds);
    }

    pub fn total(&self) -> Duration {
        self.search + self.iterate + self.refine
    }
}
