//! Applies an operator's command or a scheduled event to a deck.

use crate::deck::simulation::DeckSimulation;
use crate::deck::{AgentGoal, AgentSpec, DeckScenario};
use crate::geometry::{Angle, Metres, Pose};
use crate::vessel::flight_deck::{AgentKind, AgentState, Footprint};
use crate::view::directive::DeckCommand;

/// The minimum gap between a new barrier and any agent.
const MIN_BARRIER_GAP: Metres = 0.5;

/// Applies `command` to `deck`, which was made from `scenario`. A refused command changes nothing.
pub fn apply(
    command: &DeckCommand,
    deck: &mut DeckSimulation,
    scenario: &DeckScenario,
) -> Result<(), String> {
    let mut agents = deck.current_specs();
    let is_present = Vec::from_iter(deck.agents().map(|agent| *agent.state != AgentState::Left));
    let find = |name: &str| {
        let index = deck
            .agents()
            .position(|agent| **agent.name == *name)
            .ok_or(format!("there is no agent {name}"))?;
        if is_present[index] { Ok(index) } else { Err(format!("{name} has left the deck")) }
    };
    let changed = match command {
        DeckCommand::Send(name, _) | DeckCommand::Halt(name) => {
            let index = find(name)?;
            let goals =
                if let DeckCommand::Send(_, to) = command { vec![AgentGoal::at(*to)] } else { Vec::new() };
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
    // The changed agent is checked against the layout, on a deck without the other agents.
    let alone = DeckScenario { agents: vec![agents[changed].clone()], ..scenario.clone() };
    let faults = match command {
        DeckCommand::Send(..) => alone.unreachable_goals(),
        DeckCommand::Halt(_) => Vec::new(),
        DeckCommand::Block(..) => alone.invalid_starts(),
    };
    if let Some(fault) = faults.first() {
        return Err(fault.to_string());
    }
    if let DeckCommand::Block(..) = command {
        let footprint = |agent: &AgentSpec| agent.shape.at(agent.start);
        let barrier = footprint(&agents[changed]);
        let mut present =
            agents.iter().zip(is_present).filter_map(|(agent, is_present)| is_present.then_some(agent));
        if let Some(other) =
            present.find(|other| footprint(other).gap(&barrier, MIN_BARRIER_GAP) < MIN_BARRIER_GAP)
        {
            return Err(format!("{} is there", other.name));
        }
    }
    deck.restart_with(&DeckScenario { agents, ..scenario.clone() });
    Ok(())
}
