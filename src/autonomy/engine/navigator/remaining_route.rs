//! The part of the planned route that is still ahead, which a detour returns to.

use crate::autonomy::avoidance::RoutePoint;
use crate::autonomy::route::{ARRIVAL_RADIUS_SHARE, RouteLeg};
use crate::chart::Waters;
use crate::geometry::{Metres, Point, Polyline, Segment};

/// The maximum number of route points that the local planner is given.
const MAX_POINTS: usize = 24;

/// The corners and waypoints of the route that come after the last waypoint that own ship reached.
#[derive(Debug, Default)]
pub struct RemainingRoute(Vec<RoutePoint>);

impl RemainingRoute {
    /// `legs` pass each of `waypoints` within `arrival_radius`. If there are very many, some that are not held are
    /// joined together.
    pub fn new(legs: &[RouteLeg], waypoints: &[Point], arrival_radius: Metres) -> Self {
        let mut waypoints = waypoints.iter().peekable();
        let arrival_radius = ARRIVAL_RADIUS_SHARE * arrival_radius;
        let stride =
            if legs.len() > 4 * (MAX_POINTS + waypoints.len()) { legs.len() / MAX_POINTS } else { 1 };
        let mut skipped_from = None;
        let points = legs.iter().enumerate().filter_map(|(index, leg)| {
            let from = skipped_from.take().unwrap_or(leg.line.from);
            let waypoint = waypoints.next_if(|waypoint| waypoint.distance(leg.line.to) <= arrival_radius);
            let is_needed =
                waypoint.is_some() || leg.is_held || legs.get(index + 1).is_none_or(|next| next.is_held);
            if !is_needed && (index + 1) % stride != 0 {
                skipped_from = Some(from);
                return None;
            }
            let line = Segment::new(from, waypoint.copied().unwrap_or(leg.line.to));
            Some(RoutePoint {
                leg: RouteLeg { line, ..*leg },
                arrival_radius: waypoint.map(|_| arrival_radius),
            })
        });
        Self(points.collect())
    }

    /// Drops the points up to and including the next waypoint.
    pub fn pass_waypoint(&mut self) {
        if let Some(index) = self.0.iter().position(|point| point.arrival_radius.is_some()) {
            self.0.drain(..=index);
        }
    }

    /// Drops each corner of a held leg that `position` has passed, with the points before it.
    pub fn drop_passed_legs(&mut self, position: Point, waters: &Waters) {
        while let index = self.last_reachable()
            && let [corner, next, ..] = &self.0[index..]
            && corner.arrival_radius.is_none()
        {
            let bisector = corner.leg.direction().unit() + next.leg.direction().unit();
            if (position - corner.position()).dot(bisector) < 0.0
                || (index > 0 && !corner.is_visible(position, waters))
            {
                break;
            }
            self.0.drain(..=index);
        }
    }

    pub fn has_held_leg(&self) -> bool {
        self.0.iter().any(|point| point.leg.is_held)
    }

    /// The index of the furthest point that own ship may steer straight for.
    fn last_reachable(&self) -> usize {
        self.0.windows(2).take_while(|pair| pair[0].may_be_skipped(&pair[1])).count()
    }

    /// The index of the furthest such point that is visible from `position`. The end of a held leg always counts.
    fn furthest_visible(&self, position: Point, waters: &Waters) -> Option<usize> {
        self.0
            .get(..=self.last_reachable())?
            .iter()
            .rposition(|point| point.leg.is_held || point.is_visible(position, waters))
    }

    pub fn first_points(&self) -> Vec<RoutePoint> {
        self.0.iter().take(MAX_POINTS).copied().collect()
    }

    /// The points from the furthest one that is visible from `position`. Returns `None` if none is visible.
    pub fn points_from_furthest_visible(&self, position: Point, waters: &Waters) -> Option<Vec<RoutePoint>> {
        Some(self.0[self.furthest_visible(position, waters)?..].iter().take(MAX_POINTS).copied().collect())
    }

    /// The whole of the rest of the route, from `position`.
    pub fn line_from(&self, position: Point, waters: &Waters) -> Polyline {
        let first = self.furthest_visible(position, waters).unwrap_or(0);
        Polyline::new(position, self.0[first..].iter().map(RoutePoint::position))
    }
}
