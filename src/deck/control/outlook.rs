//! The deck as a vehicle sees it when planning a route: what it must go round, and what it pays to cross.

use std::cell::RefCell;

use super::bookings::Stand;
use super::wish::Planner;
use crate::deck::route::{CLEARANCE, Terrain, Toll};
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres, Point, Rect, Vector};

/// The costs of a metre beyond its length: wholly inside the safe radius, through someone who will have to move
/// or through a berth, and against other traffic.
const CLOSENESS_TOLL: f64 = 1.5;
const STAND_TOLL: f64 = 6.0;
const BERTH_TOLL: f64 = 2.0;
const STREAM_TOLL: f64 = 0.8;
/// The room left to others' routes when moving aside, and at their sides when reckoning tolls.
pub const PASSING_ROOM: Metres = 0.9;
/// How much further than it is asked an outlook looks, so that the next few questions need no look of their own.
const LOOK_ROUND: Metres = 6.0;

/// What a route must go round, apart from walls and those who stand for good.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regard {
    Nothing,
    /// Others' berths, but only as places to park.
    Parking,
    /// The berths of those who wait for this vehicle, and for whom it must wait in turn.
    Rivals,
    Stands,
    Berths,
}

pub struct Outlook<'a> {
    planner: &'a Planner<'a>,
    regard: Regard,
    rivals: &'a [usize],
    /// No route can go round those that cover its goal or its start.
    excused_stands: Vec<usize>,
    excused_berths: Vec<usize>,
    vicinity: RefCell<Vicinity<'a>>,
}

/// All that must not be touched in an area. A search asks about one place many times running.
struct Vicinity<'a> {
    area: Rect,
    solids: Vec<&'a Convex>,
}

impl<'a> Outlook<'a> {
    /// `goal` is where the route must end, if that is settled.
    pub fn new(planner: &'a Planner, regard: Regard, rivals: &'a [usize], goal: Option<Point>) -> Self {
        let Planner { bookings, agent, spec, start, .. } = *planner;
        let (mut excused_stands, mut excused_berths) = (Vec::new(), Vec::new());
        excused_berths.extend(bookings.berths_within(&spec.shape.at(start), CLEARANCE, agent));
        if let Some(goal) = goal.map(Convex::point) {
            let reach = spec.shape.inner_radius() + CLEARANCE;
            excused_berths.extend(bookings.berths_within(&goal, reach, agent));
            let stands = bookings.stands.near(goal.bounds().grown(reach), agent);
            let covering = stands.filter(|(_, stand, _)| stand.footprint.gap(&goal, reach) < reach);
            excused_stands.extend(covering.map(|(other, ..)| other));
        }
        let vicinity = RefCell::new(Vicinity { area: Rect::around([]), solids: Vec::new() });
        Self { planner, regard, rivals, excused_stands, excused_berths, vicinity }
    }

    fn look_round(&self, area: Rect, vicinity: &mut Vicinity<'a>) {
        let Planner { walls, bookings, agent, .. } = *self.planner;
        let solids = &mut vicinity.solids;
        solids.clear();
        walls.visit(area, |wall| solids.push(&wall.line));
        let stands =
            bookings.stands.near(area, agent).filter(|&(other, stand, _)| self.minds_stand(other, stand));
        solids.extend(stands.map(|(_, stand, _)| &stand.footprint));
        if self.regard == Regard::Berths || !self.rivals.is_empty() {
            let berths = bookings.berths.near(area, agent).filter(|&(other, ..)| self.minds_berth(other));
            solids.extend(berths.map(|(_, berth, _)| berth));
        }
        vicinity.area = area;
    }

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
        let (wanted, mut vicinity) = (shape.bounds().grown(limit), self.vicinity.borrow_mut());
        if vicinity.area.joined(wanted) != vicinity.area {
            self.look_round(wanted.grown(LOOK_ROUND), &mut vicinity);
        }
        let (mut least, mut nearest) = (limit, 0);
        for (index, solid) in vicinity.solids.iter().enumerate() {
            let gap = solid.gap(shape, least);
            if gap < least {
                (least, nearest) = (gap, index);
            }
        }
        // The nearest is likely to be so again, and with it first the rest are soon ruled out.
        if nearest > 0 {
            vicinity.solids.swap(0, nearest);
        }
        least
    }

    fn toll(&self, point: Point, clearance: Metres) -> Toll {
        let Planner { bookings, agent, spec, .. } = *self.planner;
        let reach = spec.shape.width / 2.0 + PASSING_ROOM;
        let (centre, area) = (Convex::point(point), Rect::at(point).grown(reach));
        let is_near = |other: &Convex| other.gap(&centre, reach) < reach;
        // If stands are regarded, the only stands that a route may cross are those excused.
        let is_stood_on = (self.regard < Regard::Stands || !self.excused_stands.is_empty())
            && (bookings.stands.near(area, agent))
                .any(|(other, stand, _)| !self.minds_stand(other, stand) && is_near(&stand.footprint));
        let is_taken = |other| bookings.stands.get(other).is_some_and(|stand| stand.is_for_good);
        let is_berth = || {
            self.regard < Regard::Berths
                && bookings
                    .berths
                    .near(area, agent)
                    .any(|(other, berth, _)| is_near(berth) && !is_taken(other))
        };
        let passages = bookings.passages.register.near(area, agent);
        let ahead = passages.filter(|(_, passage, part)| !passage.slices_left(*part).is_empty());
        let ways = ahead.map(|(_, passage, part)| (passage.way(), part));
        let ways = ways.chain(bookings.wishes.near(area, agent).map(|(_, way, part)| (way, part)));
        let axes = ways.filter_map(|(way, part)| way.axis_near(part, point, reach));
        let stream: Vector = axes.map(|axis| axis.to - axis.from).sum();
        let crossing = if is_stood_on {
            STAND_TOLL
        } else if is_berth() {
            BERTH_TOLL
        } else {
            0.0
        };
        let flat = CLOSENESS_TOLL * (1.0 - clearance / spec.safe_radius).max(0.0) + crossing;
        Toll { flat, stream: stream.normalize_or_zero() * STREAM_TOLL }
    }
}
