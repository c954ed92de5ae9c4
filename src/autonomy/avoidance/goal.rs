//! Where own ship is bound, and about how she would get there from anywhere that a detour might leave her.

use std::ops::Range;

use super::track::{Leg, Track};
use crate::autonomy::station::StationTrack;
use crate::geometry::{Angle, Curve, Metres, MetresPerSecond, Point, Pose, Seconds, Vector};
use crate::vessel::{TimedState, VesselModel};

/// A smaller turn is taken as made at once.
const SLIGHT_TURN: Angle = Angle::from_degrees(12.0);
/// A turning station's track is followed in legs of this much turn.
const ARC_STEP: Angle = Angle::from_degrees(20.0);
const MAX_ARC_LEGS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mark {
    pub position: Point,
    /// For a waypoint, how near she must come. `None` for a corner of the route, which may be cut.
    pub within: Option<Metres>,
}

/// What follows the last mark.
#[derive(Debug, Clone, Copy, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a goal has only one, so a box would save nothing")]
pub enum End {
    /// The mission is over.
    Finish,
    /// She stops.
    Rest,
    Station(StationTrack),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Goal {
    pub marks: Vec<Mark>,
    pub end: End,
}

/// The way from a place to the goal.
pub struct Return {
    pub track: Track,
    /// The first place that she makes for.
    pub aim: Point,
    /// How many of the legs are the turn for it.
    turn_legs: usize,
    pub arrival: Seconds,
}

impl Return {
    pub fn turn(&self) -> &[Leg] {
        &self.track.legs()[..self.turn_legs]
    }
}

impl Goal {
    /// The point to steer for from `pose` at mission time `time`.
    pub fn aim(&self, pose: Pose, time: Seconds, vessel: &VesselModel) -> Point {
        match (self.marks_ahead(pose.position).first(), &self.end) {
            (Some(mark), _) => mark.position,
            // Close to the station its bearing swings wildly, and its course is what counts.
            (None, End::Station(track)) => {
                let meeting = track.pose_at(time + meeting_time(track, pose.position, time, vessel));
                let lead = 2.0 * vessel.turn_radius - meeting.position.distance(pose.position);
                meeting.advanced(lead.max(0.0), 0.0).position
            }
            (None, End::Finish | End::Rest) => pose.advanced(vessel.turn_radius, 0.0).position,
        }
    }

    /// A place where own ship must be, as it is now, and its velocity.
    pub fn fixture(&self, now: Seconds) -> Option<(Point, Vector)> {
        let waypoint = self.marks.iter().find(|mark| mark.within.is_some());
        match &self.end {
            End::Station(track) => Some(track.point.at(now)).map(|fix| (fix.position, fix.velocity())),
            End::Finish | End::Rest => waypoint.map(|mark| (mark.position, Vector::ZERO)),
        }
    }

    /// The way back from `pose` and `speed` at the start of `span`, to at least its end. Times count from `own`.
    pub fn way_from(
        &self,
        own: &TimedState,
        pose: Pose,
        speed: MetresPerSecond,
        span: Range<Seconds>,
        vessel: &VesselModel,
    ) -> Return {
        let (now, Range { start: after, end: until }) = (own.time, span);
        let mut track = Track::new(pose.position, after);
        let aim = self.aim(pose, now + after, vessel);
        let marks = self.marks_ahead(pose.position);
        let settles = match (marks.first(), &self.end) {
            (Some(mark), _) => {
                mark.within.is_some_and(|within| passes_within(pose, mark.position, within, vessel))
            }
            (None, End::Station(station)) => is_near(station, pose, now + after, vessel),
            (None, End::Finish | End::Rest) => true,
        };
        if !settles {
            turn_towards(&mut track, pose, speed, aim, vessel);
        }
        let (mut arrival, turn_legs) = (track.time, track.legs().len());
        let mut here = track.position;
        for (index, mark) in marks.iter().enumerate() {
            let (ahead, distance) = (mark.position - here).normalize_and_length();
            // At a waypoint she is still making for it, and carries on that way while she turns for the next.
            let carry = if index + 1 < marks.len() { vessel.turn_radius } else { 0.0 };
            let run = mark.within.map_or(distance, |within| (distance - within).max(0.0) + carry);
            (here, arrival) = (here + ahead * run, arrival + run / vessel.cruise);
            if track.time < until {
                track.extend(here, arrival);
            }
        }
        match &self.end {
            End::Station(station) => {
                arrival += meeting_time(station, here, now + arrival, vessel);
                if settles {
                    arrival += 2.0 * vessel.characteristics.response;
                }
                if track.time < until {
                    track.extend(station.pose_at(now + arrival).position, arrival);
                }
            }
            End::Rest if marks.is_empty() => {
                arrival += speed / vessel.braking(speed / 2.0) + 1.0;
                track.extend(pose.advanced(speed * (arrival - after) / 2.0, 0.0).position, arrival);
            }
            End::Rest | End::Finish => {}
        }
        self.stay(&mut track, now, until);
        Return { track, aim, turn_legs, arrival }
    }

    /// The planned `path` from where own ship is, and what follows it, as far ahead as `until`.
    pub fn way_along(
        &self,
        own: &TimedState,
        path: &[TimedState],
        until: Seconds,
        vessel: &VesselModel,
    ) -> Track {
        let mut track = Track::new(own.state.position, 0.0);
        let began = path.first().map_or(0.0, |first| first.time);
        let stride = (2.0 * vessel.characteristics.response / vessel.characteristics.planning_step) as usize;
        for sample in path.iter().step_by(stride.max(1)).skip(1).chain(path.last()) {
            if track.time >= until {
                break;
            }
            track.extend_within(sample.state.position, sample.time - began, vessel.turn_radius / 50.0);
        }
        self.stay(&mut track, own.time, until);
        track
    }

    /// Adds what she does once she has arrived.
    fn stay(&self, track: &mut Track, now: Seconds, until: Seconds) {
        match &self.end {
            End::Finish => {}
            End::Rest => track.extend(track.position, until),
            End::Station(station) => {
                let step = ARC_STEP.radians() / station.point.turn_rate.radians().abs();
                for _ in 0..MAX_ARC_LEGS {
                    let time = (track.time + step).min(until);
                    if time <= track.time {
                        break;
                    }
                    let run =
                        station.pose_at(now + time).position - station.pose_at(now + track.time).position;
                    track.extend(track.position + run, time);
                }
            }
        }
    }

    /// The marks from the first that is not a corner which `position` is already round.
    fn marks_ahead(&self, position: Point) -> &[Mark] {
        let is_passed = |pair: &[Mark]| {
            pair[0].within.is_none()
                && (position - pair[0].position).dot(pair[1].position - pair[0].position) > 0.0
        };
        &self.marks[self.marks.windows(2).take_while(|pair| is_passed(pair)).count()..]
    }
}

/// A station that cannot be caught is made for all the same.
fn meeting_time(station: &StationTrack, from: Point, time: Seconds, vessel: &VesselModel) -> Seconds {
    let straight_there = || station.pose_at(time).position.distance(from) / vessel.cruise;
    station.meeting_time(from, time, vessel.cruise, 0.0).unwrap_or_else(straight_there)
}

/// Whether station keeping would bring her onto the station without a turn to speak of.
fn is_near(station: &StationTrack, pose: Pose, time: Seconds, vessel: &VesselModel) -> bool {
    let place = station.pose_at(time);
    place.position.distance(pose.position) < vessel.turn_radius.max(3.0 * station.station.tolerance)
        && place.heading.apart(pose.heading) < SLIGHT_TURN * 3.0
}

fn passes_within(pose: Pose, waypoint: Point, within: Metres, vessel: &VesselModel) -> bool {
    let offset = waypoint - pose.position;
    let ahead = offset.dot(pose.heading.unit()).clamp(0.0, 2.0 * vessel.turn_radius);
    pose.advanced(ahead, 0.0).position.distance(waypoint) < within
}

/// Adds the turn for `aim`, and the time that it takes to gather way.
fn turn_towards(track: &mut Track, pose: Pose, speed: MetresPerSecond, aim: Point, vessel: &VesselModel) {
    let lag = (vessel.cruise - speed).max(0.0) / vessel.braking(vessel.cruise / 2.0) / 2.0;
    let is_slight = pose.heading.apart(Angle::of(aim - pose.position)) < SLIGHT_TURN;
    let carry = if is_slight { lag } else { lag.max(vessel.characteristics.response) };
    let pose = pose.advanced(speed * carry, 0.0);
    track.extend(pose.position, track.time + carry);
    let Some(curve) = Curve::towards(pose, aim, vessel.turn_radius).into_iter().next().filter(|_| !is_slight)
    else {
        return;
    };
    let (began, length) = (track.time, curve.pieces()[0].0);
    let (pieces, trace) = ((length / vessel.turn_radius).ceil(), curve.traced());
    for piece in 1..=pieces as u32 {
        let along = length * f64::from(piece) / pieces;
        track.extend(trace.pose_at(along).position, began + along / vessel.cruise);
    }
}
