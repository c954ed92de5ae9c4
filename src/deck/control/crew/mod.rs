//! The crew router: routes crew round stationary agents, and keeps them out of the vehicles' keep-clear zones.

mod cost_map;
mod keep_clear;
mod plan;

use self::cost_map::{CrewCostMap, CrewObstacles};
use super::context::TickContext;
use super::reservations::{Reservations, StopPosition};
use crate::deck::agent::Agent;
use crate::deck::body::{AgentBody, AvoidanceAbility};
use crate::deck::event::DeckEventKind;
use crate::deck::motion::{is_at_point, velocity_to_waypoint};
use crate::deck::route::SafeAStar;
use crate::deck::scenario::{ARRIVAL_DISTANCE, AgentGoal};
use crate::geometry::{Convex, Metres, Point, Pose, Rect, Seconds, Vector};
use crate::vessel::flight_deck::{AgentState, WaitReason};

/// A crew member whose outer circle is nearer than this to a keep-clear zone moves to a refuge.
const EVADE_GAP: Metres = 0.3;
/// A crew member waits rather than walk nearer than this to a keep-clear zone.
const WAIT_GAP: Metres = 0.45;
/// A refuge leaves at least this gap between the crew member and the vehicle's route.
const REFUGE_GAP: Metres = 0.65;
/// The interval between checks of a crew member's route and progress.
const CHECK_INTERVAL: Seconds = 1.5;
/// How far ahead the route is checked for obstacles.
const CHECK_DISTANCE: Metres = 12.0;
/// A crew member who moves less than this between two checks has stalled.
const MIN_PROGRESS: Metres = 0.25;
/// Crew who are nearer to each other than this can be in the same jam.
const JAM_DISTANCE: Metres = 1.5;
/// A crew member waits this far from the goal while another agent still has to cross it.
const GOAL_WAIT_DISTANCE: Metres = 3.0;

/// The router's state for one crew member.
#[derive(Debug)]
struct CrewState {
    /// The preferred velocity for this tick.
    preferred: Vector,
    /// The vehicle whose keep-clear zone the crew member is leaving.
    evading: Option<usize>,
    next_check: Seconds,
    /// The position at the last check. It is `None` if the crew member has had to wait since then.
    checked_position: Option<Point>,
    /// Whether the crew member is in a jam, after a stall or next to someone who is backing off.
    is_jammed: bool,
    /// The priority in a jam: the lowest rank goes first. It is normally the agent number. A crew member who is backing
    /// off takes the rank of the one who is passing.
    rank: usize,
}

/// Plans the routes of all crew, and gives each a preferred velocity.
#[derive(Debug)]
pub struct CrewRouter {
    /// One state for each agent. The entries for vehicles are not used.
    states: Vec<CrewState>,
    safe_astar: SafeAStar,
}

impl CrewRouter {
    pub fn new(context: &TickContext, area: Rect, cell_size: Metres) -> Self {
        let state = |rank| CrewState {
            is_jammed: false,
            rank,
            preferred: Vector::ZERO,
            evading: None,
            next_check: 0.0,
            checked_position: None,
        };
        Self {
            states: (0..context.agents.len()).map(state).collect(),
            safe_astar: SafeAStar::new(area, cell_size),
        }
    }

    pub fn preferred_velocity(&self, agent: usize) -> Vector {
        self.states[agent].preferred
    }

    pub fn step(&mut self, context: &mut TickContext, reservations: &mut Reservations) {
        self.safe_astar.start_tick(context.search_budget());
        for (index, state) in self.states.iter_mut().enumerate() {
            let agent = &context.agents[index];
            if agent.spec.vehicle_limits().is_none()
                && agent.state().is_under_way()
                && let Some(goal) = agent.next_goal()
            {
                let body = &context.bodies[index];
                let safe_astar = &mut self.safe_astar;
                let mut guidance =
                    CrewGuidance { index, goal, body, state, context, reservations, safe_astar };
                guidance.state.preferred = guidance.decide();
            }
        }
        for index in 0..self.states.len() {
            if self.states[index].is_jammed {
                self.resolve_jam(index, context);
            }
        }
    }

    /// Resolves a jam. If a neighbour with a lower rank is walking towards this crew member, the crew member
    /// backs off by taking that neighbour's preferred velocity.
    fn resolve_jam(&mut self, index: usize, context: &TickContext) {
        let position = context.bodies[index].ray.pose.position;
        let mut leader_rank = index;
        let mut leader_velocity = None;
        let is_backing_off = self.states[index].rank != index;
        context.bodies.visit(Rect::at(position).grown(JAM_DISTANCE), index, |other, body| {
            let CrewState { preferred, rank, ref mut is_jammed, .. } = self.states[other];
            let offset = position - body.ray.pose.position;
            let is_near = body.reaction == AvoidanceAbility::Steers && offset.length() < JAM_DISTANCE;
            // The neighbours of someone who is backing off join the jam, because they may have to make room.
            *is_jammed |= is_near && is_backing_off;
            if is_near && offset.dot(preferred) > 0.0 && rank < leader_rank {
                leader_rank = rank;
                leader_velocity = Some(preferred);
            }
        });
        let state = &mut self.states[index];
        state.rank = leader_rank;
        state.is_jammed = leader_velocity.is_some();
        state.preferred = leader_velocity.unwrap_or(state.preferred);
    }
}

/// One crew member's state, together with the shared state that is needed to update it.
struct CrewGuidance<'a, 'b> {
    index: usize,
    goal: AgentGoal,
    body: &'b AgentBody,
    state: &'a mut CrewState,
    context: &'a mut TickContext<'b>,
    reservations: &'a mut Reservations,
    safe_astar: &'a mut SafeAStar,
}

impl CrewGuidance<'_, '_> {
    fn agent(&mut self) -> &mut Agent {
        &mut self.context.agents[self.index]
    }

    /// Updates the crew member's route and state, and returns the preferred velocity.
    fn decide(&mut self) -> Vector {
        let position = self.body.ray.pose.position;
        let zone = if self.reservations.has_vehicles { self.nearest_keep_clear_zone(position) } else { None };
        if let Some((vehicle, _)) = zone.filter(|&(_, gap)| gap < EVADE_GAP)
            && self.state.evading.is_none()
            && self.can_plan()
        {
            self.evade(vehicle);
        }
        if self.state.evading.is_some() {
            return self.keep_evading();
        }
        let is_stalled = self.check_route();
        self.state.is_jammed |= is_stalled;
        if self.agent().waypoints.is_empty() {
            return Vector::ZERO;
        }
        if position.distance(self.goal.position) < GOAL_WAIT_DISTANCE && self.agent().waypoints.len() == 1 {
            if let Some(other) = self.agent_crossing_goal() {
                self.reservations.requests.take(self.index);
                return self.wait(WaitReason::WouldBlock(self.context.name(other)));
            }
            if self.try_to_stop(is_stalled) {
                return Vector::ZERO;
            }
        }
        let velocity = velocity_to_waypoint(self.agent(), position);
        let probe = position + velocity.clamp_length_max(WAIT_GAP - EVADE_GAP);
        if let Some((_, gap)) = zone
            && let Some((vehicle, next_gap)) = self.nearest_keep_clear_zone(probe)
            && next_gap < WAIT_GAP.min(gap)
        {
            return self.wait(WaitReason::RightOfWay(self.context.name(vehicle)));
        }
        self.agent().enter(AgentState::Moving);
        velocity
    }

    fn wait(&mut self, reason: WaitReason) -> Vector {
        self.state.checked_position = None;
        self.agent().enter(AgentState::Waiting(reason));
        Vector::ZERO
    }

    fn cost_map(&self, obstacles: CrewObstacles, avoids_crew: bool) -> CrewCostMap<'_, '_> {
        CrewCostMap {
            context: self.context,
            reservations: self.reservations,
            index: self.index,
            obstacles,
            avoids_crew,
        }
    }

    fn can_plan(&self) -> bool {
        self.safe_astar.has_budget(self.context.search_budget())
    }

    /// Schedules the next check, and returns whether the crew member has stalled since the last one.
    fn check_for_stall(&mut self) -> bool {
        let position = self.body.ray.pose.position;
        self.state.next_check = self.context.now + CHECK_INTERVAL;
        self.state
            .checked_position
            .replace(position)
            .is_some_and(|before| before.distance(position) < MIN_PROGRESS)
    }

    /// When a check is due, plans again if the route is missing or blocked, or if the crew member has stalled. Returns
    /// whether the crew member has stalled.
    fn check_route(&mut self) -> bool {
        if self.context.now < self.state.next_check || !self.can_plan() {
            return false;
        }
        let is_stalled = self.check_for_stall();
        let position = self.body.ray.pose.position;
        if let Some(&waypoint) = self.agent().waypoints.first() {
            let ahead = Convex::segment(position, position.move_towards(waypoint, CHECK_DISTANCE));
            let event = match self
                .cost_map(CrewObstacles::Standing, false)
                .nearest_agent(&ahead, self.body.shape.inner_radius())
            {
                Some((other, _)) => DeckEventKind::ReplansAround(self.context.name(other)),
                None if is_stalled => DeckEventKind::Stalled,
                None => return false,
            };
            self.agent().pending_events.push(event);
        }
        self.plan(is_stalled);
        is_stalled
    }

    /// An agent that still has to cross the place where the crew member would stop.
    fn agent_crossing_goal(&self) -> Option<usize> {
        let agent = &self.context.agents[self.index];
        let heading = self.goal.heading.unwrap_or(self.body.ray.pose.heading);
        let footprint = self.body.shape.at(Pose { position: *agent.waypoints.last()?, heading });
        self.agent_crossing(&footprint)
    }

    /// An agent whose granted route crosses `footprint`. If the crew member is about to park, requested routes
    /// count too.
    fn agent_crossing(&self, footprint: &Convex) -> Option<usize> {
        let agent = &self.context.agents[self.index];
        let requester = || self.reservations.requests_blocked_by(footprint, self.index).next();
        self.reservations
            .granted_route_blocked_by(footprint, self.index)
            .or_else(|| agent.spec.parks_at(agent.goal_index).then(requester)?)
    }

    /// Stops the crew member at the goal, or near enough to it after a stall. Returns whether the goal was
    /// reached.
    fn try_to_stop(&mut self, is_stalled: bool) -> bool {
        let pose = self.body.ray.pose;
        let now = self.context.now;
        let index = self.index;
        let is_there = self.agent().waypoints.last().is_some_and(|&end| is_at_point(pose.position, end));
        let is_near = pose.position.distance(self.goal.position) < 0.95 * ARRIVAL_DISTANCE;
        let stops = (is_there || is_stalled)
            && is_near
            && self.goal.is_met_by(pose)
            && self.agent_crossing(&self.body.footprint()).is_none();
        if stops {
            self.agent().reach_goal(now);
            self.state.next_check = now;
            self.state.checked_position = None;
            let is_permanent = self.agent().state().is_final();
            self.reservations.requests.take(index);
            self.reservations
                .stop_positions
                .set(index, StopPosition { footprint: self.body.footprint(), is_permanent });
        }
        stops
    }
}
