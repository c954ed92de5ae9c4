//! The part of a running mission that is on deck.

use std::sync::Arc;
use std::time::Instant;

use super::alarms::AlarmCause;
use super::deck_commands;
use super::event_log::EventLog;
use super::timings::Timings;
use crate::deck::event::{DeckEvent, DeckEventKind, Importance};
use crate::deck::simulation::DeckSimulation;
use crate::deck::{DeckMethod, DeckScenario};
use crate::mission::FlightDeck;
use crate::tick::Tick;
use crate::vessel::flight_deck::{AgentKind, DeckHost, DeckLayout};
use crate::view::directive::DeckCommand;
use crate::view::{AgentRoute, AgentView, DeckView};

/// The most routes in a view. More could not be told apart on a screen, and would slow each snapshot.
const MAX_ROUTES_SHOWN: usize = 100;

/// A running deck simulation, with its timings and its causes for alarms.
pub struct DeckRunner {
    pub deck: DeckSimulation,
    pub method: DeckMethod,
    pub step_times: Timings,
    scenario: DeckScenario,
    layout: Arc<DeckLayout>,
    host: Option<DeckHost>,
    /// The events in which an agent got stuck or touched something. Only an operator can free a stuck agent.
    incidents: Vec<Incident>,
    next_incident_number: usize,
}

/// An event on deck that raises an alarm.
struct Incident {
    /// A unique number, so that a new incident is not mistaken for one that has been acknowledged.
    number: usize,
    event: DeckEvent,
}

impl DeckRunner {
    pub fn new(FlightDeck { host, scenario }: &FlightDeck) -> Self {
        Self {
            deck: DeckSimulation::new(scenario),
            method: scenario.method,
            step_times: Timings::default(),
            layout: Arc::new(scenario.layout.clone()),
            scenario: scenario.clone(),
            host: *host,
            incidents: Vec::new(),
            next_incident_number: 0,
        }
    }

    /// Applies a command. Every agent then replans, so the alarms for stuck agents lose their cause.
    pub fn apply_command(&mut self, command: &DeckCommand) -> Result<(), String> {
        deck_commands::apply(command, &mut self.deck, &self.scenario)?;
        self.incidents.retain(|incident| incident.event.kind == DeckEventKind::Touched);
        Ok(())
    }

    /// Steps the deck once, to `tick`.
    pub fn advance(&mut self, tick: Tick, log: &mut EventLog) {
        if self.deck.is_settled() {
            return;
        }
        let began = Instant::now();
        let events = self.deck.step();
        self.step_times.push(began.elapsed());
        for event in events {
            match event.importance() {
                Importance::Routine => {}
                Importance::Milestone => log.info(tick, format!("deck: {event}")),
                Importance::Alarm => {
                    self.incidents.push(Incident { number: self.next_incident_number, event });
                    self.next_incident_number += 1;
                }
            }
        }
    }

    pub fn alarm_causes(&self) -> impl Iterator<Item = AlarmCause> {
        self.incidents.iter().map(|incident| AlarmCause::Deck(incident.number, incident.event.clone()))
    }

    pub fn view(&self) -> DeckView {
        let agents = self.deck.agents().map(|agent| AgentView {
            name: agent.name.clone(),
            kind: agent.kind,
            footprint: agent.shape,
            pose: agent.pose,
            speed: agent.speed,
            state: agent.state.clone(),
            speed_factor: agent.fatigue.map(|fatigue| fatigue.speed_factor()),
        });
        let heading_for_goal = |kind| {
            let numbered = self.deck.agents().enumerate();
            numbered.filter(move |(_, agent)| agent.kind == kind && agent.state.is_bound_for_goal())
        };
        let routes = AgentKind::ALL.into_iter().flat_map(heading_for_goal).filter_map(|(index, agent)| {
            Some(AgentRoute { agent: index, points: agent.route(), goal: agent.goals.first()?.position })
        });
        DeckView {
            layout: self.layout.clone(),
            host: self.host,
            agents: agents.collect(),
            routes: routes.take(MAX_ROUTES_SHOWN).collect(),
        }
    }
}
