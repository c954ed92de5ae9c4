//! The planner of Huang et al. (2026): a route, the moment of interception, and a path that the vessel can sail.

mod direct;
mod guide;
mod hybrid;
mod iteration;
mod planner;
mod refine;
mod rolling;
mod router;

pub use iteration::HORIZON;
pub use planner::{ARRIVAL_SHARE, Plan, PlanOutcome, PlanRequest, PlanStats, Planner, Task};
pub use rolling::{ReplanTrigger, off_station_trigger, plan_trigger};
pub use router::{Router, Searches};

use crate::chart::FeatureKind;
use crate::geometry::{Metres, MetresPerSecond};

/// Which variant of each layer runs. The ones that are not the default are baselines to measure against.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RouteSettings {
    pub search: Search,
    pub iteration: Iteration,
    pub refine: Refine,
    pub aim: Aim,
    /// The rule of iteration is the paper's, and so are Hybrid A*'s heuristic and its rule for stopping.
    pub published: bool,
    /// How far before and after a turning point Hybrid A* searches.
    pub window: Metres,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// The grid path as A* finds it.
    Plain,
    /// The shortest safe path through its nodes.
    Simplified,
    /// The same, then pulled tight round the land.
    Taut,
}

/// How rounds after the first find their route.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Iteration {
    Resumed,
    Rrsip,
    Fresh,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refine {
    Local,
    Whole,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Intercept,
    /// Make for where the station is now.
    Pursuit,
}

/// Why the goal cannot be reached.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum NoRoute {
    #[error("own ship is hemmed in: no water nearby keeps the clearance from land")]
    HemmedIn,
    #[error("the target is too fast to catch: she makes {target:.1} m/s and own ship at most {own:.1} m/s")]
    TooFast { target: MetresPerSecond, own: MetresPerSecond },
    #[error("the station is unreachable: by the time own ship can be there it is {0}")]
    Station(Barrier),
    #[error("waypoint {0} is unreachable: it is {1}")]
    Waypoint(usize, Barrier),
    #[error("there is a route, but no path along it that own ship can sail")]
    Unsailable,
    #[error("the passage would take more than a day, which is the limit")]
    TooFar,
}

/// What keeps own ship from a place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Barrier {
    #[error("{}", .0.whereabouts())]
    Hazard(FeatureKind),
    #[error("covered by a contact that does not move")]
    Contact,
    #[error("off the chart")]
    OffChart,
    #[error("too near land, another hazard or the chart's edge")]
    NoRoom,
    #[error("in closed water that no channel wide enough leads to")]
    ClosedWater,
}
