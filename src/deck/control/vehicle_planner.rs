//! Plans a vehicle's route round the other agents' reservations.

use super::corridor::Corridor;
use super::vehicle_cost_map::{AvoidLevel, PASSING_CLEARANCE, PlanningInputs, VehicleCostMap};
use crate::deck::route::{
    CLEARANCE, DeckPath, Destination, GridResolution, SafeAStar, SearchLimits, VehicleGeometry,
    find_path_aside, find_path_to_goal,
};
use crate::deck::scenario::{AgentGoal, VehicleLimits};
use crate::geometry::Convex;

/// Routes are planned with this multiple of the minimum turning radius, so that even a track sampled in chords
/// shows no tighter turn than the minimum.
const TURNING_RADIUS_FACTOR: f64 = 1.03;

/// One search for a route to a goal.
struct Attempt {
    level: AvoidLevel,
    limits: SearchLimits,
}

impl Attempt {
    const fn new(level: AvoidLevel, expansions: usize, finest: GridResolution) -> Self {
        Self { level, limits: SearchLimits { expansions, finest } }
    }
}

/// The searches, in the order in which they are tried. Each avoids less than the one before.
const ATTEMPTS: [Attempt; 5] = [
    Attempt::new(AvoidLevel::AllParkingSpots, 800, GridResolution::Coarse),
    Attempt::new(AvoidLevel::StopPositions, 3000, GridResolution::Fine),
    Attempt::new(AvoidLevel::MutualBlockerSpots, 6000, GridResolution::Fine),
    Attempt::new(AvoidLevel::ParkingOnSpots, 20_000, GridResolution::Fine),
    Attempt::new(AvoidLevel::FixedObstacles, 6000, GridResolution::Fine),
];
/// The expansions allowed for finding a place that is clear of every route and parking spot, or beside a wall.
const SHORT_ASIDE_BUDGET: usize = 1500;
/// The expansions allowed for finding a place that needs to be clear only of the blocked agents' requests.
const LONG_ASIDE_BUDGET: usize = 12_000;

/// When a vehicle will drive the route that takes it out of other agents' way.
#[derive(Debug, Clone, Copy)]
pub enum AsideTiming {
    /// The route is driven at once, so it must avoid every stop position.
    Now,
    /// Other agents have time to move off the route, but it must avoid the blocked agents' parking spots.
    Later,
}

/// Plans routes for one vehicle.
pub struct VehiclePlanner<'a> {
    pub inputs: PlanningInputs<'a>,
    pub limits: VehicleLimits,
}

impl VehiclePlanner<'_> {
    /// The route to `goal` that disturbs other agents least. `parks` says whether the vehicle will stay there.
    pub fn route_to_goal(
        &self,
        safe_astar: &mut SafeAStar,
        goal: AgentGoal,
        parks: bool,
        mutual_blockers: &[usize],
    ) -> Option<Corridor> {
        let PlanningInputs { reservations, agent, spec, start, .. } = self.inputs;
        if goal.is_met_by(start) {
            return Some(Corridor::new(DeckPath::new(start, []), spec.shape));
        }
        let path = ATTEMPTS.into_iter().find_map(|Attempt { level, limits }| {
            let may_stop = |footprint: &Convex| {
                !parks
                    || level == AvoidLevel::FixedObstacles
                    || reservations.is_clear_of_parking_spots(footprint, CLEARANCE, agent)
            };
            let cost_map = VehicleCostMap::new(&self.inputs, level, mutual_blockers, Some(goal.position));
            find_path_to_goal(
                safe_astar,
                &cost_map,
                self.vehicle(),
                start,
                &Destination { goal, may_stop },
                limits,
            )
        })?;
        Some(Corridor::new(path, spec.shape))
    }

    /// A route to a place that is out of the way of the `blocked` agents' requested routes.
    pub fn route_aside(
        &self,
        safe_astar: &mut SafeAStar,
        blocked: &[usize],
        timing: AsideTiming,
    ) -> Option<DeckPath> {
        let PlanningInputs { walls, reservations, agent, start, .. } = self.inputs;
        let cost_map = match timing {
            AsideTiming::Now => VehicleCostMap::new(&self.inputs, AvoidLevel::StopPositions, &[], None),
            AsideTiming::Later => {
                VehicleCostMap::new(&self.inputs, AvoidLevel::MutualBlockerSpots, blocked, None)
            }
        };
        let is_clear_of_all = |footprint: &Convex| {
            reservations.is_clear_of_requests(footprint, PASSING_CLEARANCE, agent, |_| true)
                && reservations.is_clear_of_granted_routes(footprint, PASSING_CLEARANCE, agent, |_| true)
                && reservations.is_clear_of_parking_spots(footprint, PASSING_CLEARANCE, agent)
        };
        let is_clear_of_blocked = |footprint: &Convex| {
            reservations.is_clear_of_requests(footprint, CLEARANCE, agent, |other| blocked.contains(&other))
        };
        // A requested route down the middle of a lane may leave no place clear of it. If this vehicle stops
        // beside the wall, the other agent may be able to plan a new route past it.
        let is_pulled_over = |footprint: &Convex| {
            let mut requests = reservations
                .requests
                .near(footprint.bounds(), agent)
                .filter(|(other, ..)| blocked.contains(other));
            walls.gap(footprint, PASSING_CLEARANCE) < PASSING_CLEARANCE
                && requests.all(|(_, corridor, section)| {
                    corridor.axis(section).gap(footprint, PASSING_CLEARANCE) >= PASSING_CLEARANCE
                })
        };
        let vehicle = self.vehicle();
        find_path_aside(safe_astar, &cost_map, vehicle, start, is_clear_of_all, SHORT_ASIDE_BUDGET)
            .or_else(|| {
                find_path_aside(safe_astar, &cost_map, vehicle, start, is_clear_of_blocked, LONG_ASIDE_BUDGET)
            })
            .or_else(|| {
                find_path_aside(safe_astar, &cost_map, vehicle, start, is_pulled_over, SHORT_ASIDE_BUDGET)
            })
    }

    fn vehicle(&self) -> VehicleGeometry {
        VehicleGeometry {
            shape: self.inputs.spec.shape,
            turning_radius: self.limits.turning_radius * TURNING_RADIUS_FACTOR,
        }
    }
}
