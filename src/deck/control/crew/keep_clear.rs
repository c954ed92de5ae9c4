//! Moves crew out of the keep-clear zone ahead of a vehicle.

use super::cost_map::{CrewCostMap, CrewObstacles};
use super::{CHECK_INTERVAL, CrewGuidance, REFUGE_GAP};
use crate::deck::control::KEEP_CLEAR_LENGTH;
use crate::deck::control::reservations::StopPosition;
use crate::deck::motion::{is_at_point, velocity_to_waypoint};
use crate::deck::route::GridResolution;
use crate::geometry::{Convex, Metres, Point, Vector};
use crate::vessel::flight_deck::{AgentState, WaitReason};

impl CrewGuidance<'_, '_> {
    /// The vehicle whose keep-clear zone is nearest to a crew member at `position`, and the gap to that zone,
    /// if the gap is less than [`REFUGE_GAP`].
    pub(super) fn nearest_keep_clear_zone(&self, position: Point) -> Option<(usize, Metres)> {
        let centre = Convex::point(position);
        let mut nearest = None;
        let mut limit = self.body.radius + REFUGE_GAP;
        self.context.bodies.visit(centre.bounds().grown(limit), self.index, |other, _| {
            if let Some(gap) = self
                .reservations
                .granted_routes
                .get(other)
                .map(|granted| granted.gap_to_keep_clear_zone(&centre, limit))
                && gap < limit
            {
                nearest = Some((other, gap - self.body.radius));
                limit = gap;
            }
        });
        nearest
    }

    /// Plans a route to the nearest refuge clear of the vehicle's whole remaining route. If there is none, the
    /// crew member reserves a stop position so that the vehicle must plan round it.
    pub(super) fn evade(&mut self, vehicle: usize) {
        let index = self.index;
        let position = self.body.ray.pose.position;
        let now = self.context.now;
        if self.reservations.stop_positions.get(index).is_some() && now < self.state.next_check {
            return;
        }
        let cost_map = CrewCostMap {
            context: self.context,
            reservations: self.reservations,
            index,
            obstacles: CrewObstacles::StandingAndMoving,
            avoids_crew: true,
        };
        let radius = self.context.agents[index].spec.safe_radius;
        let clearance = self.body.radius + REFUGE_GAP;
        let mut grid_search = self.safe_astar.start_search(&cost_map, radius, GridResolution::Fine);
        let is_refuge = |point: Point| {
            let centre = Convex::point(point);
            let is_near = |other| {
                other == vehicle
                    || cost_map.context.bodies[other].ray.pose.position.distance(point)
                        < 2.0 * KEEP_CLEAR_LENGTH
            };
            cost_map.reservations.is_clear_of_granted_routes(&centre, clearance, index, is_near)
        };
        let route = grid_search.route_to_refuge(position, is_refuge).map(|route| grid_search.prune(&route));
        self.state.next_check = now + CHECK_INTERVAL;
        self.state.checked_position = Some(position);
        if let Some(route) = route {
            self.reservations.stop_positions.take(index);
            self.state.evading = Some(vehicle);
            self.agent().waypoints = route[1..].to_vec();
            let giving_way = AgentState::GivingWay(self.context.name(vehicle));
            self.agent().enter(giving_way);
        } else {
            self.reservations
                .stop_positions
                .set(index, StopPosition { footprint: self.body.footprint(), is_permanent: false });
            self.agent().waypoints.clear();
            self.wait(WaitReason::BlockedBy(self.context.name(vehicle)));
        }
    }

    /// The preferred velocity on the way to a refuge. The evasion ends on arrival, on a stall, or when the
    /// vehicle's route ends.
    pub(super) fn keep_evading(&mut self) -> Vector {
        let position = self.body.ray.pose.position;
        let is_there = self.agent().waypoints.last().is_none_or(|&refuge| is_at_point(position, refuge));
        let has_passed =
            self.state.evading.is_some_and(|vehicle| self.reservations.granted_routes.get(vehicle).is_none());
        if is_there || has_passed || (self.context.now >= self.state.next_check && self.check_for_stall()) {
            self.state.evading = None;
            self.state.next_check = self.context.now;
            self.state.checked_position = None;
            self.agent().waypoints.clear();
            return Vector::ZERO;
        }
        velocity_to_waypoint(self.agent(), position)
    }
}
