//! The input to a deck simulation: the layout, the agents and their goals.

use std::sync::Arc;

use super::fatigue::Fatigue;
use super::method::DeckMethod;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::flight_deck::{AgentKind, DeckLayout, Footprint};

/// An agent has reached a goal when it is within this distance of it.
pub const ARRIVAL_DISTANCE: Metres = 1.0;
/// If the goal has a heading, the agent must also be within this angle of it.
const ARRIVAL_ANGLE: Angle = Angle::from_degrees(5.0);

/// Everything that is needed to start a deck simulation.
#[derive(Debug, Clone, PartialEq)]
pub struct DeckScenario {
    pub layout: DeckLayout,
    pub agents: Vec<AgentSpec>,
    pub method: DeckMethod,
    /// The side of a cell of Safe A*'s grid.
    pub cell_size: Metres,
}

impl DeckScenario {
    /// The cell size that Sun and Li use.
    pub const PAPER_CELL_SIZE: Metres = 3.0;
}

/// One agent's size, limits, start and goals.
#[derive(Debug, Clone, PartialEq)]
pub struct AgentSpec {
    pub name: Arc<str>,
    pub kind: AgentKind,
    pub shape: Footprint,
    /// How far Safe A* keeps the agent's centre from obstacles.
    pub safe_radius: Metres,
    pub top_speed: MetresPerSecond,
    pub locomotion: Locomotion,
    pub start: Pose,
    pub start_time: Seconds,
    /// The goals, in order. An agent with no goals stays where it starts.
    pub goals: Vec<AgentGoal>,
    /// Whether the agent leaves the deck after its last goal, for example by catapult or elevator.
    pub leaves: bool,
}

/// How an agent moves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Locomotion {
    Wheeled(VehicleLimits),
    /// The agent turns and stops instantly, but slows down with fatigue.
    OnFoot(Fatigue),
}

/// The limits on how an aircraft or tractor can turn and change speed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct VehicleLimits {
    /// The minimum turning radius.
    pub turning_radius: Metres,
    /// The largest turn in one second.
    pub turn_rate: Angle,
    /// The largest acceleration or deceleration, in m/s².
    pub acceleration: f64,
}

/// A place that an agent must reach.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AgentGoal {
    pub position: Point,
    /// The heading to arrive on, if it matters.
    pub heading: Option<Angle>,
    /// How long the agent stays before it goes on.
    pub dwell: Seconds,
}

impl AgentGoal {
    pub fn at(position: Point) -> Self {
        Self { position, heading: None, dwell: 0.0 }
    }

    pub fn is_met_by(&self, pose: Pose) -> bool {
        pose.position.distance(self.position) < ARRIVAL_DISTANCE
            && self.heading.is_none_or(|heading| heading.abs_diff(pose.heading) < ARRIVAL_ANGLE)
    }
}

impl AgentSpec {
    /// An agent with no goals and the defaults for its kind. The safe radii, speeds, turn rate and braking are
    /// Sun and Li's. The vehicles have the sizes of an F/A-18E/F with folded wings and an A/S32A-31A tractor.
    pub fn new(name: &str, kind: AgentKind, start: Pose) -> Self {
        let wheeled = |turning_radius| {
            Locomotion::Wheeled(VehicleLimits {
                turning_radius,
                turn_rate: Angle::from_radians(0.5),
                acceleration: 1.0,
            })
        };
        let (length, width, safe_radius, top_speed, locomotion) = match kind {
            AgentKind::Aircraft => (18.3, 9.3, 7.0, 2.0, wheeled(6.0)),
            AgentKind::Tractor => (3.0, 1.8, 4.0, 2.0, wheeled(3.35)),
            AgentKind::Crew => (0.35, 0.35, 0.25, 1.5, Locomotion::OnFoot(Fatigue::DEFAULT)),
        };
        Self {
            name: name.into(),
            kind,
            shape: Footprint { length, width, has_nose: kind == AgentKind::Aircraft },
            safe_radius,
            top_speed,
            locomotion,
            start,
            start_time: 0.0,
            goals: Vec::new(),
            leaves: false,
        }
    }

    /// A vehicle's limits. They are `None` for crew.
    pub fn vehicle_limits(&self) -> Option<VehicleLimits> {
        match self.locomotion {
            Locomotion::Wheeled(limits) => Some(limits),
            Locomotion::OnFoot(_) => None,
        }
    }

    /// A vehicle's limits, if `method` models them.
    pub(super) fn limits_under(&self, method: DeckMethod) -> Option<VehicleLimits> {
        self.vehicle_limits().filter(|_| method.has_vehicle_limits())
    }

    /// Whether the agent stays permanently at the goal with this index.
    pub fn parks_at(&self, goal: usize) -> bool {
        goal + 1 == self.goals.len() && !self.leaves
    }
}
