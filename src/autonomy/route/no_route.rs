//! The reasons why a plan cannot be made.

use crate::chart::FeatureKind;
use crate::geometry::MetresPerSecond;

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
