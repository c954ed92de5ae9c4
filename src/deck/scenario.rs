//! What a deck is asked to do.

use std::sync::Arc;

use super::fatigue::Fatigue;
use super::method::Method;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::flight_deck::{AgentKind, DeckLayout, Footprint};

/// An agent has arrived this near its goal, and this near the goal's heading if it has one.
pub const ARRIVAL_DISTANCE: Metres = 1.0;
const ARRIVAL_ANGLE: Angle = Angle::from_degrees(5.0);

#[derive(Debug, Clone, PartialEq)]
pub struct Scenario {
    pub layout: DeckLayout,
    pub agents: Vec<AgentSpec>,
    pub method: Method,
    /// The side of a cell of Safe A*'s grid.
    pub cell: Metres,
}

impl Scenario {
    pub const PAPER_CELL: Metres = 3.0;
}

/// One agent's figures and orders.
#[derive(Debug, Clone, PartialEq)]
pub struct AgentSpec {
    pub name: Arc<str>,
    pub kind: AgentKind,
    pub shape: Footprint,
    /// How far Safe A* keeps the agent's centre from obstacles.
    pub safe_radius: Metres,
    pub top_speed: MetresPerSecond,
    pub gait: Gait,
    pub start: Pose,
    pub start_time: Seconds,
    /// With none, the agent stays where it starts.
    pub goals: Vec<Goal>,
    /// Whether it is taken off the deck after its last goal, as by a catapult or an elevator.
    pub leaves: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gait {
    Wheels(Wheels),
    /// Turns and stops at once, but tires.
    Feet(Fatigue),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wheels {
    pub turning_radius: Metres,
    /// In a second.
    pub turn_rate: Angle,
    /// In m/s², and braking likewise.
    pub acceleration: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Goal {
    pub position: Point,
    pub heading: Option<Angle>,
    pub dwell: Seconds,
}

impl Goal {
    pub fn at(position: Point) -> Self {
        Self { position, heading: None, dwell: 0.0 }
    }

    pub fn is_met_by(&self, pose: Pose) -> bool {
        pose.position.distance(self.position) < ARRIVAL_DISTANCE
            && self.heading.is_none_or(|heading| heading.apart(pose.heading) < ARRIVAL_ANGLE)
    }
}

impl AgentSpec {
    /// An agent with the usual figures for its kind, and no goals.
    pub fn new(name: &str, kind: AgentKind, start: Pose) -> Self {
        let wheels = |turning_radius| {
            Gait::Wheels(Wheels { turning_radius, turn_rate: Angle::from_radians(0.5), acceleration: 1.0 })
        };
        let (length, width, safe_radius, top_speed, gait) = match kind {
            AgentKind::Aircraft => (18.3, 9.3, 7.0, 2.0, wheels(6.0)),
            AgentKind::Tractor => (3.0, 1.8, 4.0, 2.0, wheels(3.35)),
            AgentKind::Crew => (0.35, 0.35, 0.25, 1.5, Gait::Feet(Fatigue::FRESH)),
        };
        Self {
            name: name.into(),
            kind,
            shape: Footprint { length, width, has_nose: kind == AgentKind::Aircraft },
            safe_radius,
            top_speed,
            gait,
            start,
            start_time: 0.0,
            goals: Vec::new(),
            leaves: false,
        }
    }

    pub fn wheels(&self) -> Option<Wheels> {
        match self.gait {
            Gait::Wheels(wheels) => Some(wheels),
            Gait::Feet(_) => None,
        }
    }

    /// Whether the agent stays for good at the goal with this index.
    pub fn parks_at(&self, goal: usize) -> bool {
        goal + 1 == self.goals.len() && !self.leaves
    }
}
