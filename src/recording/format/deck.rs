//! The part of a state that is on deck.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Flaw;
use super::line::Line;
use super::table::{Columns, Row, Series, Table};
use crate::geometry::{Angle, Point, Pose};
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{AgentKind, AgentState, Footprint};
use crate::view;
use crate::view::{AgentView, DeckView};

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Deck {
    /// Their ids are their places in the mission.
    agents: Table<Agent>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    errands: Vec<Errand>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
struct Agent {
    name: Arc<str>,
    kind: AgentKind,
    has_nose: bool,
    state: AgentState,
}

/// An agent's route and then its goal: the new points, followed by the last few of those in the state before.
#[derive(Serialize, Deserialize, JsonSchema)]
struct Errand {
    agent: usize,
    new: Line,
    kept: usize,
}

const AGENTS: Columns<7> = [
    ("x_m", 1000.0),
    ("y_m", 1000.0),
    ("heading_deg", 1000.0),
    ("speed_mps", 1000.0),
    ("length_m", 1000.0),
    ("width_m", 1000.0),
    ("vigour", 10_000.0),
];

/// Writes the deck's states from one key state to the next, or reads them.
#[derive(Default)]
pub struct Decks {
    agents: Series<Agent, 7>,
    errands: Vec<view::AgentRoute>,
}

impl Decks {
    pub fn encode(&mut self, view: &DeckView) -> Deck {
        let errands = view.routes.iter().map(|errand| {
            let (way, before) = (way(errand), self.way_before(errand.agent));
            let kept = way.iter().rev().zip(before.iter().rev()).take_while(|(now, was)| now == was).count();
            Errand { agent: errand.agent, new: Line::of(&way[..way.len() - kept]), kept }
        });
        let errands = errands.collect();
        self.errands.clone_from(&view.routes);
        Deck { agents: self.agents.encode(&AGENTS, view.agents.iter().enumerate().map(row)), errands }
    }

    /// `bare` is the deck with nobody on it.
    pub fn decode(&mut self, deck: Deck, bare: &DeckView) -> Result<DeckView, Flaw> {
        let agents: Vec<_> = self.agents.decode(&AGENTS, deck.agents)?.into_iter().map(agent).collect();
        let errands = deck.errands.iter().map(|&Errand { agent, ref new, kept }| {
            let before = self.way_before(agent);
            let mut route = [&new.points(), &before[before.len().checked_sub(kept)?..]].concat();
            let goal = route.pop().filter(|_| agent < agents.len())?;
            Some(view::AgentRoute { agent, route, goal })
        });
        self.errands =
            errands.collect::<Option<_>>().ok_or("an errand does not follow from the one before")?;
        Ok(DeckView { agents, routes: self.errands.clone(), ..bare.clone() })
    }

    fn way_before(&self, agent: usize) -> Vec<Point> {
        self.errands.iter().find(|errand| errand.agent == agent).map(way).unwrap_or_default()
    }
}

fn way(errand: &view::AgentRoute) -> Vec<Point> {
    [&errand.route[..], &[errand.goal]].concat()
}

fn row((id, agent): (usize, &AgentView)) -> Row<Agent, 7> {
    let ([x, y], Footprint { length, width, has_nose }) =
        (flight_deck::coordinates(agent.pose.position), agent.shape);
    Row {
        id,
        label: Agent { name: agent.name.clone(), kind: agent.kind, has_nose, state: agent.state.clone() },
        values: [
            x,
            y,
            agent.pose.heading.degrees(),
            agent.speed,
            length,
            width,
            agent.vigour.unwrap_or_default(),
        ],
    }
}

fn agent(Row { label: Agent { name, kind, has_nose, state }, values, .. }: Row<Agent, 7>) -> AgentView {
    let [x, y, heading, speed, length, width, vigour] = values;
    AgentView {
        name,
        kind,
        shape: Footprint { length, width, has_nose },
        pose: Pose { position: flight_deck::point(x, y), heading: Angle::from_degrees(heading) },
        speed,
        state,
        vigour: (kind == AgentKind::Crew).then_some(vigour),
    }
}
