//! The deck simulation and its step: plan, choose, move, record.

use super::agent::Agent;
use super::baseline::Baseline;
use super::bodies::Bodies;
use super::body::{AgentBody, AvoidanceAbility};
use super::control::{KEEP_CLEAR_LENGTH, TickContext, TrafficControl};
use super::event::{DeckEvent, DeckEventKind};
use super::gamma::{ConstraintBuilder, VelocityConstraints};
use super::method::{AvoidanceModel, DeckMethod};
use super::metrics::DeckMetrics;
use super::motion::{self, DriveInput, RouteFollower, SafeStopCheck};
use super::scenario::{ARRIVAL_DISTANCE, AgentGoal, AgentSpec, DeckScenario, Locomotion};
use super::view::AgentSnapshot;
use super::walls::Walls;
use super::watchdog::Watchdog;
use crate::geometry::{Metres, MetresPerSecond, Seconds, Vector};
use crate::tick::Tick;
use crate::vessel::flight_deck::{AgentState, StuckReason};

/// A new hold point must be at least this far beyond a vehicle's stopping distance, because the vehicle plans its speed
/// with less than full braking.
const STOPPING_MARGIN: Metres = 0.7;

/// The source of the agents' routes, which depends on the method.
#[derive(Debug)]
enum RouteSource {
    Coordinated(Box<TrafficControl>),
    Baseline(Box<Baseline>),
}

/// What an agent has chosen to do in this tick.
#[derive(Debug, Clone, Copy)]
enum AgentAction {
    Stand,
    Walk(Vector),
    Steer(DriveInput),
    /// Follow the granted route at this speed.
    Drive(MetresPerSecond),
}

/// A running simulation of all the agents on one deck.
#[derive(Debug)]
pub struct DeckSimulation {
    method: DeckMethod,
    walls: Walls,
    agents: Vec<Agent>,
    bodies: Bodies,
    route_source: RouteSource,
    constraint_builder: ConstraintBuilder,
    /// One action for each agent. The vector is kept to avoid an allocation in each tick.
    actions: Vec<AgentAction>,
    watchdog: Watchdog,
    ticks: u64,
    /// When the last agent arrived, left or got stuck.
    settled_at: Option<Seconds>,
}

impl DeckSimulation {
    /// Starts a simulation. Agents are kept apart only if the scenario has no invalid starts.
    pub fn new(scenario: &DeckScenario) -> Self {
        Self::resume(scenario, scenario.agents.iter().cloned().map(Agent::new).collect(), 0)
    }

    /// A spec for each agent, with its present pose as the start and its remaining goals.
    pub fn current_specs(&self) -> Vec<AgentSpec> {
        self.agents
            .iter()
            .enumerate()
            .map(|(index, agent)| agent.current_spec(self.bodies[index].ray.pose))
            .collect()
    }

    /// Stops every agent at once and plans again for `scenario`, whose agents are an edited copy of
    /// [`Self::current_specs`]. The clock and the metrics carry on.
    pub fn restart_with(&mut self, scenario: &DeckScenario) {
        let mut before = std::mem::take(&mut self.agents).into_iter();
        let agents = scenario.agents.iter().cloned().map(|spec| Agent::new(spec).with_history(before.next()));
        *self = Self::resume(scenario, agents.collect(), self.ticks);
    }

    fn resume(scenario: &DeckScenario, mut agents: Vec<Agent>, ticks: u64) -> Self {
        let area = scenario.layout.bounds();
        let walls = Walls::new(&scenario.layout);
        let now = ticks as f64 * Tick::LENGTH;
        let departed =
            Vec::from_iter((0..agents.len()).filter(|&index| *agents[index].state() == AgentState::Left));
        // A keep-clear zone is rounded up to whole slices, so it may be one slice longer.
        let mut bodies = Bodies::new(&scenario.agents, area, KEEP_CLEAR_LENGTH + 1.0);
        if !departed.is_empty() {
            for &index in &departed {
                bodies.remove(index);
            }
            bodies.reindex();
        }
        let route_source = if scenario.method == DeckMethod::Coordinated {
            let context = TickContext { now, agents: &mut agents, bodies: &bodies, walls: &walls };
            let mut control = TrafficControl::new(&context, area, scenario.cell_size);
            for &index in &departed {
                control.release(index, &AgentState::Left, &bodies);
            }
            RouteSource::Coordinated(control.into())
        } else {
            RouteSource::Baseline(Baseline::new(scenario).into())
        };
        let watchdog = Watchdog::new(&agents, now);
        let constraint_builder = ConstraintBuilder::default();
        Self {
            method: scenario.method,
            walls,
            agents,
            bodies,
            route_source,
            constraint_builder,
            actions: Vec::new(),
            watchdog,
            ticks,
            settled_at: None,
        }
    }

    /// Advances the simulation by one tick, and returns the events of that tick.
    pub fn step(&mut self) -> Vec<DeckEvent> {
        if self.is_settled() {
            return Vec::new();
        }
        let now = self.time();
        self.start_due_agents(now);

        if let RouteSource::Coordinated(control) = &mut self.route_source {
            control.step(&mut TickContext {
                now,
                agents: &mut self.agents,
                bodies: &self.bodies,
                walls: &self.walls,
            });
        }
        if self.watchdog.has_expired(&self.agents, &self.bodies, now) {
            self.break_standstill();
        }
        // Every agent chooses before any agent moves, so that all see the same state.
        self.actions.resize(self.agents.len(), AgentAction::Stand);
        for index in 0..self.agents.len() {
            self.actions[index] = self.choose(index);
        }
        for index in 0..self.agents.len() {
            self.carry_out(index, self.actions[index]);
        }
        self.ticks += 1;
        let events = self.record();
        self.bodies.reindex();
        let is_done =
            |(index, agent): (usize, &Agent)| agent.state().is_final() && self.bodies[index].speed == 0.0;
        self.settled_at = self.agents.iter().enumerate().all(is_done).then(|| self.time());
        events
    }

    /// Whether every agent has arrived, left or got stuck, so that nothing more will happen.
    pub fn is_settled(&self) -> bool {
        self.settled_at.is_some()
    }

    /// Every agent in the scenario's order, including agents that have left the deck.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = AgentSnapshot<'_>> {
        self.agents.iter().enumerate().map(|(index, agent)| {
            let granted = self.control().and_then(|control| control.granted_routes().get(index));
            AgentSnapshot::new(
                agent,
                &self.bodies[index],
                granted.map(|granted| (granted.path(), granted.travelled())),
            )
        })
    }

    pub fn metrics(&self) -> DeckMetrics {
        let has_arrived = |agent: &Agent| agent.state().has_arrived();
        let with_goals = self.agents.iter().filter(|agent| !agent.spec.goals.is_empty());
        let tracks: Vec<_> = with_goals.map(|agent| (&agent.track_metrics, has_arrived(agent))).collect();
        DeckMetrics::of(&tracks, self.settled_at.filter(|_| self.agents.iter().all(has_arrived)))
    }

    fn time(&self) -> Seconds {
        self.ticks as f64 * Tick::LENGTH
    }

    fn control(&self) -> Option<&TrafficControl> {
        match &self.route_source {
            RouteSource::Coordinated(control) => Some(control),
            RouteSource::Baseline(_) => None,
        }
    }

    /// Starts the agents whose wait is over, and sets each body's [`AvoidanceAbility`] for this tick.
    fn start_due_agents(&mut self, now: Seconds) {
        for (index, agent) in self.agents.iter_mut().enumerate() {
            agent.start_if_due(now);
            self.bodies[index].reaction = match &self.route_source {
                _ if !agent.state().is_under_way() => AvoidanceAbility::Stands,
                RouteSource::Coordinated(control) if agent.spec.vehicle_limits().is_some() => control
                    .granted_routes()
                    .get(index)
                    .map_or(AvoidanceAbility::Stands, |_| AvoidanceAbility::Brakes),
                _ => AvoidanceAbility::Steers,
            };
        }
    }

    /// Ends a standstill. Traffic control lets a waiting vehicle park. If there is none, one agent (a vehicle if
    /// possible) is declared stuck, because releasing its reservations may free the others. Under a baseline, every
    /// agent under way is declared stuck.
    fn break_standstill(&mut self) {
        if let RouteSource::Coordinated(control) = &mut self.route_source
            && control.allow_blocking_park(&self.agents)
        {
            return;
        }
        let count = if self.control().is_some() { 1 } else { usize::MAX };
        let mut under_way: Vec<_> =
            self.agents.iter_mut().filter(|agent| agent.state().is_under_way()).collect();
        under_way.sort_by_key(|agent| agent.spec.vehicle_limits().is_none());
        for agent in under_way.into_iter().take(count) {
            agent.enter(AgentState::Stuck(StuckReason::NoProgress));
        }
    }

    /// Chooses an agent's action from its route and GAMMA's constraints.
    fn choose(&mut self, index: usize) -> AgentAction {
        let now = self.time();
        let avoidance = self.method.avoidance();
        let agent = &mut self.agents[index];
        let body = &self.bodies[index];
        let (preferred, follower) = match &mut self.route_source {
            RouteSource::Coordinated(control) => {
                (control.preferred_velocity(index), route_follower(control, index, agent))
            }
            RouteSource::Baseline(baseline) => (baseline.guide(agent, body, &self.walls, now), None),
        };
        let limits = agent.spec.limits_under(self.method);
        let top_speed = agent.top_speed();
        if follower.is_none() && (body.reaction != AvoidanceAbility::Steers || !agent.state().is_under_way())
        {
            return match limits {
                _ if body.speed == 0.0 => AgentAction::Stand,
                Some(limits) => AgentAction::Steer(DriveInput::braking(body, &limits)),
                None => AgentAction::Walk(Vector::ZERO),
            };
        }
        if avoidance == AvoidanceModel::Disabled {
            return AgentAction::Walk(preferred);
        }
        let constraints = self.constraint_builder.build(index, &self.bodies, &self.walls, avoidance);
        let safe_stop = safe_stop_check(index, &self.bodies, &self.walls, self.method);
        match (follower, limits) {
            (Some(follower), _) => AgentAction::Drive(follower.choose_speed(body, top_speed, constraints)),
            (None, None) => AgentAction::Walk(motion::avoiding_velocity(constraints, preferred, top_speed)),
            (None, Some(limits)) if avoidance == AvoidanceModel::Kinematic => {
                AgentAction::Steer(DriveInput::choose(&safe_stop, &limits, top_speed, preferred, constraints))
            }
            (None, Some(limits)) => {
                let target_velocity = motion::avoiding_velocity(constraints, preferred, top_speed);
                AgentAction::Steer(DriveInput::choose(
                    &safe_stop,
                    &limits,
                    top_speed,
                    target_velocity,
                    &VelocityConstraints::default(),
                ))
            }
        }
    }

    /// Moves an agent by one tick, as far as the safe-stop check allows.
    fn carry_out(&mut self, index: usize, action: AgentAction) {
        let agent = &self.agents[index];
        let safe_stop = safe_stop_check(index, &self.bodies, &self.walls, self.method);
        let next: AgentBody = match (action, agent.spec.vehicle_limits(), &mut self.route_source) {
            (AgentAction::Stand, ..) => return self.bodies[index].stand(),
            (AgentAction::Walk(velocity), ..) => {
                let position = self.bodies[index].ray.pose.position;
                let is_at_goal_with_heading = |goal: &AgentGoal| {
                    goal.heading.is_some()
                        && agent.state().is_under_way()
                        && goal.position.distance(position) < ARRIVAL_DISTANCE
                };
                let heading = agent.next_goal().filter(is_at_goal_with_heading).and_then(|goal| goal.heading);
                let step = motion::holonomic_step(&safe_stop, velocity, heading);
                return self.bodies[index].apply(step);
            }
            (AgentAction::Steer(input), Some(limits), _) => motion::apply_input(&safe_stop, input, &limits),
            (AgentAction::Drive(speed), Some(limits), RouteSource::Coordinated(control)) => {
                let Some((next, travelled)) =
                    route_follower(control, index, agent).map(|follower| follower.drive(&safe_stop, speed))
                else {
                    return;
                };
                control.granted_routes_mut().advance(
                    index,
                    travelled,
                    limits.stopping_distance(next.speed.abs()) + STOPPING_MARGIN,
                );
                next
            }
            _ => return,
        };
        self.bodies[index] = next;
    }

    /// Updates fatigue and the metrics, and collects the agents' events.
    fn record(&mut self) -> Vec<DeckEvent> {
        let mut events = Vec::new();
        let can_touch = self.method.avoidance() != AvoidanceModel::Kinematic;
        for (index, agent) in self.agents.iter_mut().enumerate() {
            let body = &self.bodies[index];
            agent.track_metrics.extend(body.ray.pose.position, agent.spec.safe_radius, &self.walls);
            let is_on_deck = *agent.state() != AgentState::Left;
            if is_on_deck && let Locomotion::OnFoot(fatigue) = &mut agent.spec.locomotion {
                fatigue.spend_energy(body.speed, Tick::LENGTH);
            }
            if can_touch
                && is_on_deck
                && !agent.track_metrics.has_touched
                && self.bodies.is_touching(index, &self.walls)
            {
                agent.track_metrics.has_touched = true;
                agent.pending_events.push(DeckEventKind::Touched);
            }
            for kind in agent.pending_events.drain(..) {
                if let DeckEventKind::EnteredState(state @ (AgentState::Left | AgentState::Stuck(_))) = &kind
                {
                    if let RouteSource::Coordinated(control) = &mut self.route_source {
                        control.release(index, state, &self.bodies);
                    }
                    if *state == AgentState::Left {
                        self.bodies.remove(index);
                    }
                }
                events.push(DeckEvent { agent: agent.spec.name.clone(), kind });
            }
        }
        events
    }
}

fn safe_stop_check<'a>(
    agent: usize,
    bodies: &'a Bodies,
    walls: &'a Walls,
    method: DeckMethod,
) -> SafeStopCheck<'a> {
    SafeStopCheck { agent, bodies, walls: (method.avoidance() == AvoidanceModel::Kinematic).then_some(walls) }
}

/// The follower for an agent's granted route, if it has one.
fn route_follower<'a>(control: &'a TrafficControl, index: usize, agent: &Agent) -> Option<RouteFollower<'a>> {
    let limits = agent.spec.vehicle_limits()?;
    let granted = control.granted_routes().get(index)?;
    Some(RouteFollower {
        path: granted.path(),
        travelled: granted.travelled(),
        cleared_to: granted.cleared_to(),
        limits,
    })
}
