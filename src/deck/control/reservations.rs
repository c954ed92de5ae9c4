//! The areas of the deck that each agent occupies, has been granted, or has asked for.

use super::context::TickContext;
use super::corridor::Corridor;
use super::granted_routes::GrantedRoutes;
use super::parking;
use super::spatial_table::{Bounded, SpatialTable};
use crate::geometry::{Convex, Metres, Rect};

/// Where an agent is standing, or where its granted route ends.
#[derive(Debug, Clone, Copy)]
pub struct StopPosition {
    pub footprint: Convex,
    /// Whether the agent will never move from here.
    pub is_permanent: bool,
}

impl Bounded for StopPosition {
    fn bounding_boxes(&self) -> impl Iterator<Item = Rect> {
        self.footprint.bounding_boxes()
    }
}

/// Every agent's reservations. In the queries, `agent` is the agent that asks, and its own reservations are
/// ignored.
#[derive(Debug)]
pub struct Reservations {
    /// Where agents stand or will next stop. A crew member who can step aside has no entry.
    pub stop_positions: SpatialTable<StopPosition>,
    /// Where agents will park at their last goals.
    pub parking_spots: SpatialTable<Convex>,
    /// The routes that are requested but not granted. Each begins at its agent's stop position.
    pub requests: SpatialTable<Corridor>,
    pub granted_routes: GrantedRoutes,
    /// Whether the deck has any vehicles. If not, crew skip the checks for them.
    pub has_vehicles: bool,
}

impl Reservations {
    pub fn new(context: &TickContext) -> Self {
        let count = context.agents.len();
        let mut stop_positions = SpatialTable::new(count);
        for (index, agent) in context.agents.iter().enumerate() {
            stop_positions.set(
                index,
                StopPosition {
                    footprint: context.bodies[index].footprint(),
                    is_permanent: agent.state().is_final(),
                },
            );
        }
        Self {
            stop_positions,
            parking_spots: parking::predict_spots(context),
            requests: SpatialTable::new(count),
            granted_routes: GrantedRoutes::new(count),
            has_vehicles: context.agents.iter().any(|agent| agent.spec.vehicle_limits().is_some()),
        }
    }

    /// Removes an agent's reservations. If `footprint` is given, the agent stays there permanently.
    pub fn release(&mut self, agent: usize, footprint: Option<Convex>) {
        self.stop_positions.take(agent);
        self.parking_spots.take(agent);
        self.requests.take(agent);
        self.granted_routes.table.take(agent);
        if let Some(footprint) = footprint {
            self.stop_positions.set(agent, StopPosition { footprint, is_permanent: true });
        }
    }

    /// The agents whose stop positions block `corridor`, in order along it. An agent may be listed more than
    /// once.
    pub fn stop_positions_blocking<'a>(
        &'a self,
        corridor: &'a Corridor,
        agent: usize,
    ) -> impl Iterator<Item = (usize, &'a StopPosition)> {
        corridor.bounding_boxes().enumerate().flat_map(move |(section, area)| {
            let near = self.stop_positions.near(area, agent).map(|(other, stop, _)| (other, stop));
            near.filter(move |(_, stop)| corridor.is_blocked_by(&stop.footprint, section, 0.0))
        })
    }

    /// The agents whose requested routes `footprint` would block. An agent may be listed more than once.
    pub fn requests_blocked_by<'a>(
        &'a self,
        footprint: &'a Convex,
        agent: usize,
    ) -> impl Iterator<Item = usize> {
        let near = self.requests.near(footprint.bounds(), agent);
        near.filter(|(_, corridor, section)| corridor.is_blocked_by(footprint, *section, 0.0))
            .map(|(other, ..)| other)
    }

    /// A vehicle whose remaining granted route `footprint` would block, if there is one.
    pub fn granted_route_blocked_by(&self, footprint: &Convex, agent: usize) -> Option<usize> {
        let mut near = self.granted_routes.table.near(footprint.bounds(), agent);
        near.find(|(_, granted, section)| {
            granted.corridor().is_blocked_by(footprint, *section, granted.travelled())
        })
        .map(|(other, ..)| other)
    }

    /// Whether `shape` is at least `clearance` from the requested route of each agent that `includes` selects.
    /// The clearance must not exceed the length of a slice.
    pub fn is_clear_of_requests(
        &self,
        shape: &Convex,
        clearance: Metres,
        agent: usize,
        includes: impl Fn(usize) -> bool,
    ) -> bool {
        let mut near = self.requests.near(shape.bounds(), agent);
        near.all(|(other, corridor, section)| {
            !includes(other) || corridor.gap(corridor.slices_of(section), shape, clearance) >= clearance
        })
    }

    /// Whether `shape` is at least `clearance` from the remaining granted route of each agent that `includes`
    /// selects.
    pub fn is_clear_of_granted_routes(
        &self,
        shape: &Convex,
        clearance: Metres,
        agent: usize,
        includes: impl Fn(usize) -> bool,
    ) -> bool {
        let mut near = self.granted_routes.table.near(shape.bounds(), agent);
        near.all(|(other, granted, section)| {
            !includes(other)
                || granted.corridor().gap(granted.remaining_slices(section), shape, clearance) >= clearance
        })
    }

    pub fn is_clear_of_parking_spots(&self, shape: &Convex, clearance: Metres, agent: usize) -> bool {
        self.parking_spots_within(shape, clearance, agent).next().is_none()
    }

    /// The agents whose parking spots are less than `reach` from `shape`.
    pub fn parking_spots_within<'a>(
        &'a self,
        shape: &'a Convex,
        reach: Metres,
        agent: usize,
    ) -> impl Iterator<Item = usize> {
        let near = self.parking_spots.near(shape.bounds().grown(reach), agent);
        near.filter(move |(_, spot, _)| spot.gap(shape, reach) < reach).map(|(other, ..)| other)
    }
}
