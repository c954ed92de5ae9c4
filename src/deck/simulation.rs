//! The deck's tick: guide, choose, move, record.

use super::TICK;
use super::agent::Agent;
use super::baseline::Baseline;
use super::body::{Body, Reaction};
use super::control::{Control, LANE, Scene};
use super::crowd::Crowd;
use super::event::{DeckEvent, DeckEventKind};
use super::gamma::{Attention, Constraints};
use super::method::{Avoidance, Method};
use super::metrics::Metrics;
use super::motion::{self, Guard, Helm, Run};
use super::scenario::{ARRIVAL_DISTANCE, AgentSpec, Gait, Goal, Scenario};
use super::view::AgentView;
use super::walls::Walls;
use super::watchdog::Watchdog;
use crate::geometry::{Metres, MetresPerSecond, Seconds, Vector};
use crate::vessel::flight_deck::{AgentState, StuckReason};

/// A vehicle is not asked to stop with less than this to spare, since it plans to brake gently.
const NOTICE: Metres = 0.7;

#[derive(Debug)]
enum Guidance {
    Coordinated(Box<Control>),
    Baseline(Box<Baseline>),
}

/// What an agent has chosen to do in this tick.
#[derive(Debug, Clone, Copy)]
enum Intent {
    Stand,
    Walk(Vector),
    Steer(Helm),
    /// Along its granted route.
    Drive(MetresPerSecond),
}

#[derive(Debug)]
pub struct Deck {
    method: Method,
    walls: Walls,
    agents: Vec<Agent>,
    crowd: Crowd,
    guidance: Guidance,
    attention: Attention,
    /// One for each agent, kept only so as not to be allocated in each tick.
    intents: Vec<Intent>,
    watchdog: Watchdog,
    ticks: u64,
    /// When the last agent arrived, left or got stuck.
    settled_at: Option<Seconds>,
}

impl Deck {
    /// Agents are kept apart only if the scenario has no [`Scenario::faults`].
    pub fn new(scenario: &Scenario) -> Self {
        Self::resume(scenario, scenario.agents.iter().cloned().map(Agent::new).collect(), 0)
    }

    /// Every agent as one that starts where it now is, with the goals that it has left.
    pub fn standing(&self) -> Vec<AgentSpec> {
        self.agents
            .iter()
            .enumerate()
            .map(|(index, agent)| agent.standing(self.crowd[index].ray.pose))
            .collect()
    }

    /// All stop at once, and find their routes again by `scenario`, which is [`Self::standing`] with changes.
    pub fn reorder(&mut self, scenario: &Scenario) {
        let mut before = std::mem::take(&mut self.agents).into_iter();
        let agents = scenario.agents.iter().cloned().map(|spec| Agent::new(spec).after(before.next()));
        *self = Self::resume(scenario, agents.collect(), self.ticks);
    }

    fn resume(scenario: &Scenario, mut agents: Vec<Agent>, ticks: u64) -> Self {
        let (area, walls, now) =
            (scenario.layout.bounds(), Walls::new(&scenario.layout), ticks as f64 * TICK);
        let gone =
            Vec::from_iter((0..agents.len()).filter(|&index| *agents[index].state() == AgentState::Left));
        // A lane may end a slice further on than its length.
        let mut crowd = Crowd::new(&scenario.agents, area, LANE + 1.0);
        if !gone.is_empty() {
            gone.iter().for_each(|&index| crowd.remove(index));
            crowd.reindex();
        }
        let guidance = if scenario.method == Method::Coordinated {
            let scene = Scene { now, agents: &mut agents, crowd: &crowd, walls: &walls };
            let mut control = Control::new(&scene, area, scenario.cell);
            gone.iter().for_each(|&index| control.retire(index, &AgentState::Left, &crowd));
            Guidance::Coordinated(control.into())
        } else {
            Guidance::Baseline(Baseline::new(scenario).into())
        };
        let (watchdog, attention) = (Watchdog::new(&agents, now), Attention::default());
        Self {
            method: scenario.method,
            walls,
            agents,
            crowd,
            guidance,
            attention,
            intents: Vec::new(),
            watchdog,
            ticks,
            settled_at: None,
        }
    }

    /// Moves the deck on by one [`TICK`], and gives what happened in it.
    pub fn step(&mut self) -> Vec<DeckEvent> {
        if self.is_settled() {
            return Vec::new();
        }
        let now = self.time();
        self.wake(now);

        if let Guidance::Coordinated(control) = &mut self.guidance {
            control.step(&mut Scene {
                now,
                agents: &mut self.agents,
                crowd: &self.crowd,
                walls: &self.walls,
            });
        }
        if self.watchdog.barks(&self.agents, &self.crowd, now) {
            self.break_standstill();
        }
        // All choose from the same state before any moves.
        self.intents.resize(self.agents.len(), Intent::Stand);
        for index in 0..self.agents.len() {
            self.intents[index] = self.choose(index);
        }
        for index in 0..self.agents.len() {
            self.carry_out(index, self.intents[index]);
        }
        self.ticks += 1;
        let events = self.record();
        self.crowd.reindex();
        let is_done =
            |(index, agent): (usize, &Agent)| agent.state().is_final() && self.crowd[index].speed == 0.0;
        self.settled_at = self.agents.iter().enumerate().all(is_done).then(|| self.time());
        events
    }

    /// Whether every agent has arrived, left or got stuck, so that nothing more will happen.
    pub fn is_settled(&self) -> bool {
        self.settled_at.is_some()
    }

    /// Every agent, in the scenario's order, those that have left included.
    pub fn agents(&self) -> impl ExactSizeIterator<Item = AgentView<'_>> {
        self.agents.iter().enumerate().map(|(index, agent)| {
            let passage = self.control().and_then(|control| control.passages().get(index));
            AgentView::new(
                agent,
                &self.crowd[index],
                passage.map(|passage| (passage.path(), passage.travelled())),
            )
        })
    }

    pub fn metrics(&self) -> Metrics {
        let has_arrived = |agent: &Agent| agent.state().has_arrived();
        let travellers = self.agents.iter().filter(|agent| !agent.spec.goals.is_empty());
        let trails: Vec<_> = travellers.map(|agent| (&agent.trail, has_arrived(agent))).collect();
        Metrics::of(&trails, self.settled_at.filter(|_| self.agents.iter().all(has_arrived)))
    }

    fn time(&self) -> Seconds {
        self.ticks as f64 * TICK
    }

    fn control(&self) -> Option<&Control> {
        match &self.guidance {
            Guidance::Coordinated(control) => Some(control),
            Guidance::Baseline(_) => None,
        }
    }

    /// Sets off those whose time has come, and notes what can be expected of each agent in this tick.
    fn wake(&mut self, now: Seconds) {
        for (index, agent) in self.agents.iter_mut().enumerate() {
            agent.wake(now);
            self.crowd[index].reaction = match &self.guidance {
                _ if !agent.state().is_under_way() => Reaction::Stands,
                Guidance::Coordinated(control) if agent.spec.wheels().is_some() => {
                    control.passages().get(index).map_or(Reaction::Stands, |_| Reaction::Brakes)
                }
                _ => Reaction::Steers,
            };
        }
    }

    /// Gives up on one agent at a time, vehicles first, since what it had booked may be all that holds the rest.
    fn break_standstill(&mut self) {
        if let Guidance::Coordinated(control) = &mut self.guidance
            && control.break_tie(&self.agents)
        {
            return;
        }
        let count = if self.control().is_some() { 1 } else { usize::MAX };
        let mut halted: Vec<_> =
            self.agents.iter_mut().filter(|agent| agent.state().is_under_way()).collect();
        halted.sort_by_key(|agent| agent.spec.wheels().is_none());
        for agent in halted.into_iter().take(count) {
            agent.enter(AgentState::Stuck(StuckReason::NoProgress));
        }
    }

    fn choose(&mut self, index: usize) -> Intent {
        let (now, avoidance) = (self.time(), self.method.avoidance());
        let (agent, body) = (&mut self.agents[index], &self.crowd[index]);
        let (preferred, run) = match &mut self.guidance {
            Guidance::Coordinated(control) => (control.preferred_velocity(index), run(control, index, agent)),
            Guidance::Baseline(baseline) => (baseline.guide(agent, body, &self.walls, now), None),
        };
        let (wheels, top_speed) = (self.method.wheels(&agent.spec), agent.top_speed());
        if run.is_none() && (body.reaction != Reaction::Steers || !agent.state().is_under_way()) {
            return match wheels {
                _ if body.speed == 0.0 => Intent::Stand,
                Some(wheels) => Intent::Steer(Helm::braking(body, &wheels)),
                None => Intent::Walk(Vector::ZERO),
            };
        }
        if avoidance == Avoidance::Blind {
            return Intent::Walk(preferred);
        }
        let constraints = self.attention.gather(index, &self.crowd, &self.walls, avoidance);
        let guard = guard(index, &self.crowd, &self.walls, self.method);
        match (run, wheels) {
            (Some(run), _) => Intent::Drive(run.choose_speed(body, top_speed, constraints)),
            (None, None) => Intent::Walk(motion::avoiding_velocity(constraints, preferred, top_speed)),
            (None, Some(wheels)) if avoidance == Avoidance::Kinematic => {
                Intent::Steer(Helm::choose(&guard, &wheels, top_speed, preferred, constraints))
            }
            (None, Some(wheels)) => {
                let chased = motion::avoiding_velocity(constraints, preferred, top_speed);
                Intent::Steer(Helm::choose(&guard, &wheels, top_speed, chased, &Constraints::default()))
            }
        }
    }

    fn carry_out(&mut self, index: usize, intent: Intent) {
        let (agent, guard) = (&self.agents[index], guard(index, &self.crowd, &self.walls, self.method));
        let next: Body = match (intent, agent.spec.wheels(), &mut self.guidance) {
            (Intent::Stand, ..) => return self.crowd[index].stand(),
            (Intent::Walk(velocity), ..) => {
                let position = self.crowd[index].ray.pose.position;
                let is_due = |goal: &Goal| {
                    goal.heading.is_some()
                        && agent.state().is_under_way()
                        && goal.position.distance(position) < ARRIVAL_DISTANCE
                };
                let heading = agent.next_goal().filter(is_due).and_then(|goal| goal.heading);
                let stride = motion::stride(&guard, velocity, heading);
                return self.crowd[index].take(stride);
            }
            (Intent::Steer(helm), Some(wheels), _) => motion::roll(&guard, helm, &wheels),
            (Intent::Drive(speed), Some(wheels), Guidance::Coordinated(control)) => {
                let Some((next, travelled)) = run(control, index, agent).map(|run| run.drive(&guard, speed))
                else {
                    return;
                };
                control.passages_mut().advance(
                    index,
                    travelled,
                    wheels.stopping_distance(next.speed.abs()) + NOTICE,
                );
                next
            }
            _ => return,
        };
        self.crowd[index] = next;
    }

    /// Brings fatigue and the metrics up to date, and collects the agents' news.
    fn record(&mut self) -> Vec<DeckEvent> {
        let mut events = Vec::new();
        let can_touch = self.method.avoidance() != Avoidance::Kinematic;
        for (index, agent) in self.agents.iter_mut().enumerate() {
            let body = &self.crowd[index];
            agent.trail.extend(body.ray.pose.position, agent.spec.safe_radius, &self.walls);
            let is_on_deck = *agent.state() != AgentState::Left;
            if is_on_deck && let Gait::Feet(fatigue) = &mut agent.spec.gait {
                fatigue.exert(body.speed, TICK);
            }
            if can_touch
                && is_on_deck
                && !agent.trail.has_touched
                && self.crowd.is_in_contact(index, &self.walls)
            {
                agent.trail.has_touched = true;
                agent.news.push(DeckEventKind::Touched);
            }
            for news in agent.news.drain(..) {
                if let DeckEventKind::Became(state @ (AgentState::Left | AgentState::Stuck(_))) = &news {
                    if let Guidance::Coordinated(control) = &mut self.guidance {
                        control.retire(index, state, &self.crowd);
                    }
                    if *state == AgentState::Left {
                        self.crowd.remove(index);
                    }
                }
                events.push(DeckEvent { agent: agent.spec.name.clone(), kind: news });
            }
        }
        events
    }
}

fn guard<'a>(agent: usize, crowd: &'a Crowd, walls: &'a Walls, method: Method) -> Guard<'a> {
    Guard { agent, crowd, walls: (method.avoidance() == Avoidance::Kinematic).then_some(walls) }
}

fn run<'a>(control: &'a Control, index: usize, agent: &Agent) -> Option<Run<'a>> {
    let (wheels, passage) = (agent.spec.wheels()?, control.passages().get(index)?);
    Some(Run { path: passage.path(), travelled: passage.travelled(), limit: passage.limit(), wheels })
}
