//! The cost map for a crew member's route: which other agents are obstacles.

use crate::deck::body::AvoidanceAbility;
use crate::deck::control::context::TickContext;
use crate::deck::control::reservations::Reservations;
use crate::deck::route::CostMap;
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres};
use crate::vessel::flight_deck::AgentKind;

/// Which agents a crew member's route must avoid.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CrewObstacles {
    /// Agents that will never move again.
    Parked,
    /// Agents that are standing still.
    Standing,
    /// Agents that are standing still, and the vehicles' parking spots.
    StandingAndParkingSpots,
    /// Agents that are standing still, and moving vehicles at their present positions.
    StandingAndMoving,
}

/// The obstacles for one search by one crew member.
pub struct CrewCostMap<'a, 'b> {
    pub context: &'a TickContext<'b>,
    pub reservations: &'a Reservations,
    /// The crew member's agent number.
    pub index: usize,
    pub obstacles: CrewObstacles,
    /// Whether other crew are obstacles. GAMMA normally steers round a single person, so this is set only after
    /// a stall or when leaving a keep-clear zone.
    pub avoids_crew: bool,
}

impl CrewCostMap<'_, '_> {
    /// The nearest agent that is an obstacle, and its gap from `shape`, if that is less than `limit`.
    pub fn nearest_agent(&self, shape: &Convex, mut limit: Metres) -> Option<(usize, Metres)> {
        if !self.avoids_crew && !self.reservations.has_vehicles {
            return None;
        }
        let mut nearest = None;
        self.context.bodies.visit(shape.bounds().grown(limit), self.index, |other, body| {
            let is_obstacle = match (self.obstacles, body.reaction) {
                _ if body.kind == AgentKind::Crew && !self.avoids_crew => false,
                (CrewObstacles::Parked, _) => self.context.agents[other].state().is_final(),
                (_, AvoidanceAbility::Steers) => false,
                (CrewObstacles::StandingAndMoving, _) | (_, AvoidanceAbility::Stands) => true,
                (_, AvoidanceAbility::Brakes) => body.speed == 0.0,
            };
            if is_obstacle
                && let gap = body.footprint().gap(shape, limit)
                && gap < limit
            {
                nearest = Some((other, gap));
                limit = gap;
            }
        });
        nearest
    }
}

impl CostMap for CrewCostMap<'_, '_> {
    fn walls(&self) -> &Walls {
        self.context.walls
    }

    fn gap(&self, shape: &Convex, limit: Metres) -> Metres {
        let to_wall = self.context.walls.gap(shape, limit);
        let mut gap = self.nearest_agent(shape, to_wall).map_or(to_wall, |(_, gap)| gap);
        if self.obstacles == CrewObstacles::StandingAndParkingSpots && self.reservations.has_vehicles {
            let here = &self.context.bodies[self.index].footprint();
            for (other, spot, _) in
                self.reservations.parking_spots.near(shape.bounds().grown(gap), self.index)
            {
                if self.context.bodies[other].kind != AgentKind::Crew && spot.separation(here).is_some() {
                    gap = spot.gap(shape, gap);
                }
            }
        }
        gap
    }
}
