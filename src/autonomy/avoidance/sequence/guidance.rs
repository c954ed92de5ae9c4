//! Turns an order into a course and a speed. The rollouts and own ship herself steer by the same laws.

use super::manoeuvre::{Order, Pace, Steering};
use super::threat::Threat;
use crate::autonomy::avoidance::goal::meeting_time;
use crate::autonomy::avoidance::{RouteEnd, RoutePoint, Situation};
use crate::autonomy::station::StationTrack;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Ray, Seconds, Segment};
use crate::vessel::{ReducedState, is_making_way};

/// Own ship is on a line if her distance from it is under this share of the look-ahead for joining it.
const ON_LINE_SHARE: f64 = 0.03;
/// A corner that own ship steers straight for is passed within this many turning radii.
const CORNER_RADII: f64 = 0.3;
/// In a rollout, a waypoint is reached within at least this many turning radii, because the steps are long.
const MIN_ARRIVAL_RADII: f64 = 0.1;
/// The wait for a station that is astern is estimated as if the station made at least this speed.
const MIN_WAITING_SPEED: MetresPerSecond = 1.0;

/// A course and a speed over the ground.
#[derive(Debug, Clone, Copy)]
pub struct Command {
    pub course: Angle,
    pub speed: MetresPerSecond,
    /// How long the command stays the same if own ship is steady on it.
    pub holds_for: Seconds,
}

/// The legs of the route, with the values that every rollout needs.
pub struct RouteGeometry(Vec<LegGeometry>);

struct LegGeometry {
    point: RoutePoint,
    /// The leg's end and its direction.
    end: Ray,
    /// The turn onto the next leg.
    turn: Angle,
    /// The length of all later legs.
    remaining: Metres,
}

impl RouteGeometry {
    pub fn new(points: &[RoutePoint]) -> Self {
        let mut legs: Vec<LegGeometry> = Vec::with_capacity(points.len());
        for &point in points.iter().rev() {
            let end = point.leg.end_ray();
            let turn =
                legs.last().map_or(Angle::ZERO, |next| end.pose.heading.turn_to(next.end.pose.heading));
            let remaining = legs
                .last()
                .map_or(0.0, |next| next.remaining + next.end.pose.position.distance(point.position()));
            legs.push(LegGeometry { point, end, turn, remaining });
        }
        legs.reverse();
        Self(legs)
    }
}

/// Own ship's progress along the route, in one rollout.
#[derive(Clone, Copy)]
pub struct Guidance<'a> {
    situation: &'a Situation<'a>,
    /// The legs that are not yet passed.
    legs: &'a [LegGeometry],
    order: Order,
    /// The contact that the order follows.
    leader: Option<&'a Threat<'a>>,
    /// Whether land lies between own ship and the end of her leg, so that she must keep to its line.
    is_end_hidden: bool,
    /// The direction of the last leg that was finished, or else of the way to the goal at the start.
    earlier_direction: Angle,
    /// The sum of the route's own turns that own ship has passed.
    pub route_turning: Angle,
}

impl<'a> Guidance<'a> {
    pub fn new(situation: &'a Situation<'a>, route: &'a RouteGeometry) -> Self {
        Self {
            situation,
            legs: &route.0,
            order: Order::RESUME,
            leader: None,
            is_end_hidden: false,
            earlier_direction: route
                .0
                .first()
                .map_or_else(|| situation.goal_bearing(), |leg| leg.end.pose.heading),
            route_turning: Angle::ZERO,
        }
    }

    /// Begins `order` from `state`.
    pub fn begin(&mut self, order: Order, state: &ReducedState, threats: &'a [Threat<'a>]) {
        let waters = self.situation.waters;
        self.order = order;
        self.leader = match order.pace {
            Pace::Behind(id) => threats.iter().find(|threat| threat.obstacle.id == id),
            Pace::Route | Pace::Speed(_) => None,
        };
        self.advance(state.position, state);
        if order.steering != Steering::Route {
            return;
        }
        while let [leg, next, ..] = self.legs
            && leg.point.may_be_skipped(&next.point)
            && next.point.is_visible(state.position, waters)
        {
            self.legs = &self.legs[1..];
        }
        self.is_end_hidden = self
            .legs
            .first()
            .is_some_and(|leg| !leg.point.leg.is_held && !leg.point.is_visible(state.position, waters));
    }

    /// Drops the legs that own ship has finished in moving from `previous` to `state`.
    pub fn advance(&mut self, previous: Point, state: &ReducedState) {
        while let [leg, rest @ ..] = self.legs
            && self.has_finished(leg, previous, state)
        {
            self.route_turning += leg.turn.abs();
            self.is_end_hidden = false;
            self.earlier_direction = leg.end.pose.heading;
            self.legs = rest;
        }
    }

    fn has_finished(&self, leg: &LegGeometry, previous: Point, state: &ReducedState) -> bool {
        let Some(radius) = leg.point.arrival_radius else { return self.run_to_corner(leg, state) <= 0.0 };
        // The navigator alone decides that own ship herself has reached a waypoint.
        let radius = radius.max(MIN_ARRIVAL_RADII * self.situation.vessel.turn_radius);
        previous != state.position
            && Segment::new(previous, state.position).distance_squared(leg.point.position()) < radius * radius
    }

    /// The distance that own ship has to run before she turns onto the next leg.
    fn run_to_corner(&self, leg: &LegGeometry, state: &ReducedState) -> Metres {
        let vessel = self.situation.vessel;
        let to_go = -leg.end.along(state.position);
        match self.line_offset(leg) {
            // On the inside of a turn, an offset line reaches its corner sooner.
            Some(offset) => {
                to_go - vessel.wheel_over(leg.turn, state.speed) - offset * (leg.turn * 0.5).sin()
            }
            None => {
                to_go.min(leg.point.position().distance(state.position) - CORNER_RADII * vessel.turn_radius)
            }
        }
    }

    /// How far to starboard of `leg` own ship is to keep, if the order is to follow a line.
    fn line_offset(&self, leg: &LegGeometry) -> Option<Metres> {
        match self.order.steering {
            Steering::Offset(offset) => Some(offset),
            Steering::Route => (leg.point.leg.is_held || self.is_end_hidden).then_some(0.0),
            Steering::Course(_) => None,
        }
    }

    /// Whether own ship has reached the last waypoint of a transit.
    pub fn has_arrived(&self) -> bool {
        self.legs.is_empty() && self.situation.goal.end == RouteEnd::Finish
    }

    /// Whether own ship is on a held leg, and away from its line.
    pub fn is_off_line(&self, state: &ReducedState) -> bool {
        self.legs.first().filter(|leg| leg.point.leg.is_held).is_some_and(|leg| {
            leg.end.abeam(state.position).abs()
                > 4.0 * ON_LINE_SHARE * self.situation.vessel.joining_look_ahead(state.speed)
        })
    }

    /// The angle between own ship's heading and the direction in which her mission takes her, `time` seconds from now.
    pub fn swing(&self, state: &ReducedState, time: Seconds) -> Angle {
        let Situation { own, goal, is_escorting, .. } = *self.situation;
        let direction = match (self.legs.first(), &goal.end) {
            // The turn onto this leg is the route's own.
            (Some(leg), _) => {
                return state
                    .heading
                    .abs_diff(leg.end.pose.heading)
                    .least(state.heading.abs_diff(self.earlier_direction));
            }
            (None, RouteEnd::Station(station)) if is_escorting => station.heading_at(own.time + time),
            (None, _) => self.earlier_direction,
        };
        state.heading.abs_diff(direction)
    }

    /// The leg of the route that is nearest to `position`, or else the station's track `time` seconds from now.
    pub fn line_near(&self, position: Point, time: Seconds) -> Option<Ray> {
        let distance = |leg: &&LegGeometry| leg.point.leg.line.distance_squared(position);
        match (self.legs.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))), &self.situation.goal.end)
        {
            (Some(leg), _) => Some(leg.end),
            (None, RouteEnd::Station(station)) => {
                Some(station.pose_at(self.situation.own.time + time).into())
            }
            (None, RouteEnd::Finish | RouteEnd::Stop) => None,
        }
    }

    /// The command for the present order, `time` seconds from now.
    pub fn command(&self, state: &ReducedState, time: Seconds) -> Command {
        let cruise_speed = self.situation.vessel.cruise_speed;
        let straight = |course, speed| Command { course, speed, holds_for: f64::INFINITY };
        let command = match (self.order.steering, self.legs.first(), &self.situation.goal.end) {
            (Steering::Course(course), ..) => straight(course, cruise_speed),
            (_, Some(leg), _) => self.along_leg(leg, state),
            (_, None, RouteEnd::Station(station)) => self.towards_station(station, state, time),
            (_, None, RouteEnd::Finish) => straight(state.heading, cruise_speed),
            (_, None, RouteEnd::Stop) => straight(state.heading, 0.0),
        };
        match (self.order.pace, self.leader) {
            (Pace::Speed(speed), _) => Command { speed: command.speed.min(speed), ..command },
            (Pace::Behind(_), Some(leader)) => self.behind(leader, command, state, time),
            (Pace::Route | Pace::Behind(_), _) => command,
        }
    }

    fn along_leg(&self, leg: &LegGeometry, state: &ReducedState) -> Command {
        let vessel = self.situation.vessel;
        let to_end = leg.point.position() - state.position;
        let run = leg
            .point
            .arrival_radius
            .map_or_else(|| self.run_to_corner(leg, state), |radius| to_end.length() - radius);
        let holds_for = run / (state.speed + self.situation.current.length()).max(0.1);
        let Some(offset) = self.line_offset(leg) else {
            return Command { course: Angle::of(to_end), speed: vessel.cruise_speed, holds_for };
        };
        let line = leg.end.moved_to(leg.point.position() - leg.end.ahead().perp() * offset);
        let must_reach_end = leg.point.arrival_radius.is_some() && offset == 0.0;
        let to_go = if must_reach_end { -line.along(state.position) } else { f64::INFINITY };
        let is_on_line =
            line.abeam(state.position).abs() < ON_LINE_SHARE * vessel.joining_look_ahead(state.speed);
        Command {
            course: vessel.course_onto(&line, state.position, state.speed, to_go),
            speed: vessel.cruise_speed,
            // A command that joins a line changes all the time, and overshoots if it is held for long.
            holds_for: if is_on_line {
                holds_for.min(vessel.joining_look_ahead(state.speed) / state.speed.max(0.1))
            } else {
                0.0
            },
        }
    }

    /// An estimate of what the route planner and station keeping would do.
    fn towards_station(&self, station: &StationTrack, state: &ReducedState, time: Seconds) -> Command {
        let Situation { vessel, own, .. } = *self.situation;
        let now = own.time + time;
        let pose = station.pose_at(now);
        let offset = if let Steering::Offset(offset) = self.order.steering { offset } else { 0.0 };
        let line = Ray::from(Pose { position: pose.position + pose.heading.starboard() * offset, ..pose });
        let to_station = line.pose.position - state.position;
        let distance = to_station.length();
        let station_speed = station.motion.speed;
        let far = distance - station.joining_distance(vessel);
        if far > 0.0 {
            let meeting = station.pose_at(now + meeting_time(station, state.position, now, vessel));
            let holds_for = far / (vessel.cruise_speed + station_speed);
            return Command {
                course: Angle::of(meeting.position - state.position),
                speed: vessel.cruise_speed,
                holds_for,
            };
        }
        if !is_making_way(station_speed) {
            let is_there = distance < station.station.tolerance.max(CORNER_RADII * vessel.turn_radius);
            return match is_there {
                true => Command { course: state.heading, speed: 0.0, holds_for: f64::INFINITY },
                false => Command {
                    course: Angle::of(to_station),
                    speed: vessel.closing_speed(distance, 0.0),
                    holds_for: 0.0,
                },
            };
        }
        let gap = -line.along(state.position);
        let abeam = line.abeam(state.position).abs();
        let look_ahead = vessel.joining_look_ahead(state.speed);
        let course = match gap > look_ahead.max(abeam) {
            true => Angle::of(to_station),
            false => vessel.course_onto(&line, state.position, state.speed, f64::INFINITY),
        };
        let speed = vessel.closing_speed(gap, station_speed) / course.unit().dot(line.ahead()).max(0.7);
        let is_on_station = distance < 4.0 * ON_LINE_SHARE * look_ahead && !station.motion.is_turning();
        let holds_for = if is_on_station { look_ahead / station_speed } else { 0.0 };
        Command { course, speed: speed.min(vessel.cruise_speed), holds_for }
    }

    /// Limits the speed of `command`, so that own ship could stop outside the zones of `leader`.
    fn behind(&self, leader: &Threat, command: Command, state: &ReducedState, time: Seconds) -> Command {
        let vessel = self.situation.vessel;
        let offset = leader.nearest_point(state.position, time) - state.position;
        if offset.dot(state.heading.unit()) < 0.0 {
            return command;
        }
        let speed = leader.obstacle.velocity.length();
        let gap = offset.length() - leader.obstacle.zones.safe - vessel.stopping_distance(speed);
        let holds_for = (gap.abs() / (4.0 * vessel.cruise_speed)).min(command.holds_for);
        Command { speed: command.speed.min(vessel.closing_speed(gap, speed)), holds_for, ..command }
    }

    /// An estimate of the time that own ship needs to reach her goal from `state`, `time` seconds from now.
    pub fn time_to_go(&self, state: &ReducedState, time: Seconds) -> Seconds {
        let Situation { vessel, own, goal, settings, .. } = *self.situation;
        let (run, end) = match (self.legs.first(), self.legs.last()) {
            (Some(leg), Some(last)) => {
                let run = leg.point.position().distance(state.position) + leg.remaining;
                ((run - last.point.arrival_radius.unwrap_or(0.0)).max(0.0), last.point.position())
            }
            _ => (0.0, state.position),
        };
        let mut to_go = run / vessel.cruise_speed;
        if let RouteEnd::Station(station) = &goal.end {
            let then = own.time + time + to_go;
            let ahead_of_station =
                Ray::from(station.pose_at(then)).along(end).min(station.joining_distance(vessel));
            let wait = ahead_of_station / station.motion.speed.max(MIN_WAITING_SPEED);
            to_go += meeting_time(station, end, then, vessel).max(wait);
        }
        to_go + settings.model.time_lost_accelerating(state.speed, vessel.cruise_speed).min(to_go)
    }
}
