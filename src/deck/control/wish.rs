//! Planning a vehicle's route among the others' bookings.

use super::bookings::{Bookings, Stand};
use super::way::Way;
use crate::deck::route::{
    CLEARANCE, Destination, Fineness, Path, Surveyor, Terrain, Toll, Vehicle, drive_aside, drive_to,
};
use crate::deck::scenario::{Goal, Spec, Wheels};
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres, Point, Pose, Rect, Vector};

/// Routes turn a little wider than a vehicle can, so that even chords of its track show no tighter turn.
const TURNING_RESERVE: f64 = 1.03;
/// The costs of a metre beyond its length: wholly inside the safe radius, through someone who will have to move
/// or through a berth, and against other traffic.
const CLOSENESS_TOLL: f64 = 1.5;
const STAND_TOLL: f64 = 6.0;
const BERTH_TOLL: f64 = 2.0;
const STREAM_TOLL: f64 = 0.8;
/// The room left to others' routes when moving aside, and at their sides when reckoning tolls.
const PASSING_ROOM: Metres = 0.9;

/// What a route must go round, apart from walls and those who stand for good.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Regard {
    Nothing,
    /// Others' berths, but only as places to park.
    Parking,
    /// The berths of those who wait for this vehicle, and for whom it must wait in turn.
    Rivals,
    Stands,
    Berths,
}

/// Each is tried in turn, with its budget of expansions and its finest grid.
const ATTEMPTS: [(Regard, usize, Fineness); 5] = [
    (Regard::Berths, 800, Fineness::Coarse),
    (Regard::Stands, 3000, Fineness::Fine),
    (Regard::Rivals, 6000, Fineness::Fine),
    (Regard::Parking, 20_000, Fineness::Fine),
    (Regard::Nothing, 6000, Fineness::Fine),
];
/// Expansions for finding a place out of everyone's way, and then one out of the way of those who are blocked.
const ASIDE_BUDGETS: [usize; 2] = [1500, 12_000];

/// When a route out of the way is to be driven.
#[derive(Debug, Clone, Copy)]
pub enum Passing {
    /// So it must be free.
    Now,
    /// So others can move off it, but it must keep off the berths of those for whom it is.
    Later,
}

pub struct Planner<'a> {
    pub walls: &'a Walls,
    pub bookings: &'a Bookings,
    pub agent: usize,
    pub spec: &'a Spec,
    pub wheels: Wheels,
    pub start: Pose,
}

impl Planner<'_> {
    /// The route to a goal that needs least of others. The vehicle `parks` there, or only dwells.
    pub fn wish(
        &self,
        surveyor: &mut Surveyor,
        (goal, parks): (Goal, bool),
        rivals: &[usize],
    ) -> Option<Way> {
        if goal.is_met_by(self.start) {
            return Some(Way::new(Path::new(self.start, []), self.spec.shape));
        }
        let path = ATTEMPTS.into_iter().find_map(|(regard, budget, finest)| {
            let may_stop = |footprint: &Convex| {
                !parks
                    || regard == Regard::Nothing
                    || self.bookings.is_off_berths(footprint, CLEARANCE, self.agent)
            };
            let outlook = self.outlook(regard, rivals, Some(goal.position));
            drive_to(surveyor, &outlook, self.vehicle(), &Destination { goal, may_stop }, (budget, finest))
        })?;
        Some(Way::new(path, self.spec.shape))
    }

    /// A route to a place off the wishes of those who are `blocked`.
    pub fn aside(&self, surveyor: &mut Surveyor, blocked: &[usize], passing: Passing) -> Option<Path> {
        let (bookings, agent) = (self.bookings, self.agent);
        let outlook = match passing {
            Passing::Now => self.outlook(Regard::Stands, &[], None),
            Passing::Later => self.outlook(Regard::Rivals, blocked, None),
        };
        let suits_all = |footprint: &Convex| {
            bookings.is_off_wishes(footprint, PASSING_ROOM, agent, |_| true)
                && bookings.is_off_passages(footprint, PASSING_ROOM, agent, |_| true)
                && bookings.is_off_berths(footprint, PASSING_ROOM, agent)
        };
        // A wish down the middle of a passage leaves no place off it, but may yet be planned round one who hugs the wall.
        let is_pulled_over = |footprint: &Convex| {
            let mut wishes =
                bookings.wishes.near(footprint.bounds(), agent).filter(|(other, ..)| blocked.contains(other));
            self.walls.gap(footprint, PASSING_ROOM) < PASSING_ROOM
                && wishes.all(|(_, way, part)| way.axis(part).gap(footprint, PASSING_ROOM) >= PASSING_ROOM)
        };
        let will_do = |footprint: &Convex| {
            bookings.is_off_wishes(footprint, CLEARANCE, agent, |other| blocked.contains(&other))
        };
        drive_aside(surveyor, &outlook, self.vehicle(), suits_all, ASIDE_BUDGETS[0])
            .or_else(|| drive_aside(surveyor, &outlook, self.vehicle(), will_do, ASIDE_BUDGETS[1]))
            .or_else(|| drive_aside(surveyor, &outlook, self.vehicle(), is_pulled_over, ASIDE_BUDGETS[0]))
    }

    fn vehicle(&self) -> (Vehicle, Pose) {
        (Vehicle { shape: self.spec.shape, radius: self.wheels.turning_radius * TURNING_RESERVE }, self.start)
    }

    fn outlook(&self, regard: Regard, rivals: &[usize], goal: Option<Point>) -> Outlook<'_> {
        let (bookings, agent) = (self.bookings, self.agent);
        let (here, reach) = (self.spec.shape.at(self.start), self.spec.shape.inner_radius() + CLEARANCE);
        let (mut excused_stands, mut excused_berths) = (Vec::new(), Vec::new());
        for (shape, reach) in
            goal.map(|goal| (Convex::point(goal), reach)).into_iter().chain([(here, CLEARANCE)])
        {
            let (area, is_near) =
                (shape.bounds().grown(reach), |other: &Convex| other.gap(&shape, reach) < reach);
            excused_berths.extend(
                bookings
                    .berths
                    .near(area, agent)
                    .filter(|(_, berth, _)| is_near(berth))
                    .map(|(other, ..)| other),
            );
            if shape != here {
                let stands = bookings.stands.near(area, agent);
                excused_stands.extend(
                    stands.filter(|(_, stand, _)| is_near(&stand.footprint)).map(|(other, ..)| other),
                );
            }
        }
        Outlook { planner: self, regard, rivals: rivals.to_vec(), excused_stands, excused_berths }
    }
}

struct Outlook<'a> {
    planner: &'a Planner<'a>,
    regard: Regard,
    rivals: Vec<usize>,
    /// No route can go round those that cover its goal or its start.
    excused_stands: Vec<usize>,
    excused_berths: Vec<usize>,
}

impl Outlook<'_> {
    fn minds_stand(&self, other: usize, stand: &Stand) -> bool {
        stand.is_for_good || (self.regard >= Regard::Stands && !self.excused_stands.contains(&other))
    }

    fn minds_berth(&self, other: usize) -> bool {
        (self.regard == Regard::Berths || (self.regard >= Regard::Rivals && self.rivals.contains(&other)))
            && !self.excused_berths.contains(&other)
    }
}

impl Terrain for Outlook<'_> {
    fn walls(&self) -> &Walls {
        self.planner.walls
    }

    fn gap(&self, shape: &Convex, limit: Metres) -> Metres {
        let Planner { walls, bookings, agent, .. } = *self.planner;
        let mut gap = walls.gap(shape, limit);
        let area = shape.bounds().grown(gap);
        for (other, stand, _) in bookings.stands.near(area, agent) {
            if self.minds_stand(other, stand) {
                gap = stand.footprint.gap(shape, gap);
            }
        }
        if self.regard == Regard::Berths || !self.rivals.is_empty() {
            for (other, berth, _) in bookings.berths.near(area, agent) {
                if self.minds_berth(other) {
                    gap = berth.gap(shape, gap);
                }
            }
        }
        gap
    }

    fn toll(&self, point: Point, clearance: Metres) -> Toll {
        let Planner { bookings, agent, spec, .. } = *self.planner;
        let reach = spec.shape.width / 2.0 + PASSING_ROOM;
        let (centre, area) = (Convex::point(point), Rect::at(point).grown(reach));
        let is_near = |other: &Convex| other.gap(&centre, reach) < reach;
        let mut flat = CLOSENESS_TOLL * (1.0 - clearance / spec.safe_radius).max(0.0);
        if bookings
            .stands
            .near(area, agent)
            .any(|(other, stand, _)| !self.minds_stand(other, stand) && is_near(&stand.footprint))
        {
            flat += STAND_TOLL;
        } else if self.regard < Regard::Berths
            && bookings.berths.near(area, agent).any(|(other, berth, _)| {
                is_near(berth) && !bookings.stands.get(other).is_some_and(|stand| stand.is_for_good)
            })
        {
            flat += BERTH_TOLL;
        }
        let passages = bookings.passages.register.near(area, agent);
        let ahead = passages.filter(|(_, passage, part)| !passage.slices_left(*part).is_empty());
        let ways = ahead.map(|(_, passage, part)| (passage.way(), part));
        let ways = ways.chain(bookings.wishes.near(area, agent).map(|(_, way, part)| (way, part)));
        let stream: Vector = ways
            .filter_map(|(way, part)| way.axis_near(part, point, reach))
            .map(|axis| axis.to - axis.from)
            .sum();
        Toll { flat, stream: stream.normalize_or_zero() * STREAM_TOLL }
    }
}
