//! The dispatcher: plans a route request for each vehicle, grants it when it is clear, and monitors the vehicle
//! until it stops.

mod backoff;
mod unblock;

use self::backoff::RetryBackoff;
use super::context::TickContext;
use super::corridor::Corridor;
use super::reservations::{Reservations, StopPosition};
use super::vehicle_cost_map::PlanningInputs;
use super::vehicle_planner::VehiclePlanner;
use crate::deck::agent::Agent;
use crate::deck::event::DeckEventKind;
use crate::deck::route::{DeckPath, SafeAStar};
use crate::deck::scenario::VehicleLimits;
use crate::geometry::{Metres, Rect, Seconds};
use crate::vessel::flight_deck::{AgentState, WaitReason};

/// The interval between attempts to grant the waiting vehicles' requests.
const ROUND_INTERVAL: Seconds = 0.5;
/// A vehicle that has right of way but cannot move gives up its route after this long.
const STALL_TIMEOUT: Seconds = 20.0;
/// How many times a vehicle may move aside on the way to one goal. The limit stops two vehicles from giving way
/// to each other for ever.
const MAX_MOVES_ASIDE: u32 = 8;

/// Granting one slice of a route takes about as long as this many cell expansions.
const GRANT_WORK: usize = 3;

/// A route that continues past the vehicle's goal, to let another agent reach its own.
#[derive(Debug)]
struct Overrun {
    /// The agent that is let through.
    for_agent: usize,
    /// The path from the end of the overrun back to the goal.
    return_path: DeckPath,
}

/// The dispatcher's state for one vehicle.
#[derive(Debug)]
struct DispatchState {
    agent: usize,
    limits: VehicleLimits,
    /// Whether the vehicle has a granted route that ends at its goal.
    is_driving_to_goal: bool,
    /// Whether the last search for a route failed and left the vehicle with no request.
    has_no_route: bool,
    /// Whether the request is a placeholder, made on moving aside, that must be planned again.
    is_request_stale: bool,
    /// Whether the vehicle may park even if that blocks another agent's request.
    may_block_others: bool,
    /// The agents that must cross this vehicle's parking spot while it must cross theirs. Its routes try to
    /// avoid their spots.
    mutual_blockers: Vec<usize>,
    /// The overrun, if the vehicle's request continues past its goal.
    overrun: Option<Overrun>,
    /// How many times the vehicle has moved aside since it last reached a goal.
    aside_count: u32,
    replan_backoff: RetryBackoff,
    aside_backoff: RetryBackoff,
    /// When the vehicle last moved or was waiting at a hold point.
    last_moved: Seconds,
}

impl DispatchState {
    fn may_move_aside(&mut self, now: Seconds) -> bool {
        self.aside_count < MAX_MOVES_ASIDE && self.aside_backoff.try_attempt(now)
    }
}

/// Plans and grants the routes of all vehicles.
#[derive(Debug)]
pub struct Dispatcher {
    states: Vec<DispatchState>,
    safe_astar: SafeAStar,
    next_round: Seconds,
}

impl Dispatcher {
    pub fn new(context: &TickContext, area: Rect, cell_size: Metres) -> Self {
        let states = context.agents.iter().enumerate().filter_map(|(agent, Agent { spec, .. })| {
            Some(DispatchState {
                agent,
                limits: spec.vehicle_limits()?,
                is_driving_to_goal: false,
                has_no_route: false,
                is_request_stale: false,
                may_block_others: false,
                mutual_blockers: Vec::new(),
                overrun: None,
                aside_count: 0,
                replan_backoff: RetryBackoff::READY,
                aside_backoff: RetryBackoff::READY,
                last_moved: 0.0,
            })
        });
        Self {
            states: states.collect(),
            safe_astar: SafeAStar::new(area, cell_size),
            next_round: ROUND_INTERVAL,
        }
    }

    pub fn step(&mut self, context: &mut TickContext, reservations: &mut Reservations) {
        self.safe_astar.start_tick(context.search_budget());
        let mut all_have_planned = true;
        for state in &mut self.states {
            let mut vehicle =
                VehicleDispatch { state, context, reservations, safe_astar: &mut self.safe_astar };
            vehicle.monitor();
            all_have_planned &= vehicle.ensure_request();
        }
        // Nothing is granted until every vehicle has planned, because the requests show which agents a vehicle would
        // block.
        if !all_have_planned || context.now < self.next_round {
            return;
        }

        // The first pass only grants routes, because that may save other vehicles from moving aside in the
        // second.
        for may_unblock in [false, true] {
            for state in &mut self.states {
                let mut vehicle =
                    VehicleDispatch { state, context, reservations, safe_astar: &mut self.safe_astar };
                if vehicle.needs_grant()
                    && vehicle.safe_astar.has_budget(vehicle.context.search_budget())
                    && !vehicle.try_grant()
                    && may_unblock
                {
                    vehicle.unblock();
                }
            }
        }
        // A round that used up the search budget is repeated in the next tick.
        if self.safe_astar.has_budget(context.search_budget()) {
            self.next_round = context.now + ROUND_INTERVAL;
        }
    }

    /// Lets the first vehicle that is waiting to park do so, although it blocks another agent. Returns false if
    /// there is no such vehicle.
    pub fn allow_blocking_park(&mut self, agents: &[Agent]) -> bool {
        let waits_to_park = |state: &&mut DispatchState| {
            matches!(agents[state.agent].state(), AgentState::Waiting(WaitReason::WouldBlock(_)))
        };
        let Some(state) = self.states.iter_mut().find(waits_to_park) else { return false };
        state.may_block_others = true;
        true
    }
}

/// One vehicle's dispatch state, together with the shared state that is needed to update it.
struct VehicleDispatch<'a, 'b> {
    state: &'a mut DispatchState,
    context: &'a mut TickContext<'b>,
    reservations: &'a mut Reservations,
    safe_astar: &'a mut SafeAStar,
}

impl VehicleDispatch<'_, '_> {
    fn agent(&mut self) -> &mut Agent {
        &mut self.context.agents[self.state.agent]
    }

    /// The index of the goal to request a route to. A vehicle that is driving to one goal already requests the
    /// next.
    fn requested_goal(&self) -> usize {
        self.context.agents[self.state.agent].goal_index + usize::from(self.state.is_driving_to_goal)
    }

    fn needs_grant(&self) -> bool {
        self.context.agents[self.state.agent].state().is_under_way()
            && self.reservations.granted_routes.get(self.state.agent).is_none()
    }

    /// Updates a vehicle that has a granted route: releases its hold points, and detects that it has finished
    /// or stalled.
    fn monitor(&mut self) {
        let index = self.state.agent;
        let now = self.context.now;
        self.reservations.granted_routes.update_holds(index);
        let Some(granted) = self.reservations.granted_routes.get(index) else { return };
        let held_by = granted.held_by();
        let is_stopped = self.context.bodies[index].speed == 0.0;
        if held_by.is_some() || !is_stopped {
            self.state.last_moved = now;
        }
        if granted.is_complete() && is_stopped {
            self.reservations.granted_routes.table.take(index);
            if std::mem::take(&mut self.state.is_driving_to_goal) {
                self.state.aside_count = 0;
                self.agent().reach_goal(now);
            } else {
                self.agent().enter(AgentState::Planning);
            }
        } else if now - self.state.last_moved > STALL_TIMEOUT {
            self.reservations.granted_routes.table.take(index);
            self.reservations.requests.take(index);
            self.reservations.stop_positions.set(
                index,
                StopPosition { footprint: self.context.bodies[index].footprint(), is_permanent: false },
            );
            self.state.is_driving_to_goal = false;
            self.agent().pending_events.push(DeckEventKind::Stalled);
            self.agent().enter(AgentState::Planning);
        } else if self.state.is_driving_to_goal {
            let agent_state = held_by.map_or(AgentState::Moving, |other| {
                AgentState::Waiting(WaitReason::RightOfWay(self.context.name(other)))
            });
            self.agent().enter(agent_state);
        }
    }

    /// Plans a request if the vehicle needs one. Returns false if the search budget has postponed this to a
    /// later tick.
    fn ensure_request(&mut self) -> bool {
        let agent = &self.context.agents[self.state.agent];
        let has_goal = !agent.state().is_final() && self.requested_goal() < agent.spec.goals.len();
        let needs_request =
            self.state.is_request_stale || self.reservations.requests.get(self.state.agent).is_none();
        if has_goal && needs_request && !self.state.has_no_route {
            if !self.safe_astar.has_budget(self.context.search_budget()) {
                return false;
            }
            self.plan_request();
        }
        true
    }

    fn planner<'a>(
        state: &DispatchState,
        context: &'a TickContext,
        reservations: &'a Reservations,
    ) -> VehiclePlanner<'a> {
        let DispatchState { agent, limits, .. } = *state;
        let start = reservations
            .granted_routes
            .get(agent)
            .map_or(context.bodies[agent].ray.pose, |granted| granted.path().end());
        let spec = &context.agents[agent].spec;
        VehiclePlanner {
            inputs: PlanningInputs { walls: context.walls, reservations, agent, spec, start },
            limits,
        }
    }

    fn plan_request(&mut self) {
        let index = self.state.agent;
        let goal = self.requested_goal();
        let planner = Self::planner(self.state, self.context, self.reservations);
        let spec = planner.inputs.spec;
        let parks = spec.parks_at(goal);
        let request =
            planner.route_to_goal(self.safe_astar, spec.goals[goal], parks, &self.state.mutual_blockers);
        // A search can miss a route that an earlier one found. The old request is then kept, unless it is
        // blocked permanently.
        let old = self.reservations.requests.take(index);
        let request = request.or(old.filter(|corridor| {
            !self.reservations.stop_positions_blocking(corridor, index).any(|(_, stop)| stop.is_permanent)
        }));
        self.state.has_no_route = request.is_none();
        self.state.is_request_stale = false;
        if let Some(corridor) = request {
            if parks {
                self.reservations.parking_spots.set(index, corridor.last_footprint());
            }
            self.reservations.requests.set(index, corridor);
        }
    }

    /// Grants the vehicle's request if it is clear, and returns whether it did. A blocked vehicle enters a
    /// waiting state that gives the reason.
    fn try_grant(&mut self) -> bool {
        let index = self.state.agent;
        let Some(corridor) = self.reservations.requests.get(index) else { return false };
        let parks = self.context.agents[index].spec.parks_at(self.requested_goal());
        let spot = corridor.last_footprint();
        let waits_to_park = parks && !self.state.may_block_others && self.state.overrun.is_none();
        let blocker = self.blocker().map(|other| WaitReason::BlockedBy(self.context.name(other)));
        let blocked = || self.reservations.requests_blocked_by(&spot, index).next().filter(|_| waits_to_park);
        if let Some(wait) = blocker.or_else(|| Some(WaitReason::WouldBlock(self.context.name(blocked()?)))) {
            self.agent().enter(AgentState::Waiting(wait));
            return false;
        }
        let Some(corridor) = self.reservations.requests.take(index) else { return false };
        if let Some(overrun) = self.state.overrun.take() {
            self.send_aside(corridor.path, Some(overrun.return_path), overrun.for_agent);
        } else {
            self.grant(corridor, parks);
            self.state.is_driving_to_goal = true;
            self.agent().enter(AgentState::Moving);
        }
        true
    }

    fn grant(&mut self, corridor: Corridor, parks: bool) {
        let state = &mut *self.state;
        state.replan_backoff = RetryBackoff::READY;
        state.aside_backoff = RetryBackoff::READY;
        state.last_moved = self.context.now;
        state.has_no_route = false;
        self.reservations
            .stop_positions
            .set(state.agent, StopPosition { footprint: corridor.last_footprint(), is_permanent: parks });
        self.safe_astar.count_work(GRANT_WORK * corridor.slices().len());
        self.reservations.granted_routes.grant(state.agent, corridor);
    }
}
