//! What a route planner is asked for, and what it answers.

use std::sync::Arc;

use super::StoppedContact;
use super::no_route::{NoRoute, Obstruction};
use super::stats::PlanStats;
use crate::autonomy::channel::NarrowChannel;
use crate::autonomy::station::StationTrack;
use crate::geometry::{Angle, Metres, Point, Polyline, Pose, Ray, Segment};
use crate::vessel::{ContactId, TimedState};

/// A path passes a waypoint within this share of the arrival radius, which leaves room for errors in following it.
pub const ARRIVAL_RADIUS_SHARE: f64 = 0.7;

/// The input of a route planner.
#[derive(Debug, Clone, PartialEq)]
pub struct PlanRequest {
    /// Own ship's predicted state at the time when the plan takes effect.
    pub start: TimedState,
    pub task: PlanTask,
    /// The contacts that may close a channel.
    pub stopped: Vec<StoppedContact>,
    /// Whether to keep to the starboard side of narrow channels.
    pub keeps_to_starboard: bool,
}

/// The goal that a plan must reach.
#[derive(Debug, Clone, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a plan has one task, so its size does not matter")]
pub enum PlanTask {
    /// Meet the moving station.
    Intercept(StationTrack),
    /// Pass the waypoints from index `next` onwards, each within `arrival_radius`.
    Transit {
        waypoints: Arc<[Point]>,
        next: usize,
        arrival_radius: Metres,
        /// Where the leg to the next waypoint begins, if own ship must keep to the lines between waypoints.
        leg_start: Option<Point>,
    },
}

/// One straight part of a route.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RouteLeg {
    pub line: Segment,
    /// Whether own ship keeps to the line, and returns to it after a detour. Otherwise she only makes for its end.
    pub is_held: bool,
}

impl RouteLeg {
    /// The legs of `route`, none of which is held.
    pub fn free(route: &Polyline) -> impl Iterator<Item = Self> {
        route.points().windows(2).map(|ends| Self { line: Segment::new(ends[0], ends[1]), is_held: false })
    }

    pub fn length(&self) -> Metres {
        self.line.from.distance(self.line.to)
    }

    pub fn direction(&self) -> Angle {
        Angle::of(self.line.to - self.line.from)
    }

    /// The leg's end and its direction.
    pub fn end_ray(&self) -> Ray {
        Pose { position: self.line.to, heading: self.direction() }.into()
    }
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
    /// The same legs. A held leg may begin abeam of own ship's start.
    pub legs: Vec<RouteLeg>,
    /// The narrow channels along the route.
    pub channels: Vec<NarrowChannel>,
    /// The stopped contacts that close a shorter route, or this one if there is no other.
    pub closed_by: Vec<ContactId>,
    /// Whether they close this route too.
    pub is_closed: bool,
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
