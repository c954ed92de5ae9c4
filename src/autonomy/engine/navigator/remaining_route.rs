//! The part of the planned route that is still ahead, which a detour returns to.

use crate::autonomy::avoidance::RoutePoint;
use crate::autonomy::route::ARRIVAL_RADIUS_SHARE;
use crate::chart::Waters;
use crate::geometry::{Metres, Point};

/// A point is visible if the straight line to it keeps this share of the clearance from land.
const VISIBLE_CLEARANCE_SHARE: f64 = 0.6;
/// The maximum number of route points that the local planner is given.
const MAX_POINTS: usize = 24;

/// The corners and waypoints of the route that come after the last waypoint that own ship reached.
#[derive(Debug, Default)]
pub struct RemainingRoute(Vec<RoutePoint>);

impl RemainingRoute {
    /// `route` passes each of `waypoints` within `arrival_radius`. If the route has very many corners, only some are
    /// kept.
    pub fn new(route: &[Point], waypoints: &[Point], arrival_radius: Metres) -> Self {
        let mut waypoints = waypoints.iter().peekable();
        let arrival_radius = ARRIVAL_RADIUS_SHARE * arrival_radius;
        let stride =
            if route.len() > 4 * (MAX_POINTS + waypoints.len()) { route.len() / MAX_POINTS } else { 1 };
        let points = route.iter().enumerate().skip(1).filter_map(|(index, &corner)| {
            match waypoints.next_if(|waypoint| waypoint.distance(corner) <= arrival_radius) {
                Some(&position) => Some(RoutePoint { position, arrival_radius: Some(arrival_radius) }),
                None => (index % stride == 0 || index + 1 == route.len())
                    .then_some(RoutePoint { position: corner, arrival_radius: None }),
            }
        });
        Self(points.collect())
    }

    /// Drops the points up to and including the next waypoint.
    pub fn pass_waypoint(&mut self) {
        if let Some(index) = self.next_waypoint() {
            self.0.drain(..=index);
        }
    }

    fn next_waypoint(&self) -> Option<usize> {
        self.0.iter().position(|point| point.arrival_radius.is_some())
    }

    pub fn first_points(&self) -> Vec<RoutePoint> {
        self.0.iter().take(MAX_POINTS).copied().collect()
    }

    /// The points from the furthest one that is visible from `position`, without skipping a waypoint. Returns `None`
    /// if none is visible.
    pub fn points_from_furthest_visible(&self, position: Point, waters: &Waters) -> Option<Vec<RoutePoint>> {
        let up_to_waypoint = self.next_waypoint().map_or(self.0.len(), |index| index + 1);
        let first = self.0[..up_to_waypoint]
            .iter()
            .rposition(|point| is_visible(position, point.position, waters))?;
        Some(self.0[first..].iter().take(MAX_POINTS).copied().collect())
    }
}

pub fn is_visible(from: Point, to: Point, waters: &Waters) -> bool {
    waters.is_leg_clear(from, to, VISIBLE_CLEARANCE_SHARE * waters.clearance())
}
