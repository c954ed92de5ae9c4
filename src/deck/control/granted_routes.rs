//! Granted routes, and right of way where two of them overlap.
//!
//! A route is granted only if it is clear of every other vehicle's stop position. It gets a hold point wherever it
//! overlaps an older route. The oldest route has no such hold point, so all routes finish. A vehicle may also go ahead
//! of vehicles with older routes, but only if it can reach clear deck without stopping, so their wait always ends.

use std::collections::VecDeque;
use std::ops::Range;

use super::corridor::{Corridor, SLICE_LENGTH};
use super::spatial_table::{Bounded, SpatialTable};
use crate::deck::route::DeckPath;
use crate::geometry::{Convex, Metres, Rect};

/// The length of the keep-clear zone: the part of a vehicle's route just ahead of it, which crew must stay out
/// of. It is six seconds of travel at the default top speed.
pub const KEEP_CLEAR_LENGTH: Metres = 12.0;
/// Slices of two routes conflict if they are nearer to each other than this.
const SEPARATION: Metres = 0.5;

/// A place where a vehicle must wait until another vehicle has passed.
#[derive(Debug, Clone)]
struct HoldPoint {
    /// The slice of the waiting vehicle's route that it may not enter.
    slice: usize,
    /// The vehicle that has right of way.
    other: usize,
    /// The serial number of the other vehicle's route. The hold point does not apply to its later routes.
    serial: u64,
    /// The conflicting slices of the other vehicle's route, which that vehicle must leave first.
    other_slices: Range<usize>,
    /// Whether this hold point comes from a reversal of the right of way. It cannot be reversed again.
    is_reversed: bool,
}

/// A route that a vehicle may drive, with its progress and its hold points.
#[derive(Debug)]
pub struct GrantedRoute {
    corridor: Corridor,
    serial: u64,
    travelled: Metres,
    /// The distance along the route before which no new hold point may be placed.
    committed: Metres,
    /// The hold points, in order along the route.
    hold_points: VecDeque<HoldPoint>,
}

impl GrantedRoute {
    pub fn path(&self) -> &DeckPath {
        &self.corridor.path
    }

    pub fn travelled(&self) -> Metres {
        self.travelled
    }

    /// The distance along the route of the next hold point, or of the end.
    pub fn cleared_to(&self) -> Metres {
        self.hold_points.front().map_or(self.path().length(), |hold| hold.slice as f64 * SLICE_LENGTH)
    }

    /// The vehicle that this vehicle is waiting for, if it has reached a hold point.
    pub fn held_by(&self) -> Option<usize> {
        self.hold_points.front().filter(|_| self.travelled >= self.cleared_to()).map(|hold| hold.other)
    }

    pub fn is_complete(&self) -> bool {
        self.travelled >= self.path().length()
    }

    /// The distance from `shape` to the vehicle's keep-clear zone, up to `limit`.
    pub(super) fn gap_to_keep_clear_zone(&self, shape: &Convex, limit: Metres) -> Metres {
        let end = self.cleared_to().min(self.travelled + KEEP_CLEAR_LENGTH);
        if end <= self.travelled {
            limit
        } else {
            self.corridor.gap(self.current_slice()..(end / SLICE_LENGTH).ceil() as usize, shape, limit)
        }
    }

    pub(super) fn corridor(&self) -> &Corridor {
        &self.corridor
    }

    /// The slices of a section that the vehicle has not passed yet.
    pub(super) fn remaining_slices(&self, section: usize) -> Range<usize> {
        let slices = self.corridor.slices_of(section);
        slices.start.max(self.current_slice())..slices.end
    }

    fn current_slice(&self) -> usize {
        (self.travelled / SLICE_LENGTH) as usize
    }
}

impl Bounded for GrantedRoute {
    fn bounding_boxes(&self) -> impl Iterator<Item = Rect> {
        self.corridor.bounding_boxes()
    }
}

/// The granted routes of all vehicles.
#[derive(Debug)]
pub struct GrantedRoutes {
    pub(super) table: SpatialTable<GrantedRoute>,
    /// The number of routes granted so far, which is the newest serial number.
    granted_count: u64,
}

impl GrantedRoutes {
    pub(super) fn new(agents: usize) -> Self {
        Self { table: SpatialTable::new(agents), granted_count: 0 }
    }

    pub fn get(&self, agent: usize) -> Option<&GrantedRoute> {
        self.table.get(agent)
    }

    /// Records that a vehicle has reached the distance `travelled`, and needs a further `stopping` in which to
    /// stop.
    pub fn advance(&mut self, agent: usize, travelled: Metres, stopping: Metres) {
        if let Some(route) = self.table.get_mut(agent) {
            route.travelled = travelled;
            route.committed = route.committed.max(travelled + stopping);
        }
    }

    /// Adds a route, with a hold point at each slice that conflicts with the rest of an older route.
    pub(super) fn grant(&mut self, agent: usize, corridor: Corridor) {
        let mut hold_points = VecDeque::new();
        for (slice, swept) in corridor.slices().iter().enumerate() {
            let mut here: Vec<HoldPoint> = Vec::new();
            for (other, older, section) in self.table.near(swept.hull.bounds().grown(swept.bulge), agent) {
                let clearance = SEPARATION + swept.bulge;
                let conflicts =
                    |&index: &usize| older.corridor.slices()[index].gap(&swept.hull, clearance) < clearance;
                let Some(first) = older.remaining_slices(section).find(conflicts) else { continue };
                let end = older.remaining_slices(section).rfind(conflicts).unwrap_or(first) + 1;
                match here.iter_mut().find(|hold| hold.other == other) {
                    Some(HoldPoint { other_slices, .. }) => {
                        *other_slices = other_slices.start.min(first)..other_slices.end.max(end)
                    }
                    None => here.push(HoldPoint {
                        slice,
                        other,
                        serial: older.serial,
                        other_slices: first..end,
                        is_reversed: false,
                    }),
                }
            }
            hold_points.extend(here);
        }
        self.granted_count += 1;
        self.table.set(
            agent,
            GrantedRoute {
                corridor,
                serial: self.granted_count,
                travelled: 0.0,
                committed: 0.0,
                hold_points,
            },
        );
    }

    /// Removes a vehicle's next hold points if the other vehicles have passed, or if it can go ahead of them.
    pub(super) fn update_holds(&mut self, agent: usize) {
        let Some(route) = self.get(agent) else { return };
        let expired = route.hold_points.iter().take_while(|hold| self.route_awaited(hold).is_none()).count();
        if let Some(route) = self.table.get_mut(agent) {
            route.hold_points.drain(..expired);
        }
        if let Some(count) = self.holds_to_reverse(agent) {
            self.reverse_holds(agent, count);
        }
    }

    /// The route that a hold point waits for. It is `None` once that vehicle has passed.
    fn route_awaited(&self, hold: &HoldPoint) -> Option<&GrantedRoute> {
        self.get(hold.other)
            .filter(|other| other.serial == hold.serial && other.current_slice() < hold.other_slices.end)
    }

    /// The number of hold points before the next clear stretch, if the vehicle is near them and would pass them
    /// all before the other vehicles arrive.
    fn holds_to_reverse(&self, agent: usize) -> Option<usize> {
        let route =
            self.get(agent).filter(|route| route.cleared_to() - route.travelled < KEEP_CLEAR_LENGTH / 2.0)?;
        let mut count = 0;
        let mut end = route.hold_points.front()?.slice;
        let mut nearest = f64::INFINITY;
        for hold in &route.hold_points {
            if hold.slice > end {
                break;
            }
            count += 1;
            let Some(other) = self.route_awaited(hold) else { continue };
            let conflict_start = hold.other_slices.start as f64 * SLICE_LENGTH;
            end = hold.slice + 1;
            nearest = nearest.min(conflict_start - other.travelled);
            if hold.is_reversed
                || conflict_start < other.committed
                || nearest < end as f64 * SLICE_LENGTH - route.travelled
            {
                return None;
            }
        }
        (end < route.corridor.slices().len()).then_some(count)
    }

    /// Reverses the right of way at a vehicle's first `count` hold points, so that the other vehicles wait
    /// instead.
    fn reverse_holds(&mut self, agent: usize, count: usize) {
        let Some(route) = self.table.get_mut(agent) else { return };
        let reversed: Vec<HoldPoint> = route.hold_points.drain(..count).collect();
        let serial = route.serial;
        route.committed = reversed
            .iter()
            .fold(route.committed, |far, hold| far.max((hold.slice + 1) as f64 * SLICE_LENGTH));
        for hold in reversed {
            if self.route_awaited(&hold).is_some()
                && let Some(other) = self.table.get_mut(hold.other)
            {
                let slice = hold.other_slices.start;
                let other_slices = hold.slice..hold.slice + 1;
                let place = other.hold_points.partition_point(|earlier| earlier.slice < slice);
                other.hold_points.insert(
                    place,
                    HoldPoint { slice, other: agent, serial, other_slices, is_reversed: true },
                );
            }
        }
    }
}
