//! Routes crew round whoever stands still, and keeps them out of vehicles' lanes.

mod footing;
mod lanes;
mod plan;

use self::footing::{Footing, Regard};
use super::Scene;
use super::bookings::{Bookings, Stand};
use crate::deck::agent::Agent;
use crate::deck::body::{Body, Reaction};
use crate::deck::event::DeckEventKind;
use crate::deck::motion::{has_come_to, velocity_along};
use crate::deck::route::Surveyor;
use crate::deck::scenario::{ARRIVAL_DISTANCE, Goal};
use crate::geometry::{Convex, Metres, Point, Pose, Rect, Seconds, Vector};
use crate::vessel::flight_deck::{AgentState, WaitReason};

/// From a lane to a footprint's circle. Within the first, crew get out; they walk no nearer than the second; and
/// the third is where they get out to.
const IN_LANE: Metres = 0.3;
const AT_LANE: Metres = 0.45;
const OFF_LANE: Metres = 0.65;
/// How often a walk is checked, and how far ahead.
const REVIEW: Seconds = 1.5;
const REVIEW_AHEAD: Metres = 12.0;
/// Less ground than this made between two reviews is a stall.
const HEADWAY: Metres = 0.25;
/// Walkers nearer than this may be jammed against each other.
const JAM: Metres = 1.5;
/// Crew who may not yet stop at their goal wait this far from it.
const HOLDING_DISTANCE: Metres = 3.0;

#[derive(Debug)]
struct Walk {
    preferred: Vector,
    /// The vehicle out of whose lane the waypoints lead.
    evading: Option<usize>,
    next_review: Seconds,
    /// Where the walker was at the last review, if it has been free to walk since.
    reviewed_at: Option<Point>,
    /// Whether the walker has stalled, and not yet been rid of whoever was in the way.
    is_jammed: bool,
    /// In a jam the lowest goes first. It is the agent's number, or the rank of the one before whom it retreats.
    rank: usize,
}

#[derive(Debug)]
pub struct Marshal {
    /// One for each agent. Those of vehicles are not used.
    walks: Vec<Walk>,
    surveyor: Surveyor,
}

impl Marshal {
    pub fn new(scene: &Scene, area: Rect, cell: Metres) -> Self {
        let walk = |rank| Walk {
            is_jammed: false,
            rank,
            preferred: Vector::ZERO,
            evading: None,
            next_review: 0.0,
            reviewed_at: None,
        };
        Self { walks: (0..scene.agents.len()).map(walk).collect(), surveyor: Surveyor::new(area, cell) }
    }

    pub fn preferred_velocity(&self, agent: usize) -> Vector {
        self.walks[agent].preferred
    }

    pub fn step(&mut self, scene: &mut Scene, bookings: &mut Bookings) {
        self.surveyor.rest(scene.allowance());
        for (index, walk) in self.walks.iter_mut().enumerate() {
            let agent = &scene.agents[index];
            if agent.spec.wheels().is_none()
                && agent.state().is_under_way()
                && let Some(goal) = agent.next_goal()
            {
                let (body, surveyor) = (&scene.crowd[index], &mut self.surveyor);
                let mut walker = Walker { index, goal, body, walk, scene, bookings, surveyor };
                walker.walk.preferred = walker.decide();
            }
        }
        for index in 0..self.walks.len() {
            if self.walks[index].is_jammed {
                self.retreat(index, scene);
            }
        }
    }

    /// Where there is no room to pass, a walker goes the way of whoever outranks them and is pressing from behind.
    fn retreat(&mut self, index: usize, scene: &Scene) {
        let (position, mut leader) = (scene.crowd[index].ray.pose.position, (index, None));
        let is_retreating = self.walks[index].rank != index;
        scene.crowd.visit(Rect::at(position).grown(JAM), index, |other, body| {
            let Walk { preferred, rank, ref mut is_jammed, .. } = self.walks[other];
            let offset = position - body.ray.pose.position;
            let is_near = body.reaction == Reaction::Steers && offset.length() < JAM;
            // The jam spreads to those who must make room for the retreat.
            *is_jammed |= is_near && is_retreating;
            if is_near && offset.dot(preferred) > 0.0 && rank < leader.0 {
                leader = (rank, Some(preferred));
            }
        });
        let walk = &mut self.walks[index];
        (walk.rank, walk.is_jammed, walk.preferred) =
            (leader.0, leader.1.is_some(), leader.1.unwrap_or(walk.preferred));
    }
}

/// One crew member, with all that is needed to guide them.
struct Walker<'a, 'b> {
    index: usize,
    goal: Goal,
    body: &'b Body,
    walk: &'a mut Walk,
    scene: &'a mut Scene<'b>,
    bookings: &'a mut Bookings,
    surveyor: &'a mut Surveyor,
}

impl Walker<'_, '_> {
    fn agent(&mut self) -> &mut Agent {
        &mut self.scene.agents[self.index]
    }

    fn decide(&mut self) -> Vector {
        let position = self.body.ray.pose.position;
        let lane = if self.bookings.has_vehicles { self.nearest_lane(position) } else { None };
        if let Some((vehicle, _)) = lane.filter(|&(_, gap)| gap < IN_LANE)
            && self.walk.evading.is_none()
            && self.can_plan()
        {
            self.evade(vehicle);
        }
        if self.walk.evading.is_some() {
            return self.keep_evading();
        }
        let is_stalled = self.review();
        self.walk.is_jammed |= is_stalled;
        if self.agent().waypoints.is_empty() {
            return Vector::ZERO;
        }
        if position.distance(self.goal.position) < HOLDING_DISTANCE && self.agent().waypoints.len() == 1 {
            if let Some(other) = self.needs_goal() {
                self.bookings.wishes.take(self.index);
                return self.wait(WaitReason::WouldBlock(self.scene.name(other)));
            }
            if self.try_to_stop(is_stalled) {
                return Vector::ZERO;
            }
        }
        let velocity = velocity_along(self.agent(), position);
        let probe = position + velocity.clamp_length_max(AT_LANE - IN_LANE);
        if let Some((_, gap)) = lane
            && let Some((vehicle, next_gap)) = self.nearest_lane(probe)
            && next_gap < AT_LANE.min(gap)
        {
            return self.wait(WaitReason::RightOfWay(self.scene.name(vehicle)));
        }
        self.agent().enter(AgentState::Moving);
        velocity
    }

    fn wait(&mut self, reason: WaitReason) -> Vector {
        self.walk.reviewed_at = None;
        self.agent().enter(AgentState::Waiting(reason));
        Vector::ZERO
    }

    fn footing(&self, regard: Regard, minds_crew: bool) -> Footing<'_, '_> {
        Footing { scene: self.scene, bookings: self.bookings, index: self.index, regard, minds_crew }
    }

    fn can_plan(&self) -> bool {
        self.surveyor.is_ready(self.scene.allowance())
    }

    /// Starts the next period of review, and tells whether the last was a stall.
    fn take_stock(&mut self) -> bool {
        let position = self.body.ray.pose.position;
        self.walk.next_review = self.scene.now + REVIEW;
        self.walk.reviewed_at.replace(position).is_some_and(|before| before.distance(position) < HEADWAY)
    }

    /// From time to time, plans a route if there is none or it is blocked. Tells whether the walker has stalled.
    fn review(&mut self) -> bool {
        if self.scene.now < self.walk.next_review || !self.can_plan() {
            return false;
        }
        let (is_stalled, position) = (self.take_stock(), self.body.ray.pose.position);
        if let Some(&waypoint) = self.agent().waypoints.first() {
            let ahead = Convex::segment(position, position.move_towards(waypoint, REVIEW_AHEAD));
            let news = match self
                .footing(Regard::Standing, false)
                .nearest_agent(&ahead, self.body.shape.inner_radius())
            {
                Some((other, _)) => DeckEventKind::ReplansRound(self.scene.name(other)),
                None if is_stalled => DeckEventKind::Stalled,
                None => return false,
            };
            self.agent().news.push(news);
        }
        self.plan(is_stalled);
        is_stalled
    }

    /// Someone who has yet to cross the place where the walker would stop.
    fn needs_goal(&self) -> Option<usize> {
        let agent = &self.scene.agents[self.index];
        let heading = self.goal.heading.unwrap_or(self.body.ray.pose.heading);
        let footprint = self.body.shape.at(Pose { position: *agent.waypoints.last()?, heading });
        self.crosser(&footprint)
    }

    fn crosser(&self, footprint: &Convex) -> Option<usize> {
        let agent = &self.scene.agents[self.index];
        let wisher = || self.bookings.wishing_through(footprint, self.index).next();
        self.bookings
            .passing_through(footprint, self.index)
            .or_else(|| agent.spec.parks_at(agent.goal).then(wisher)?)
    }

    /// Stops if the walker is at the goal, or as near as they can get.
    fn try_to_stop(&mut self, is_stalled: bool) -> bool {
        let (pose, now, index) = (self.body.ray.pose, self.scene.now, self.index);
        let is_there = self.agent().waypoints.last().is_some_and(|&end| has_come_to(pose.position, end));
        let is_near = pose.position.distance(self.goal.position) < 0.95 * ARRIVAL_DISTANCE;
        let stops = (is_there || is_stalled)
            && is_near
            && self.goal.is_met_by(pose)
            && self.crosser(&self.body.footprint()).is_none();
        if stops {
            self.agent().reach_goal(now);
            (self.walk.next_review, self.walk.reviewed_at) = (now, None);
            let is_for_good = self.agent().state().is_final();
            self.bookings.wishes.take(index);
            self.bookings.stands.set(index, Stand { footprint: self.body.footprint(), is_for_good });
        }
        stops
    }
}
