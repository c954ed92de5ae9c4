//! The interface through which a search sees obstacles and costs.

use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres, Point, Vector};

/// The obstacles and costs that apply to one agent's search.
pub trait CostMap {
    fn walls(&self) -> &Walls;

    /// The distance from `shape` to the nearest obstacle, up to `limit`.
    fn gap(&self, shape: &Convex, limit: Metres) -> Metres {
        self.walls().gap(shape, limit)
    }

    /// The extra cost of passing through `point`, which is `clearance` from the nearest obstacle.
    fn extra_cost(&self, _point: Point, _clearance: Metres) -> ExtraCost {
        ExtraCost::default()
    }
}

impl CostMap for Walls {
    fn walls(&self) -> &Walls {
        self
    }
}

/// The extra cost of each metre travelled at a point, in metres.
#[derive(Debug, Clone, Copy, Default)]
pub struct ExtraCost {
    /// The cost that applies in every direction.
    pub any_direction: f64,
    /// The direction of other traffic at the point. The vector's length is the cost of going directly against
    /// it.
    pub traffic_flow: Vector,
}

impl ExtraCost {
    /// The total cost of travelling `distance` in `direction`, including the distance itself.
    pub(super) fn cost(&self, direction: Vector, distance: Metres) -> Metres {
        distance * (1.0 + self.any_direction + (-self.traffic_flow.dot(direction)).max(0.0))
    }
}
