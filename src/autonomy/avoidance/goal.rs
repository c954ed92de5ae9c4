//! The goal that own ship returns to after a detour, and a quick estimate of her path there from any position.

use std::ops::Range;

use super::trajectory::{TimedLeg, Trajectory};
use crate::autonomy::station::StationTrack;
use crate::geometry::{Angle, DubinsCurve, Metres, MetresPerSecond, Point, Pose, Seconds, Vector};
use crate::vessel::{TimedState, VesselModel};

/// A turn smaller than this is treated as instant.
const SLIGHT_TURN: Angle = Angle::from_degrees(12.0);
/// The track of a turning station is approximated by straight legs, each covering this much of the turn.
const ARC_LEG_TURN: Angle = Angle::from_degrees(20.0);
const MAX_ARC_LEGS: usize = 12;

/// A waypoint or a corner of the route that is still ahead.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RoutePoint {
    pub position: Point,
    /// The distance within which own ship must pass a waypoint. `None` for a corner of the route, which she may cut.
    pub arrival_radius: Option<Metres>,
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

/// An estimate of own ship's path from the end of a detour to her goal.
pub struct ReturnPath {
    pub trajectory: Trajectory,
    /// The first point that own ship steers for.
    pub aim: Point,
    /// The number of legs, at the start of `trajectory`, that make up the turn towards `aim`.
    turn_leg_count: usize,
    /// The time of arrival at the goal, in seconds from now.
    pub arrival: Seconds,
}

impl ReturnPath {
    /// The legs of the turn towards `aim`.
    pub fn turn(&self) -> &[TimedLeg] {
        &self.trajectory.legs()[..self.turn_leg_count]
    }
}

impl DetourGoal {
    /// The point to steer for from `pose` at mission time `time`.
    pub fn aim(&self, pose: Pose, time: Seconds, vessel: &VesselModel) -> Point {
        match (self.points_ahead(pose.position).first(), &self.end) {
            (Some(route_point), _) => route_point.position,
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
            RouteEnd::Finish | RouteEnd::Stop => waypoint
                .map(|route_point| RequiredPlace { position: route_point.position, velocity: Vector::ZERO }),
        }
    }

    /// Estimates the path to the goal from `pose` and `speed` at the start of `span`. Legs are added until the end
    /// of `span` or of the mission. Times are in seconds from `own.time`.
    pub fn return_path(
        &self,
        own: &TimedState,
        pose: Pose,
        speed: MetresPerSecond,
        span: Range<Seconds>,
        vessel: &VesselModel,
    ) -> ReturnPath {
        let now = own.time;
        let Range { start: after, end: until } = span;
        let mut trajectory = Trajectory::new(pose.position, after);
        let aim = self.aim(pose, now + after, vessel);
        let points = self.points_ahead(pose.position);
        let needs_no_turn = match (points.first(), &self.end) {
            (Some(route_point), _) => route_point.arrival_radius.is_some_and(|arrival_radius| {
                passes_within(pose, route_point.position, arrival_radius, vessel)
            }),
            (None, RouteEnd::Station(station)) => is_near_station(station, pose, now + after, vessel),
            (None, RouteEnd::Finish | RouteEnd::Stop) => true,
        };
        if !needs_no_turn {
            turn_towards(&mut trajectory, pose, speed, aim, vessel);
        }
        let mut arrival = trajectory.end_time;
        let turn_leg_count = trajectory.legs().len();
        let mut here = trajectory.end_position;
        for (index, route_point) in points.iter().enumerate() {
            let (ahead, distance) = (route_point.position - here).normalize_and_length();
            // Own ship runs on past a waypoint's arrival circle while she turns for the next one.
            let run_on = if index + 1 < points.len() { vessel.turn_radius } else { 0.0 };
            let run = route_point
                .arrival_radius
                .map_or(distance, |arrival_radius| (distance - arrival_radius).max(0.0) + run_on);
            here += ahead * run;
            arrival += run / vessel.cruise_speed;
            if trajectory.end_time < until {
                trajectory.extend(here, arrival);
            }
        }
        match &self.end {
            RouteEnd::Station(station) => {
                arrival += meeting_time(station, here, now + arrival, vessel);
                if needs_no_turn {
                    arrival += 2.0 * vessel.characteristics.response_time;
                }
                if trajectory.end_time < until {
                    trajectory.extend(station.pose_at(now + arrival).position, arrival);
                }
            }
            RouteEnd::Stop if points.is_empty() => {
                arrival += speed / vessel.deceleration(speed / 2.0) + 1.0;
                trajectory.extend(pose.advanced(speed * (arrival - after) / 2.0, 0.0).position, arrival);
            }
            RouteEnd::Stop | RouteEnd::Finish => {}
        }
        self.extend_after_arrival(&mut trajectory, now, until);
        ReturnPath { trajectory, aim, turn_leg_count, arrival }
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
                && (position - pair[0].position).dot(pair[1].position - pair[0].position) > 0.0
        };
        &self.points[self.points.windows(2).take_while(|pair| is_passed(pair)).count()..]
    }
}

/// The time needed to meet the station. If it is too fast to catch, the time needed to reach its present position.
fn meeting_time(station: &StationTrack, from: Point, time: Seconds, vessel: &VesselModel) -> Seconds {
    let direct_time = || station.pose_at(time).position.distance(from) / vessel.cruise_speed;
    station.meeting_time(from, time, vessel.cruise_speed, 0.0).unwrap_or_else(direct_time)
}

/// Whether station keeping can bring own ship from `pose` onto the station without a large turn.
fn is_near_station(station: &StationTrack, pose: Pose, time: Seconds, vessel: &VesselModel) -> bool {
    let place = station.pose_at(time);
    place.position.distance(pose.position) < vessel.turn_radius.max(3.0 * station.station.tolerance)
        && place.heading.abs_diff(pose.heading) < SLIGHT_TURN * 3.0
}

/// Whether own ship reaches `waypoint` by holding her heading for up to two turning radii.
fn passes_within(pose: Pose, waypoint: Point, arrival_radius: Metres, vessel: &VesselModel) -> bool {
    let offset = waypoint - pose.position;
    let ahead = offset.dot(pose.heading.unit()).clamp(0.0, 2.0 * vessel.turn_radius);
    pose.advanced(ahead, 0.0).position.distance(waypoint) < arrival_radius
}

/// Extends `trajectory` with the turn towards `aim`, and with the time lost in accelerating to cruising speed.
fn turn_towards(
    trajectory: &mut Trajectory,
    pose: Pose,
    speed: MetresPerSecond,
    aim: Point,
    vessel: &VesselModel,
) {
    let acceleration_lag =
        (vessel.cruise_speed - speed).max(0.0) / vessel.deceleration(vessel.cruise_speed / 2.0) / 2.0;
    let is_slight = pose.heading.abs_diff(Angle::of(aim - pose.position)) < SLIGHT_TURN;
    let run_on =
        if is_slight { acceleration_lag } else { acceleration_lag.max(vessel.characteristics.response_time) };
    let pose = pose.advanced(speed * run_on, 0.0);
    trajectory.extend(pose.position, trajectory.end_time + run_on);
    let Some(curve) =
        DubinsCurve::towards(pose, aim, vessel.turn_radius).into_iter().next().filter(|_| !is_slight)
    else {
        return;
    };
    let start_time = trajectory.end_time;
    let length = curve.pieces()[0].0;
    let pieces = (length / vessel.turn_radius).ceil();
    let trace = curve.traced();
    for piece in 1..=pieces as u32 {
        let along = length * f64::from(piece) / pieces;
        trajectory.extend(trace.pose_at(along).position, start_time + along / vessel.cruise_speed);
    }
}
