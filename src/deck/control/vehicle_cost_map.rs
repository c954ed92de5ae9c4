//! The cost map for a vehicle's route: which reservations are obstacles, and what it costs to cross the others.

use std::cell::RefCell;

use super::reservations::{Reservations, StopPosition};
use crate::deck::route::{CLEARANCE, CostMap, ExtraCost};
use crate::deck::scenario::AgentSpec;
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres, Point, Pose, Rect, Vector};

/// The extra cost of each metre at zero clearance. It falls to zero at the safe radius.
const NEAR_OBSTACLE_COST: f64 = 1.5;
/// The extra cost of each metre through an agent that would have to move.
const STOP_POSITION_COST: f64 = 6.0;
/// The extra cost of each metre through another agent's parking spot.
const PARKING_SPOT_COST: f64 = 2.0;
/// The extra cost of each metre directly against other traffic.
const ONCOMING_COST: f64 = 0.8;
/// The gap that a vehicle leaves to other routes when it moves aside. It is also added to each side of the
/// vehicle when extra costs are computed.
pub const PASSING_CLEARANCE: Metres = 0.9;
/// How far the obstacle cache extends beyond the area of a query, so that the next few queries can reuse it.
const CACHE_MARGIN: Metres = 6.0;

/// What a route must avoid. Each level includes the levels before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum AvoidLevel {
    /// Walls, and agents that will never move again.
    FixedObstacles,
    /// Parking on another agent's parking spot. The route may still cross one.
    ParkingOnSpots,
    /// The parking spots of the vehicle's mutual blockers: agents that wait for it while it waits for them.
    MutualBlockerSpots,
    /// The stop positions of all other agents.
    StopPositions,
    /// The parking spots of all other agents.
    AllParkingSpots,
}

/// The vehicle for which a route is planned, and its surroundings.
pub struct PlanningInputs<'a> {
    pub walls: &'a Walls,
    pub reservations: &'a Reservations,
    pub agent: usize,
    pub spec: &'a AgentSpec,
    pub start: Pose,
}

/// The obstacles and costs for one search by one vehicle.
pub struct VehicleCostMap<'a> {
    inputs: &'a PlanningInputs<'a>,
    level: AvoidLevel,
    mutual_blockers: &'a [usize],
    /// The agents whose stop positions cover the goal. No route could avoid them, so they are not obstacles.
    exempt_stops: Vec<usize>,
    /// The agents whose parking spots cover the start or the goal. These are not obstacles either.
    exempt_spots: Vec<usize>,
    cache: RefCell<ObstacleCache<'a>>,
}

/// The obstacles in one area. A search makes many queries in a row about the same place.
struct ObstacleCache<'a> {
    area: Rect,
    obstacles: Vec<&'a Convex>,
}

impl<'a> VehicleCostMap<'a> {
    /// A cost map for a route to `goal`. The goal is `None` when the vehicle is only moving aside.
    pub fn new(
        inputs: &'a PlanningInputs,
        level: AvoidLevel,
        mutual_blockers: &'a [usize],
        goal: Option<Point>,
    ) -> Self {
        let PlanningInputs { reservations, agent, spec, start, .. } = *inputs;
        let mut exempt_stops = Vec::new();
        let mut exempt_spots = Vec::new();
        exempt_spots.extend(reservations.parking_spots_within(&spec.shape.at(start), CLEARANCE, agent));
        if let Some(goal) = goal.map(Convex::point) {
            let reach = spec.shape.inner_radius() + CLEARANCE;
            exempt_spots.extend(reservations.parking_spots_within(&goal, reach, agent));
            let stop_positions = reservations.stop_positions.near(goal.bounds().grown(reach), agent);
            let covering = stop_positions.filter(|(_, stop, _)| stop.footprint.gap(&goal, reach) < reach);
            exempt_stops.extend(covering.map(|(other, ..)| other));
        }
        let cache = RefCell::new(ObstacleCache { area: Rect::around([]), obstacles: Vec::new() });
        Self { inputs, level, mutual_blockers, exempt_stops, exempt_spots, cache }
    }

    /// Replaces the contents of the cache with the obstacles in `area`.
    fn fill_cache(&self, area: Rect, cache: &mut ObstacleCache<'a>) {
        let PlanningInputs { walls, reservations, agent, .. } = *self.inputs;
        let obstacles = &mut cache.obstacles;
        obstacles.clear();
        walls.visit(area, |wall| obstacles.push(&wall.line));
        let stop_positions = reservations
            .stop_positions
            .near(area, agent)
            .filter(|&(other, stop, _)| self.avoids_stop(other, stop));
        obstacles.extend(stop_positions.map(|(_, stop, _)| &stop.footprint));
        if self.level == AvoidLevel::AllParkingSpots || !self.mutual_blockers.is_empty() {
            let parking_spots =
                reservations.parking_spots.near(area, agent).filter(|&(other, ..)| self.avoids_spot(other));
            obstacles.extend(parking_spots.map(|(_, spot, _)| spot));
        }
        cache.area = area;
    }

    fn avoids_stop(&self, other: usize, stop: &StopPosition) -> bool {
        stop.is_permanent || (self.level >= AvoidLevel::StopPositions && !self.exempt_stops.contains(&other))
    }

    fn avoids_spot(&self, other: usize) -> bool {
        (self.level == AvoidLevel::AllParkingSpots
            || (self.level >= AvoidLevel::MutualBlockerSpots && self.mutual_blockers.contains(&other)))
            && !self.exempt_spots.contains(&other)
    }
}

impl CostMap for VehicleCostMap<'_> {
    fn walls(&self) -> &Walls {
        self.inputs.walls
    }

    fn gap(&self, shape: &Convex, limit: Metres) -> Metres {
        let query_area = shape.bounds().grown(limit);
        let mut cache = self.cache.borrow_mut();
        if cache.area.union(query_area) != cache.area {
            self.fill_cache(query_area.grown(CACHE_MARGIN), &mut cache);
        }
        let mut smallest = limit;
        let mut nearest = 0;
        for (index, obstacle) in cache.obstacles.iter().enumerate() {
            let gap = obstacle.gap(shape, smallest);
            if gap < smallest {
                smallest = gap;
                nearest = index;
            }
        }
        // The nearest obstacle is probably nearest in the next query too. Testing it first rules out the others
        // quickly.
        if nearest > 0 {
            cache.obstacles.swap(0, nearest);
        }
        smallest
    }

    fn extra_cost(&self, point: Point, clearance: Metres) -> ExtraCost {
        let PlanningInputs { reservations, agent, spec, .. } = *self.inputs;
        let reach = spec.shape.width / 2.0 + PASSING_CLEARANCE;
        let centre = Convex::point(point);
        let area = Rect::at(point).grown(reach);
        let is_near = |other: &Convex| other.gap(&centre, reach) < reach;
        // When stop positions are obstacles, a route can cross only those in `exempt_stops`.
        let crosses_stop = (self.level < AvoidLevel::StopPositions || !self.exempt_stops.is_empty())
            && (reservations.stop_positions.near(area, agent))
                .any(|(other, stop, _)| !self.avoids_stop(other, stop) && is_near(&stop.footprint));
        let has_parked = |other| reservations.stop_positions.get(other).is_some_and(|stop| stop.is_permanent);
        let crosses_spot = || {
            self.level < AvoidLevel::AllParkingSpots
                && reservations
                    .parking_spots
                    .near(area, agent)
                    .any(|(other, spot, _)| is_near(spot) && !has_parked(other))
        };
        let granted_routes = reservations.granted_routes.table.near(area, agent);
        let ahead =
            granted_routes.filter(|(_, granted, section)| !granted.remaining_slices(*section).is_empty());
        let corridors = ahead.map(|(_, granted, section)| (granted.corridor(), section));
        let corridors = corridors
            .chain(reservations.requests.near(area, agent).map(|(_, corridor, section)| (corridor, section)));
        let axes = corridors.filter_map(|(corridor, section)| corridor.axis_near(section, point, reach));
        let traffic_flow: Vector = axes.map(|axis| axis.to - axis.from).sum();
        let crossing = if crosses_stop {
            STOP_POSITION_COST
        } else if crosses_spot() {
            PARKING_SPOT_COST
        } else {
            0.0
        };
        let any_direction = NEAR_OBSTACLE_COST * (1.0 - clearance / spec.safe_radius).max(0.0) + crossing;
        ExtraCost { any_direction, traffic_flow: traffic_flow.normalize_or_zero() * ONCOMING_COST }
    }
}
