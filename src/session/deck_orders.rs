//! An operator's orders to a deck.

use crate::deck::simulation::Deck;
use crate::deck::{AgentSpec, Goal, Scenario};
use crate::geometry::{Angle, Metres, Pose};
use crate::vessel::flight_deck::{AgentKind, AgentState, Footprint};
use crate::view::directive::DeckCommand;

/// A barrier is put no nearer than this to an agent.
const ROOM: Metres = 0.5;

/// `scenario` is the mission's. An order that is refused changes nothing.
pub fn give(deed: &DeckCommand, deck: &mut Deck, scenario: &Scenario) -> Result<(), String> {
    let mut agents = deck.standing();
    let is_present = Vec::from_iter(deck.agents().map(|agent| *agent.state != AgentState::Left));
    let find = |name: &str| {
        let index = deck
            .agents()
            .position(|agent| **agent.name == *name)
            .ok_or(format!("there is no agent {name}"))?;
        if is_present[index] { Ok(index) } else { Err(format!("{name} has left the deck")) }
    };
    let changed = match deed {
        DeckCommand::Send(name, _) | DeckCommand::Halt(name) => {
            let index = find(name)?;
            let goals = if let DeckCommand::Send(_, to) = deed { vec![Goal::at(*to)] } else { Vec::new() };
            agents[index] = AgentSpec { goals, start_time: 0.0, leaves: false, ..agents[index].clone() };
            index
        }
        DeckCommand::Block(position, side) => {
            let name = format!("barrier {}", agents.len() + 1 - scenario.agents.len());
            let barrier =
                AgentSpec::new(&name, AgentKind::Tractor, Pose { position: *position, heading: Angle::ZERO });
            agents.push(AgentSpec {
                shape: Footprint { length: *side, width: *side, has_nose: false },
                ..barrier
            });
            agents.len() - 1
        }
    };
    let alone = Scenario { agents: vec![agents[changed].clone()], ..scenario.clone() };
    let faults = match deed {
        DeckCommand::Send(..) => alone.unreachable_goals(),
        DeckCommand::Halt(_) => Vec::new(),
        DeckCommand::Block(..) => alone.faults(),
    };
    faults.first().map_or(Ok(()), |fault| Err(fault.to_string()))?;
    if let DeckCommand::Block(..) = deed {
        let footprint = |agent: &AgentSpec| agent.shape.at(agent.start);
        let barrier = footprint(&agents[changed]);
        let mut present =
            agents.iter().zip(is_present).filter_map(|(agent, is_present)| is_present.then_some(agent));
        if let Some(other) = present.find(|other| footprint(other).gap(&barrier, ROOM) < ROOM) {
            return Err(format!("{} is there", other.name));
        }
    }
    deck.reorder(&Scenario { agents, ..scenario.clone() });
    Ok(())
}
