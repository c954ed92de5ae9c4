//! An agent's progress through its goals.

use super::event::DeckEventKind;
use super::metrics::TrackMetrics;
use super::scenario::{AgentGoal, AgentSpec, Locomotion};
use crate::geometry::{MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::flight_deck::AgentState;

/// An aircraft, tractor or crew member, and its progress through its goals. Its motion is in an `AgentBody`.
#[derive(Debug)]
pub struct Agent {
    pub spec: AgentSpec,
    state: AgentState,
    /// The index of the current goal. During a dwell it is the index of the next goal.
    pub goal_index: usize,
    /// When the agent next sets off: its start time, or the end of its dwell.
    departure_time: Seconds,
    /// The rest of the agent's route. It is empty for a vehicle that follows a granted route.
    pub waypoints: Vec<Point>,
    pub track_metrics: TrackMetrics,
    /// The events that the simulation has not collected yet.
    pub pending_events: Vec<DeckEventKind>,
}

impl Agent {
    pub fn new(spec: AgentSpec) -> Self {
        let stays = !spec.leaves && spec.goals.iter().all(|goal| goal.is_met_by(spec.start));
        Self {
            state: if stays { AgentState::Arrived } else { AgentState::Scheduled },
            goal_index: if stays { spec.goals.len() } else { 0 },
            departure_time: spec.start_time,
            waypoints: Vec::new(),
            track_metrics: TrackMetrics::new(spec.start.position),
            pending_events: Vec::new(),
            spec,
        }
    }

    /// A spec for an agent that starts at `pose` and has this agent's remaining goals.
    pub fn current_spec(&self, pose: Pose) -> AgentSpec {
        let goals =
            self.spec.goals.get(self.goal_index..).filter(|_| !self.state.has_arrived()).unwrap_or_default();
        AgentSpec { start: pose, start_time: self.departure_time, goals: goals.to_vec(), ..self.spec.clone() }
    }

    /// Keeps the metrics that this agent had before a restart. An agent that had left the deck stays `Left`.
    pub fn with_history(mut self, before: Option<Self>) -> Self {
        if let Some(before) = before {
            self.track_metrics = before.track_metrics;
            self.state = if before.state == AgentState::Left { AgentState::Left } else { self.state };
        }
        self
    }

    pub fn state(&self) -> &AgentState {
        &self.state
    }

    /// Sets the state, and queues an event if it has changed.
    #[inline]
    pub fn enter(&mut self, state: AgentState) {
        if state != self.state {
            self.pending_events.push(DeckEventKind::EnteredState(state.clone()));
            self.state = state;
        }
    }

    pub fn next_goal(&self) -> Option<AgentGoal> {
        self.spec.goals.get(self.goal_index).copied()
    }

    /// The agent's top speed, reduced by fatigue for crew.
    pub fn top_speed(&self) -> MetresPerSecond {
        match &self.spec.locomotion {
            Locomotion::OnFoot(fatigue) => self.spec.top_speed * fatigue.speed_factor(),
            Locomotion::Wheeled(_) => self.spec.top_speed,
        }
    }

    /// Whether the agent is waiting for its start time or for the end of a dwell.
    pub fn is_waiting_to_start(&self) -> bool {
        matches!(self.state, AgentState::Scheduled | AgentState::Dwelling)
    }

    /// Ends a wait that is over. The agent then plans for its next goal, or leaves the deck if it has none.
    pub fn start_if_due(&mut self, now: Seconds) {
        if self.is_waiting_to_start() && now >= self.departure_time {
            self.enter(if self.next_goal().is_some() { AgentState::Planning } else { AgentState::Left });
        }
    }

    pub fn reach_goal(&mut self, now: Seconds) {
        self.departure_time = now + self.next_goal().map_or(0.0, |goal| goal.dwell);
        self.enter(if self.spec.parks_at(self.goal_index) {
            AgentState::Arrived
        } else {
            AgentState::Dwelling
        });
        self.goal_index += 1;
        self.waypoints.clear();
    }
}
