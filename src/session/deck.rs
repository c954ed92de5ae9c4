//! The part of a running mission that is on deck.

use std::sync::Arc;
use std::time::Instant;

use super::alarms::AlarmCause;
use super::deck_orders;
use super::event_log::EventLog;
use super::timings::Timings;
use crate::deck::event::{DeckEvent, DeckEventKind, Importance};
use crate::deck::simulation::Deck;
use crate::deck::{Method, Scenario};
use crate::mission::FlightDeck;
use crate::tick::Tick;
use crate::vessel::flight_deck::{AgentKind, DeckHost, DeckLayout};
use crate::view::directive::DeckCommand;
use crate::view::{AgentRoute, AgentView, DeckView};

/// More routes than this could not be told apart on a screen, and would make a snapshot dear.
const MOST_ERRANDS: usize = 100;

pub struct DeckRunner {
    pub deck: Deck,
    pub method: Method,
    pub steps: Timings,
    scenario: Scenario,
    layout: Arc<DeckLayout>,
    host: Option<DeckHost>,
    /// Only an operator can free an agent that is stuck. Each keeps its number, so that a new one is not taken for
    /// another that has been acknowledged.
    troubles: Vec<(usize, DeckEvent)>,
    troubles_ever: usize,
}

impl DeckRunner {
    pub fn new(FlightDeck { on, scenario }: &FlightDeck) -> Self {
        Self {
            deck: Deck::new(scenario),
            method: scenario.method,
            steps: Timings::default(),
            layout: Arc::new(scenario.layout.clone()),
            scenario: scenario.clone(),
            host: *on,
            troubles: Vec::new(),
            troubles_ever: 0,
        }
    }

    /// All plan afresh, so those that were stuck are so no more.
    pub fn direct(&mut self, deed: &DeckCommand) -> Result<(), String> {
        deck_orders::give(deed, &mut self.deck, &self.scenario)?;
        self.troubles.retain(|(_, trouble)| trouble.kind == DeckEventKind::Touched);
        Ok(())
    }

    /// Moves the deck on to `tick`.
    pub fn advance(&mut self, tick: Tick, journal: &mut EventLog) {
        if self.deck.is_settled() {
            return;
        }
        let began = Instant::now();
        let events = self.deck.step();
        self.steps.push(began.elapsed());
        for event in events {
            match event.importance() {
                Importance::Routine => {}
                Importance::Milestone => journal.tell(tick, format!("deck: {event}")),
                Importance::Alarm => {
                    self.troubles.push((self.troubles_ever, event));
                    self.troubles_ever += 1;
                }
            }
        }
    }

    pub fn alarm_causes(&self) -> impl Iterator<Item = AlarmCause> {
        self.troubles.iter().cloned().map(|(number, event)| AlarmCause::Deck(number, event))
    }

    pub fn view(&self) -> DeckView {
        let agents = self.deck.agents().map(|agent| AgentView {
            name: agent.name.clone(),
            kind: agent.kind,
            shape: agent.shape,
            pose: agent.pose,
            speed: agent.speed,
            state: agent.state.clone(),
            vigour: agent.fatigue.map(|fatigue| fatigue.vigour()),
        });
        let bound = |kind| {
            let numbered = self.deck.agents().enumerate();
            numbered.filter(move |(_, agent)| agent.kind == kind && agent.state.is_bound_for_goal())
        };
        let errands = AgentKind::ALL.into_iter().flat_map(bound).filter_map(|(index, agent)| {
            Some(AgentRoute { agent: index, route: agent.route(), goal: agent.goals.first()?.position })
        });
        DeckView {
            layout: self.layout.clone(),
            host: self.host,
            agents: agents.collect(),
            routes: errands.take(MOST_ERRANDS).collect(),
        }
    }
}
