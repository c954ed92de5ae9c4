//! What a route planner is asked for, and what it answers.

use std::sync::Arc;

use super::no_route::{NoRoute, Obstruction};
use super::stats::PlanStats;
use crate::autonomy::station::StationTrack;
use crate::geometry::{Metres, Point, Polyline};
use crate::vessel::TimedState;

/// A path passes a waypoint within this share of the arrival radius, which leaves room for errors in following it.
pub const ARRIVAL_RADIUS_SHARE: f64 = 0.7;

/// The input of a route planner.
#[derive(Debug, Clone, PartialEq)]
pub struct PlanRequest {
    /// Own ship's predicted state at the time when the plan takes effect.
    pub start: TimedState,
    pub task: PlanTask,
}

/// The goal that a plan must reach.
#[derive(Debug, Clone, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a plan has one task, so its size does not matter")]
pub enum PlanTask {
    /// Meet the moving station.
    Intercept(StationTrack),
    /// Pass the waypoints from index `next` onwards, each within `arrival_radius`.
    Transit { waypoints: Arc<[Point]>, next: usize, arrival_radius: Metres },
}

/// A path that own ship can sail to her goal, with the results of the earlier stages.
#[derive(Debug)]
pub struct Plan {
    /// A sample of the cells that the grid search reached, for display.
    pub searched_cells: Vec<Point>,
    /// The grid path before simplification, for display.
    pub grid_path: Vec<Point>,
    /// The simplified route, as straight legs.
    pub route: Polyline,
    /// Own ship's state at each step of the refined path. It is never empty.
    pub path: Vec<TimedState>,
    /// Why own ship cannot take the station at the earliest meeting, if the plan meets it later.
    pub postponed_by: Option<Obstruction>,
    /// Why the station cannot be reached, if the path ends at the nearest reachable point of its track instead.
    pub unreachable_reason: Option<NoRoute>,
    /// Whether the path leads to where the station was when the plan started, as in pure pursuit.
    pub is_pursuit: bool,
    /// The share of the clearance and of the keep-off distance that the path keeps near its start. It is below 1 if
    /// own ship starts too close to land or the target.
    pub start_margin_share: f64,
}

impl Plan {
    /// Every second position of the path, and the last one. These are enough to draw it.
    pub fn display_points(&self) -> impl Iterator<Item = Point> {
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

/// A route planner's result, with the time and work that it took.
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
