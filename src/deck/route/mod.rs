//! Route planning for one agent.
//!
//! Safe A* (`safe_astar`) searches a grid for the agent's centre. For a vehicle, Hybrid A* (`hybrid_astar`)
//! then uses those costs to find a path that the vehicle can drive. Both see the deck through a [`CostMap`].

mod cost_map;
mod goal_tree;
mod hybrid_astar;
mod move_costs;
mod path;
mod safe_astar;
mod smooth;
mod tree;

pub use cost_map::{CostMap, ExtraCost};
pub use goal_tree::arrival_poses;
pub use hybrid_astar::{Destination, SearchLimits, find_path_aside, find_path_to_goal};
pub use move_costs::{CLEARANCE, VehicleGeometry};
pub use path::{DeckPath, min_clearance};
pub use safe_astar::{GridResolution, SafeAStar};
