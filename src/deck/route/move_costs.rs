//! The clearance and cost of a vehicle's moves in Hybrid A*. Costs are in metres.

use super::cost_map::CostMap;
use super::path::{PathLeg, min_clearance};
use super::safe_astar::SafeAStarSearch;
use crate::geometry::{Angle, Convex, Metres, Pose};
use crate::vessel::flight_deck::Footprint;

/// The minimum gap between a vehicle's footprint and any obstacle, anywhere on its route.
pub const CLEARANCE: Metres = 0.2;
/// A route costs more where its clearance is less than this.
pub const PREFERRED_CLEARANCE: Metres = 1.2;
/// The extra cost of each metre driven with no clearance. It falls to zero at [`PREFERRED_CLEARANCE`].
const LOW_CLEARANCE_COST: f64 = 1.0;
/// The extra cost of each metre driven in reverse.
const REVERSE_COST: f64 = 1.0;
/// The extra cost of each metre driven at full steering lock.
const TURN_COST: f64 = 0.15;
/// The cost of a gear change: the distance that could be driven in the time that it takes.
const GEAR_CHANGE_COST: Metres = 6.0;
/// The change of heading in one full-length move at full steering lock.
pub const STEP_TURN: Angle = Angle::from_degrees(24.0);
/// The spacing at which the cost map is sampled along a leg.
const COST_SAMPLE_SPACING: Metres = 3.0;

/// The footprint and turning radius for which a path is planned.
#[derive(Debug, Clone, Copy)]
pub struct VehicleGeometry {
    pub shape: Footprint,
    pub turning_radius: Metres,
}

impl VehicleGeometry {
    /// The length of one full move.
    pub(super) fn step(&self) -> Metres {
        self.turning_radius * STEP_TURN.radians()
    }

    /// The smallest clearance along `leg`, up to [`PREFERRED_CLEARANCE`]. It is `None` if the leg is blocked.
    pub(super) fn clearance(&self, leg: &PathLeg, gap: impl Fn(&Convex, Metres) -> Metres) -> Option<Metres> {
        min_clearance(leg, &self.shape, CLEARANCE, PREFERRED_CLEARANCE, gap)
    }
}

/// Computes the costs of one vehicle's moves, using the cost map of a Safe A* search.
pub struct MoveCosts<'a, T> {
    pub vehicle: VehicleGeometry,
    pub grid_search: SafeAStarSearch<'a, T>,
}

impl<T: CostMap> MoveCosts<'_, T> {
    /// The cost of driving `legs` after the leg `before`. It is `None` if they are blocked or cost `max_cost`
    /// or more.
    pub fn cost_of(&mut self, before: Option<PathLeg>, legs: &[PathLeg], max_cost: Metres) -> Option<Metres> {
        let mut cost = 0.0;
        let mut last = before;
        for leg in legs {
            cost += self.driving_cost(leg) + gear_change_cost(last, Some(*leg));
            last = Some(*leg);
        }
        let cost_map = self.grid_search.cost_map();
        for leg in legs {
            if cost >= max_cost {
                return None;
            }
            let clearance = self.vehicle.clearance(leg, |shape, limit| cost_map.gap(shape, limit))?;
            cost += low_clearance_cost(leg, clearance) + self.map_cost(leg);
        }
        (cost < max_cost).then_some(cost)
    }

    /// The leg's length, plus the costs of reversing and steering.
    pub fn driving_cost(&self, leg: &PathLeg) -> Metres {
        let reverse = if leg.distance < 0.0 { REVERSE_COST } else { 0.0 };
        leg.length() * (1.0 + reverse + TURN_COST * leg.curvature.abs() * self.vehicle.turning_radius)
    }

    /// The cost map's extra cost along the leg.
    pub fn map_cost(&mut self, leg: &PathLeg) -> Metres {
        let count = (leg.length() / COST_SAMPLE_SPACING).ceil();
        let costs = (0..count as u32).map(|index| {
            let pose = leg.pose_at(leg.length() * (f64::from(index) + 0.5) / count);
            self.grid_search.cost_at(pose.position, pose.heading.unit() * leg.gear(), leg.length() / count)
        });
        costs.sum::<Metres>() - leg.length()
    }

    /// The turn that would align the vehicle with the nearest wall, if one move can make it. The fixed moves
    /// alone would not line a vehicle up with a narrow lane.
    pub fn turn_to_wall(&self, pose: Pose) -> Option<Angle> {
        let side = self
            .grid_search
            .cost_map()
            .walls()
            .direction_near(pose.position, 2.0 * self.vehicle.shape.outer_radius())?;
        // The turn is taken modulo 90°, because the walls at a lane's entrance are at right angles to the lane.
        let turn = ((side - pose.heading) * 4.0).wrapped() * 0.25;
        (turn.abs() < STEP_TURN && turn.abs().radians() > 1e-6).then_some(turn)
    }
}

pub fn gear_change_cost(before: Option<PathLeg>, after: Option<PathLeg>) -> Metres {
    if before.zip(after).is_some_and(|(a, b)| a.gear() != b.gear()) { GEAR_CHANGE_COST } else { 0.0 }
}

pub fn low_clearance_cost(leg: &PathLeg, clearance: Metres) -> Metres {
    leg.length() * LOW_CLEARANCE_COST * (1.0 - clearance / PREFERRED_CLEARANCE)
}
