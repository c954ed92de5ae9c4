//! The goal that own ship returns to after a detour.

use super::trajectory::Trajectory;
use crate::autonomy::route::RouteLeg;
use crate::autonomy::station::StationTrack;
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, Point, Pose, Seconds, Vector};
use crate::vessel::{TimedState, VesselModel};

/// The track of a turning station is approximated by straight legs, each covering this much of the turn.
const ARC_LEG_TURN: Angle = Angle::from_degrees(20.0);
const MAX_ARC_LEGS: usize = 12;
/// A point is visible if the straight line to it keeps this share of the clearance from land.
const VISIBLE_CLEARANCE_SHARE: f64 = 0.6;

/// A waypoint or a corner of the route that is still ahead.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RoutePoint {
    /// The leg that ends at the point.
    pub leg: RouteLeg,
    /// The distance within which own ship must pass a waypoint. `None` for a corner of the route, which she may cut.
    pub arrival_radius: Option<Metres>,
}

impl RoutePoint {
    pub fn position(&self) -> Point {
        self.leg.line.to
    }

    /// Whether own ship may leave this point out, and steer straight for the `next` one.
    pub fn may_be_skipped(&self, next: &Self) -> bool {
        self.arrival_radius.is_none() && !self.leg.is_held && !next.leg.is_held
    }

    pub fn is_visible(&self, from: Point, waters: &Waters) -> bool {
        is_visible(from, self.position(), waters)
    }
}

pub fn is_visible(from: Point, to: Point, waters: &Waters) -> bool {
    waters.is_leg_clear(from, to, VISIBLE_CLEARANCE_SHARE * waters.clearance())
}

/// What own ship does after the last route point.
#[derive(Debug, Clone, Copy, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a goal has only one, so a box would save nothing")]
pub enum RouteEnd {
    /// The mission ends.
    Finish,
    /// Own ship stops.
    Stop,
    /// Own ship joins the station and keeps it.
    Station(StationTrack),
}

/// The goal that own ship returns to after a detour: the rest of her route, and what follows it.
#[derive(Debug, Clone, PartialEq)]
pub struct DetourGoal {
    pub points: Vec<RoutePoint>,
    pub end: RouteEnd,
}

/// The present position and velocity of the station or the waypoint that own ship must reach.
#[derive(Debug, Clone, Copy)]
pub struct RequiredPlace {
    pub position: Point,
    pub velocity: Vector,
}

impl DetourGoal {
    /// The point to steer for from `pose` at mission time `time`.
    pub fn aim(&self, pose: Pose, time: Seconds, vessel: &VesselModel) -> Point {
        match (self.points_ahead(pose.position).first(), &self.end) {
            (Some(route_point), _) => route_point.position(),
            // The bearing of a close station changes quickly, so own ship aims at a point ahead of it on its course.
            (None, RouteEnd::Station(station)) => {
                let meeting = station.pose_at(time + meeting_time(station, pose.position, time, vessel));
                let distance_ahead = 2.0 * vessel.turn_radius - meeting.position.distance(pose.position);
                meeting.advanced(distance_ahead.max(0.0), 0.0).position
            }
            (None, RouteEnd::Finish | RouteEnd::Stop) => pose.advanced(vessel.turn_radius, 0.0).position,
        }
    }

    /// The station or the next waypoint, if the goal has one.
    pub fn required_place(&self, now: Seconds) -> Option<RequiredPlace> {
        let waypoint = self.points.iter().find(|route_point| route_point.arrival_radius.is_some());
        match &self.end {
            RouteEnd::Station(station) => {
                let motion = station.motion.at(now);
                Some(RequiredPlace { position: motion.position, velocity: motion.velocity() })
            }
            RouteEnd::Finish | RouteEnd::Stop => waypoint.map(|route_point| RequiredPlace {
                position: route_point.position(),
                velocity: Vector::ZERO,
            }),
        }
    }

    /// Own ship's trajectory if she follows the planned `path` and then stays at her goal, up to the time `until`.
    pub fn planned_trajectory(
        &self,
        own: &TimedState,
        path: &[TimedState],
        until: Seconds,
        vessel: &VesselModel,
    ) -> Trajectory {
        let mut trajectory = Trajectory::new(own.state.position, 0.0);
        let start_time = path.first().map_or(0.0, |first| first.time);
        let stride =
            (2.0 * vessel.characteristics.response_time / vessel.characteristics.planning_step) as usize;
        for sample in path.iter().step_by(stride.max(1)).skip(1).chain(path.last()) {
            if trajectory.end_time >= until {
                break;
            }
            trajectory.extend_within(
                sample.state.position,
                sample.time - start_time,
                vessel.turn_radius / 50.0,
            );
        }
        self.extend_after_arrival(&mut trajectory, own.time, until);
        trajectory
    }

    /// Extends `trajectory` up to the time `until` with own ship's motion after she has arrived.
    fn extend_after_arrival(&self, trajectory: &mut Trajectory, now: Seconds, until: Seconds) {
        match &self.end {
            RouteEnd::Finish => {}
            RouteEnd::Stop => trajectory.extend(trajectory.end_position, until),
            RouteEnd::Station(station) => {
                let step = ARC_LEG_TURN.radians() / station.motion.turn_rate.radians().abs();
                for _ in 0..MAX_ARC_LEGS {
                    let time = (trajectory.end_time + step).min(until);
                    if time <= trajectory.end_time {
                        break;
                    }
                    let run = station.pose_at(now + time).position
                        - station.pose_at(now + trajectory.end_time).position;
                    trajectory.extend(trajectory.end_position + run, time);
                }
            }
        }
    }

    /// The route points that are ahead of `position`. Corners that it has passed are skipped, but never a waypoint.
    fn points_ahead(&self, position: Point) -> &[RoutePoint] {
        let is_passed = |pair: &[RoutePoint]| {
            pair[0].arrival_radius.is_none()
                && (position - pair[0].position()).dot(pair[1].position() - pair[0].position()) > 0.0
        };
        &self.points[self.points.windows(2).take_while(|pair| is_passed(pair)).count()..]
    }
}

/// The time needed to meet the station. If it is too fast to catch, the time needed to reach its present position.
pub fn meeting_time(station: &StationTrack, from: Point, time: Seconds, vessel: &VesselModel) -> Seconds {
    let direct_time = || station.pose_at(time).position.distance(from) / vessel.cruise_speed;
    station.meeting_time(from, time, vessel.cruise_speed, 0.0).unwrap_or_else(direct_time)
}
