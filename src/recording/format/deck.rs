//! The flight deck's part of a state message.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::DecodeError;
use super::line::PackedLine;
use super::table::{Column, DeltaTable, TableCodec, TableRow};
use crate::geometry::{Angle, Point, Pose};
use crate::vessel::flight_deck;
use crate::vessel::flight_deck::{AgentKind, AgentState, Footprint};
use crate::view::{AgentRoute, AgentView, DeckView};

/// The agents on the flight deck, and their routes.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct StoredDeckState {
    /// The deck agents. An agent's id is its index in the mission.
    agents: DeltaTable<AgentLabel>,
    #[serde(rename = "errands", default, skip_serializing_if = "Vec::is_empty")]
    routes: Vec<StoredRoute>,
}

/// The non-numeric data of a deck agent.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
struct AgentLabel {
    name: Arc<str>,
    kind: AgentKind,
    has_nose: bool,
    state: AgentState,
}

/// An agent's route followed by its goal, stored as a change from the previous state.
#[derive(Serialize, Deserialize, JsonSchema)]
struct StoredRoute {
    agent: usize,
    /// The new points at the start of the route.
    new: PackedLine,
    /// How many points from the end of the previous route, including its goal, follow the new points.
    kept: usize,
}

const AGENT_COLUMNS: [Column; 7] = [
    Column::new("x_m", 1000.0),
    Column::new("y_m", 1000.0),
    Column::new("heading_deg", 1000.0),
    Column::new("speed_mps", 1000.0),
    Column::new("length_m", 1000.0),
    Column::new("width_m", 1000.0),
    Column::new("vigour", 10_000.0),
];

/// Encodes or decodes the deck's states, from one key state up to the next.
#[derive(Default)]
pub struct DeckCodec {
    agents: TableCodec<AgentLabel, 7>,
    previous_routes: Vec<AgentRoute>,
}

impl DeckCodec {
    pub fn encode(&mut self, view: &DeckView) -> StoredDeckState {
        let routes = view.routes.iter().map(|route| self.encode_route(route)).collect();
        self.previous_routes.clone_from(&view.routes);
        let rows = view.agents.iter().enumerate().map(|(id, agent)| agent_to_row(id, agent));
        StoredDeckState { agents: self.agents.encode(&AGENT_COLUMNS, rows), routes }
    }

    /// `empty_deck` gives the layout and the host ship, which are stored in the scene.
    pub fn decode(
        &mut self,
        stored: StoredDeckState,
        empty_deck: &DeckView,
    ) -> Result<DeckView, DecodeError> {
        let rows = self.agents.decode(&AGENT_COLUMNS, stored.agents)?;
        let agents: Vec<_> = rows.into_iter().map(agent_from_row).collect();
        let routes = stored.routes.iter().map(|route| self.decode_route(route, agents.len()));
        self.previous_routes =
            routes.collect::<Option<_>>().ok_or("an agent's route does not fit the previous state")?;
        Ok(DeckView { agents, routes: self.previous_routes.clone(), ..empty_deck.clone() })
    }

    fn encode_route(&self, route: &AgentRoute) -> StoredRoute {
        let points = points_with_goal(route);
        let previous = self.previous_points(route.agent);
        let kept = points.iter().rev().zip(previous.iter().rev()).take_while(|(new, old)| new == old).count();
        StoredRoute { agent: route.agent, new: PackedLine::new(&points[..points.len() - kept]), kept }
    }

    /// Returns `None` if the route keeps more points than there were, has no goal, or names no agent.
    fn decode_route(&self, stored: &StoredRoute, agent_count: usize) -> Option<AgentRoute> {
        let previous = self.previous_points(stored.agent);
        let first_kept = previous.len().checked_sub(stored.kept)?;
        let mut route = [&stored.new.points(), &previous[first_kept..]].concat();
        let goal = route.pop()?;
        (stored.agent < agent_count).then_some(AgentRoute { agent: stored.agent, points: route, goal })
    }

    fn previous_points(&self, agent: usize) -> Vec<Point> {
        self.previous_routes
            .iter()
            .find(|route| route.agent == agent)
            .map(points_with_goal)
            .unwrap_or_default()
    }
}

fn points_with_goal(route: &AgentRoute) -> Vec<Point> {
    [&route.points[..], &[route.goal]].concat()
}

fn agent_to_row(id: usize, agent: &AgentView) -> TableRow<AgentLabel, 7> {
    let [x, y] = flight_deck::coordinates(agent.pose.position);
    let Footprint { length, width, has_nose } = agent.footprint;
    TableRow {
        id,
        label: AgentLabel {
            name: agent.name.clone(),
            kind: agent.kind,
            has_nose,
            state: agent.state.clone(),
        },
        values: [
            x,
            y,
            agent.pose.heading.degrees(),
            agent.speed,
            length,
            width,
            agent.speed_factor.unwrap_or_default(),
        ],
    }
}

fn agent_from_row(row: TableRow<AgentLabel, 7>) -> AgentView {
    let AgentLabel { name, kind, has_nose, state } = row.label;
    let [x, y, heading, speed, length, width, vigour] = row.values;
    AgentView {
        name,
        kind,
        footprint: Footprint { length, width, has_nose },
        pose: Pose { position: flight_deck::point(x, y), heading: Angle::from_degrees(heading) },
        speed,
        state,
        speed_factor: (kind == AgentKind::Crew).then_some(vigour),
    }
}
