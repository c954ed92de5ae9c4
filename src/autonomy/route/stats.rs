//! The time and the work that a plan took.

use std::time::Duration;

/// Returns the time since some fixed moment. The planner only reports these times, and no decision depends on them.
pub type PlanClock = fn() -> Duration;

/// The time and work of one grid search, with the simplification of its path.
#[derive(Debug, Clone, Copy)]
pub struct SearchRound {
    pub time: Duration,
    pub expansions: usize,
}

/// The time and work that one plan took, by stage.
#[derive(Debug, Clone, Default)]
pub struct PlanStats {
    /// The time of the first round. In a transit, the sum of the first rounds of all legs.
    pub search: Duration,
    /// The time of the later rounds, and of everything else outside `search` and `refine`.
    pub iterate: Duration,
    /// The time of Hybrid A* refinement.
    pub refine: Duration,
    pub rounds: Vec<SearchRound>,
    pub grid_expansions: usize,
    pub hybrid_expansions: usize,
}

impl PlanStats {
    /// Adds the rounds that one router has run.
    pub(super) fn add_rounds(&mut self, rounds: Vec<SearchRound>) {
        self.search += rounds.first().map(|first| first.time).unwrap_or_default();
        self.rounds.extend(rounds);
    }

    pub fn total(&self) -> Duration {
        self.search + self.iterate + self.refine
    }
}
