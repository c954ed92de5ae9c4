//! Planning a vehicle's route among the others' bookings.

use super::bookings::Bookings;
use super::outlook::{Outlook, PASSING_ROOM, Regard};
use super::way::Way;
use crate::deck::route::{CLEARANCE, Destination, Fineness, Path, Surveyor, Vehicle, drive_aside, drive_to};
use crate::deck::scenario::{AgentSpec, Goal, Wheels};
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Pose};

/// Routes turn a little wider than a vehicle can, so that even chords of its track show no tighter turn.
const TURNING_RESERVE: f64 = 1.03;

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
    pub spec: &'a AgentSpec,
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
            let outlook = Outlook::new(self, regard, rivals, Some(goal.position));
            drive_to(surveyor, &outlook, self.vehicle(), &Destination { goal, may_stop }, (budget, finest))
        })?;
        Some(Way::new(path, self.spec.shape))
    }

    /// A route to a place off the wishes of those who are `blocked`.
    pub fn aside(&self, surveyor: &mut Surveyor, blocked: &[usize], passing: Passing) -> Option<Path> {
        let (bookings, agent) = (self.bookings, self.agent);
        let outlook = match passing {
            Passing::Now => Outlook::new(self, Regard::Stands, &[], None),
            Passing::Later => Outlook::new(self, Regard::Rivals, blocked, None),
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
}
