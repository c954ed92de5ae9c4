//! Routes for one agent: Safe A* on a grid, and from it a path that a vehicle can drive.

mod approach;
mod drivable;
mod path;
mod safe;
mod smooth;
mod tree;

pub use approach::resting_poses;
pub use drivable::{Destination, drive_aside, drive_to};
pub use path::{Path, least_gap};
pub use safe::{Fineness, Surveyor};
pub use tree::{CLEARANCE, Vehicle};

use super::walls::Walls;
use crate::geometry::{Convex, Metres, Point, Vector};

/// The deck as one agent sees it when it plans.
pub trait Terrain {
    fn walls(&self) -> &Walls;

    /// The distance from `shape` to the nearest thing that must not be touched, up to `limit`.
    fn gap(&self, shape: &Convex, limit: Metres) -> Metres {
        self.walls().gap(shape, limit)
    }

    /// What is against passing through `point`, which is `clearance` from anything solid.
    fn toll(&self, _point: Point, _clearance: Metres) -> Toll {
        Toll::default()
    }
}

impl Terrain for Walls {
    fn walls(&self) -> &Walls {
        self
    }
}

/// The cost of a metre, beyond its length.
#[derive(Debug, Clone, Copy, Default)]
pub struct Toll {
    pub flat: f64,
    /// The direction of other traffic here. Its length is the cost of going straight against it.
    pub stream: Vector,
}

impl Toll {
    fn cost(&self, direction: Vector, distance: Metres) -> Metres {
        distance * (1.0 + self.flat + (-self.stream.dot(direction)).max(0.0))
    }
}
