//! The remedies for a vehicle whose route request cannot be granted.

use super::{Overrun, VehicleDispatch};
use crate::deck::control::corridor::Corridor;
use crate::deck::control::vehicle_planner::AsideTiming;
use crate::deck::event::DeckEventKind;
use crate::deck::route::DeckPath;
use crate::vessel::flight_deck::{AgentState, StuckReason};

impl VehicleDispatch<'_, '_> {
    /// Tries to free the vehicle by planning again, and then by moving it aside. If both fail, a vehicle with no route
    /// is stuck, and a vehicle with a route may request an overrun.
    pub(super) fn unblock(&mut self) {
        if self.state.overrun.is_none() && self.state.replan_backoff.try_attempt(self.context.now) {
            self.replan();
            if self.try_grant() {
                return;
            }
        }
        if self.give_way() {
            return;
        }
        if self.state.has_no_route {
            self.agent().enter(AgentState::Stuck(StuckReason::NoRoute));
        } else {
            self.request_overrun();
        }
    }

    /// Plans again if the vehicle is blocked, because the agents in its way may have left or parked
    /// permanently.
    fn replan(&mut self) {
        let mutual_blockers = self.mutual_blockers();
        let Some(other) = self.blocker().or(mutual_blockers.first().copied()) else { return };
        self.state.mutual_blockers.retain(|known| !mutual_blockers.contains(known));
        self.state.mutual_blockers.extend(mutual_blockers);
        let event = DeckEventKind::ReplansAround(self.context.name(other));
        self.agent().pending_events.push(event);
        self.plan_request();
    }

    /// The first agent whose stop position blocks the vehicle's request.
    pub(super) fn blocker(&self) -> Option<usize> {
        let index = self.state.agent;
        self.reservations
            .stop_positions_blocking(self.reservations.requests.get(index)?, index)
            .next()
            .map(|(other, _)| other)
    }

    /// The agents that must cross this vehicle's parking spot while it must cross theirs.
    fn mutual_blockers(&self) -> Vec<usize> {
        let agents_crossing_spot = |owner| {
            self.reservations
                .parking_spots
                .get(owner)
                .into_iter()
                .flat_map(move |spot| self.reservations.requests_blocked_by(spot, owner))
        };
        let index = self.state.agent;
        agents_crossing_spot(index)
            .filter(|&other| agents_crossing_spot(other).any(|crossing| crossing == index))
            .collect()
    }

    /// Moves the vehicle aside if it blocks other agents' requests, and returns whether it did. The vehicle
    /// keeps a request for the way back and on to its goal.
    fn give_way(&mut self) -> bool {
        let index = self.state.agent;
        let footprint = self.context.bodies[self.state.agent].footprint();
        let has_priority =
            |other: &usize| self.state.has_no_route || self.context.agents[*other].state().is_under_way();
        let blocked: Vec<usize> =
            self.reservations.requests_blocked_by(&footprint, index).filter(has_priority).collect();
        let Some(&other) = blocked.first() else { return false };
        if !self.state.may_move_aside(self.context.now) {
            return false;
        }
        let planner = Self::planner(self.state, self.context, self.reservations);
        let Some(aside) = planner.route_aside(self.safe_astar, &blocked, AsideTiming::Now) else {
            return false;
        };
        let request = self.reservations.requests.get(index).filter(|_| self.state.overrun.take().is_none());
        let back = request.map(|request| aside.reversed().then(&request.path));
        self.send_aside(aside, back, other);
        true
    }

    /// Extends the vehicle's request past its goal. When two agents block each other's parking and replanning
    /// has found no way round, one must drive through both spots and out of the way before the other can park.
    fn request_overrun(&mut self) {
        let index = self.state.agent;
        let mutual_blockers = self.mutual_blockers();
        let Some(&mutual_blocker) =
            mutual_blockers.iter().find(|mutual_blocker| self.state.mutual_blockers.contains(mutual_blocker))
        else {
            return;
        };
        if self.state.overrun.is_some()
            || self.blocker().is_some()
            || !self.state.may_move_aside(self.context.now)
        {
            return;
        }
        let Some(request) = self.reservations.requests.get(index) else { return };
        let mut planner = Self::planner(self.state, self.context, self.reservations);
        planner.inputs.start = request.path.end();
        if let Some(beyond) = planner.route_aside(self.safe_astar, &mutual_blockers, AsideTiming::Later) {
            self.reservations
                .requests
                .set(index, Corridor::new(request.path.then(&beyond), planner.inputs.spec.shape));
            self.state.overrun = Some(Overrun { for_agent: mutual_blocker, return_path: beyond.reversed() });
        }
    }

    /// Grants `path`, on which the vehicle gives way to `other`. The path `back` becomes its placeholder
    /// request.
    pub(super) fn send_aside(&mut self, path: DeckPath, back: Option<DeckPath>, other: usize) {
        let shape = self.agent().spec.shape;
        if let Some(back) = back {
            self.reservations.requests.set(self.state.agent, Corridor::new(back, shape));
        }
        self.state.aside_count += 1;
        self.state.is_request_stale = true;
        self.grant(Corridor::new(path, shape), false);
        let agent_state = AgentState::GivingWay(self.context.name(other));
        self.agent().enter(agent_state);
    }
}
