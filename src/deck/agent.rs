//! An agent's progress through its orders.

use super::event::DeckEventKind;
use super::metrics::Trail;
use super::scenario::{AgentSpec, Gait, Goal};
use crate::geometry::{MetresPerSecond, Point, Pose, Seconds};
use crate::vessel::flight_deck::AgentState;

#[derive(Debug)]
pub struct Agent {
    pub spec: AgentSpec,
    state: AgentState,
    /// The index of the goal that it is bound for, or will be after its dwell.
    pub goal: usize,
    /// When it is next to set off.
    due: Seconds,
    /// What is left of its route, unless that is a booked one.
    pub waypoints: Vec<Point>,
    pub trail: Trail,
    /// What has not yet been reported.
    pub news: Vec<DeckEventKind>,
}

impl Agent {
    pub fn new(spec: AgentSpec) -> Self {
        let stays = !spec.leaves && spec.goals.iter().all(|goal| goal.is_met_by(spec.start));
        Self {
            state: if stays { AgentState::Arrived } else { AgentState::Scheduled },
            goal: if stays { spec.goals.len() } else { 0 },
            due: spec.start_time,
            waypoints: Vec::new(),
            trail: Trail::new(spec.start.position),
            news: Vec::new(),
            spec,
        }
    }

    /// Its orders from now on, as those of an agent that starts at `pose`.
    pub fn standing(&self, pose: Pose) -> AgentSpec {
        let goals =
            self.spec.goals.get(self.goal..).filter(|_| !self.state.has_arrived()).unwrap_or_default();
        AgentSpec { start: pose, start_time: self.due, goals: goals.to_vec(), ..self.spec.clone() }
    }

    /// Itself with the record of what it was `before`, if it is not new.
    pub fn after(mut self, before: Option<Self>) -> Self {
        if let Some(before) = before {
            self.trail = before.trail;
            self.state = if before.state == AgentState::Left { AgentState::Left } else { self.state };
        }
        self
    }

    pub fn state(&self) -> &AgentState {
        &self.state
    }

    #[inline]
    pub fn enter(&mut self, state: AgentState) {
        if state != self.state {
            self.news.push(DeckEventKind::Became(state.clone()));
            self.state = state;
        }
    }

    pub fn next_goal(&self) -> Option<Goal> {
        self.spec.goals.get(self.goal).copied()
    }

    /// The most that it can make now.
    pub fn top_speed(&self) -> MetresPerSecond {
        match &self.spec.gait {
            Gait::Feet(fatigue) => self.spec.top_speed * fatigue.vigour(),
            Gait::Wheels(_) => self.spec.top_speed,
        }
    }

    pub fn is_biding(&self) -> bool {
        matches!(self.state, AgentState::Scheduled | AgentState::Dwelling)
    }

    /// Sets off, or leaves the deck, if the time has come.
    pub fn wake(&mut self, now: Seconds) {
        if self.is_biding() && now >= self.due {
            self.enter(if self.next_goal().is_some() { AgentState::Planning } else { AgentState::Left });
        }
    }

    pub fn reach_goal(&mut self, now: Seconds) {
        self.due = now + self.next_goal().map_or(0.0, |goal| goal.dwell);
        self.enter(if self.spec.parks_at(self.goal) { AgentState::Arrived } else { AgentState::Dwelling });
        self.goal += 1;
        self.waypoints.clear();
    }
}
