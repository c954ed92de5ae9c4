//! Decides the result of the work on a deck.

use crate::deck::simulation::DeckSimulation;
use crate::deck::view::AgentSnapshot;
use crate::geometry::Seconds;
use crate::vessel::flight_deck::AgentState;
use crate::view::{Ending, Outcome};

/// The most agents that are named for one kind of failure.
const MAX_NAMED: usize = 8;

/// The deck's result. It is `None` until every agent has finished or the time limit has passed.
///
/// A collision does not end the run early, so that the metrics of a baseline method cover the whole run.
pub fn evaluate_deck(deck: &DeckSimulation, now: Seconds, time_limit: Seconds) -> Option<Ending> {
    if !deck.is_settled() && now < time_limit {
        return None;
    }
    let touched = failed_agents(deck, |agent| agent.has_touched)
        .map(|names| Ending::new(Outcome::Collision, format!("collided on deck: {names}")));
    let stuck = failed_agents(deck, |agent| matches!(agent.state, AgentState::Stuck(_)))
        .map(|names| Ending::new(Outcome::NoRoute, format!("stuck on deck: {names}")));
    let late = failed_agents(deck, |agent| !agent.state.is_final()).map(|names| {
        Ending::new(Outcome::Timeout, format!("not arrived in {time_limit} s (duration_s): {names}"))
    });
    let failures = [touched, late, stuck].into_iter().flatten().reduce(Ending::combine);
    Some(failures.unwrap_or_else(|| Ending::new(Outcome::Success, "every agent on deck has arrived")))
}

/// Lists the names of the agents that have failed. Returns `None` if none has.
fn failed_agents(deck: &DeckSimulation, has_failed: impl Fn(&AgentSnapshot) -> bool) -> Option<String> {
    let names: Vec<&str> = deck.agents().filter(has_failed).map(|agent| &**agent.name).collect();
    match names.len() {
        0 => None,
        1..=MAX_NAMED => Some(names.join(", ")),
        count => Some(format!("{} and {} more", names[..MAX_NAMED].join(", "), count - MAX_NAMED)),
    }
}
