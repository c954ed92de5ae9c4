//! The reasons why a plan cannot be made.

use crate::chart::FeatureKind;
use crate::geometry::MetresPerSecond;

/// Why the goal cannot be reached.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
pub enum NoRoute {
    #[error("own ship cannot start: no water nearby keeps the clearance from land")]
    NoClearWater,
    #[error("the target is too fast to catch: she makes {target:.1} m/s and own ship at most {own:.1} m/s")]
    TooFast { target: MetresPerSecond, own: MetresPerSecond },
    #[error("the station is unreachable: by the time own ship can be there it is {0}")]
    Station(Obstruction),
    /// The waypoint's number, counted from 1, and why it cannot be reached.
    #[error("waypoint {0} is unreachable: it is {1}")]
    Waypoint(usize, Obstruction),
    #[error("there is a route, but no path along it that own ship can sail")]
    Unsailable,
    #[error("the passage would take more than a day, which is the limit")]
    TooFar,
}

/// The reason why own ship cannot reach a position.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Obstruction {
    #[error("{}", .0.location_phrase())]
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
