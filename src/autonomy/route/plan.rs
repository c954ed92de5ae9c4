//! What a route planner is asked for, and what it answers.

use std::sync::Arc;

use super::no_route::{Barrier, NoRoute};
use super::stats::PlanStats;
use crate::autonomy::station::StationTrack;
use crate::geometry::{Metres, Point, Polyline};
use crate::vessel::TimedState;

/// A path comes within this share of a waypoint's arrival distance, which leaves guidance some room for error.
pub const ARRIVAL_SHARE: f64 = 0.7;

#[derive(Debug, Clone, PartialEq)]
pub struct PlanRequest {
    /// Own ship as she will be when the plan takes effect.
    pub start: TimedState,
    pub task: Task,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Task {
    Intercept(StationTrack),
    /// The waypoints from index `next` on.
    Transit {
        waypoints: Arc<[Point]>,
        next: usize,
        arrive: Metres,
    },
}

#[derive(Debug)]
pub struct Plan {
    pub searched: Vec<Point>,
    pub raw: Vec<Point>,
    pub route: Polyline,
    /// Never empty.
    pub path: Vec<TimedState>,
    /// Why the earliest meeting was passed over for a later one.
    pub postponed: Option<Barrier>,
    /// Why the path ends short of the station, at the nearest point of its track.
    pub shortfall: Option<NoRoute>,
    /// Whether the path ends where the station was, as in pure pursuit.
    pub pursuing: bool,
    /// The share of the clearance and of the keep-off distance that own ship can keep as she gets away.
    pub escape: f64,
}

impl Plan {
    /// Every other position of the path, and its last: close enough to draw it by.
    pub fn outline(&self) -> impl Iterator<Item = Point> {
        self.path[..self.path.len() - 1]
            .iter()
            .step_by(2)
            .chain([self.end()])
            .map(|sample| sample.state.position)
    }

    pub fn end(&self) -> &TimedState {
        &self.path[self.path.len() - 1]
    }
}

/// A planner's answer, and what it cost.
#[derive(Debug, Clone)]
pub struct PlanOutcome {
    pub result: Result<Arc<Plan>, NoRoute>,
    pub stats: PlanStats,
}

/// Plans a path that own ship can sail to her goal, round land. It runs on a thread of its own, outside the tick.
pub trait RoutePlanner: Send {
    /// The same request must always get the same plan, or recordings will not verify.
    fn plan(&mut self, request: &PlanRequest) -> PlanOutcome;
}
