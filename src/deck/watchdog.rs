//! Detects that the whole deck has come to a standstill.

use super::agent::Agent;
use super::bodies::Bodies;
use crate::geometry::{Metres, Point, Seconds};
use crate::vessel::flight_deck::AgentState;

/// The distance that counts as progress. It is scaled down for an agent whose top speed is under 1 m/s.
const MIN_PROGRESS: Metres = 3.0;
/// The time without progress that counts as a standstill. It is longer than a stalled vehicle needs to give up
/// its route and find another.
const STANDSTILL_TIMEOUT: Seconds = 45.0;
/// After a standstill is reported, the agents have this long to move before it is reported again.
const REPEAT_INTERVAL: Seconds = 10.0;

/// A timer that is reset whenever any agent makes progress.
#[derive(Debug)]
pub struct Watchdog {
    /// Where each agent was when it last made progress.
    last_positions: Vec<Point>,
    deadline: Seconds,
}

impl Watchdog {
    pub fn new(agents: &[Agent], now: Seconds) -> Self {
        Self {
            last_positions: agents.iter().map(|agent| agent.spec.start.position).collect(),
            deadline: now + STANDSTILL_TIMEOUT,
        }
    }

    /// Updates the timer, and returns whether it has expired. An agent that is planning, dwelling or waiting
    /// for its start time also resets it.
    pub fn has_expired(&mut self, agents: &[Agent], bodies: &Bodies, now: Seconds) -> bool {
        for (index, (last_position, agent)) in self.last_positions.iter_mut().zip(agents).enumerate() {
            let position = bodies[index].ray.pose.position;
            let progress = MIN_PROGRESS * agent.top_speed().min(1.0);
            if agent.is_waiting_to_start()
                || *agent.state() == AgentState::Planning
                || last_position.distance_squared(position) > progress * progress
            {
                *last_position = position;
                self.deadline = now + STANDSTILL_TIMEOUT;
            }
        }
        let is_due = now >= self.deadline;
        if is_due {
            self.deadline = now + REPEAT_INTERVAL;
        }
        is_due
    }
}
