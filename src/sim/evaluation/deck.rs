//! Judges how the work on a deck went.

use crate::deck::simulation::Deck;
use crate::deck::view::AgentView;
use crate::geometry::Seconds;
use crate::vessel::flight_deck::AgentState;
use crate::view::{Ending, Outcome};

/// A reason names no more agents than this for one fault.
const MOST_NAMED: usize = 8;

/// `None` while agents are at work and there is time. A touch stops nothing, so that a baseline's metrics are whole.
pub fn verdict(deck: &Deck, now: Seconds, limit: Seconds) -> Option<Ending> {
    if !deck.is_settled() && now < limit {
        return None;
    }
    let touched = names(deck, |agent| agent.has_touched)
        .map(|names| Ending::new(Outcome::Collision, format!("collided on deck: {names}")));
    let stuck = names(deck, |agent| matches!(agent.state, AgentState::Stuck(_)))
        .map(|names| Ending::new(Outcome::NoRoute, format!("stuck on deck: {names}")));
    let late = names(deck, |agent| !agent.state.is_final()).map(|names| {
        Ending::new(Outcome::Timeout, format!("not arrived in {limit} s (duration_s): {names}"))
    });
    let faults = [touched, late, stuck].into_iter().flatten().reduce(Ending::and);
    Some(faults.unwrap_or_else(|| Ending::new(Outcome::Success, "every agent on deck has arrived")))
}

/// `None` if no agent is at fault.
fn names(deck: &Deck, is_at_fault: impl Fn(&AgentView) -> bool) -> Option<String> {
    let names: Vec<&str> = deck.agents().filter(is_at_fault).map(|agent| &**agent.name).collect();
    match names.len() {
        0 => None,
        1..=MOST_NAMED => Some(names.join(", ")),
        count => Some(format!("{} and {} more", names[..MOST_NAMED].join(", "), count - MOST_NAMED)),
    }
}
