//! Plans a crew member's route to a goal.

use super::CrewGuidance;
use super::cost_map::{CrewCostMap, CrewObstacles};
use crate::deck::control::corridor::Corridor;
use crate::deck::route::{CostMap, DeckPath, GridResolution, arrival_poses};
use crate::geometry::{Convex, Metres, Point};
use crate::vessel::flight_deck::{AgentState, StuckReason, WaitReason};

/// The minimum gap round a crew member at the place where the route ends.
const STOP_CLEARANCE: Metres = 0.05;

/// One search for a route.
struct Attempt {
    /// The clearance to keep beyond the safe radius.
    extra: Metres,
    resolution: GridResolution,
}

/// The searches, in the order in which they are tried.
const ATTEMPTS: [Attempt; 3] = [
    Attempt { extra: 0.35, resolution: GridResolution::Coarse },
    Attempt { extra: 0.2, resolution: GridResolution::Medium },
    Attempt { extra: 0.0, resolution: GridResolution::Fine },
];

impl CrewGuidance<'_, '_> {
    /// Plans the route that disturbs other agents least. If another agent must move or delay parking for it, the route
    /// is also stored as a request, which tells that agent.
    pub(super) fn plan(&mut self, avoids_crew: bool) {
        let index = self.index;
        let pose = self.body.ray.pose;
        let shape = self.body.shape;
        self.reservations.requests.take(index);
        let found = [CrewObstacles::StandingAndParkingSpots, CrewObstacles::Standing, CrewObstacles::Parked]
            .into_iter()
            .find_map(|obstacles| Some((obstacles, self.route(obstacles, avoids_crew)?)));
        self.agent().waypoints.clear();
        let Some((obstacles, waypoints)) = found else {
            return self.agent().enter(AgentState::Stuck(StuckReason::NoRoute));
        };
        if obstacles != CrewObstacles::StandingAndParkingSpots {
            self.reservations.requests.set(index, Corridor::new(DeckPath::through(pose, &waypoints), shape));
        }
        let cost_map = self.cost_map(CrewObstacles::Standing, avoids_crew);
        let blocker = || {
            let mut legs = [pose.position].into_iter().chain(waypoints.iter().copied()).zip(&waypoints);
            legs.find_map(|(from, &to)| {
                cost_map.nearest_agent(&Convex::segment(from, to), shape.outer_radius())
            })
        };
        if let Some((other, _)) = (obstacles == CrewObstacles::Parked).then(blocker).flatten() {
            self.wait(WaitReason::BlockedBy(self.context.name(other)));
        } else {
            self.reservations.stop_positions.take(index);
            self.agent().waypoints = waypoints;
        }
    }

    /// The waypoints to the goal or, if the goal is occupied, to a free place that counts as arriving.
    fn route(&mut self, obstacles: CrewObstacles, avoids_crew: bool) -> Option<Vec<Point>> {
        let cost_map = CrewCostMap {
            context: self.context,
            reservations: self.reservations,
            index: self.index,
            obstacles,
            avoids_crew,
        };
        let start = self.body.ray.pose.position;
        let radius = self.context.agents[self.index].spec.safe_radius;
        let clearance = self.body.radius + STOP_CLEARANCE;
        let mut places = arrival_poses(self.goal, self.context.walls).next()?.map(|pose| pose.position);
        let goal = places.find(|&place| cost_map.gap(&Convex::point(place), clearance) >= clearance)?;
        ATTEMPTS.into_iter().find_map(|Attempt { extra, resolution }| {
            let mut grid_search = self.safe_astar.start_search(&cost_map, radius + extra, resolution);
            if grid_search.is_direct(start, goal) {
                return Some(vec![goal]);
            }
            grid_search.route(start, goal).map(|route| grid_search.prune(&route)[1..].to_vec())
        })
    }
}
