//! Notices when the whole deck has come to a standstill.

use super::agent::Agent;
use super::crowd::Crowd;
use crate::geometry::{Metres, Point, Seconds};
use crate::vessel::flight_deck::AgentState;

/// Moving less than this is dithering, for an agent that can make 1 m/s.
const PROGRESS: Metres = 3.0;
/// Longer than it takes a stalled vehicle to give up its route and find another.
const PATIENCE: Seconds = 45.0;
/// After each remedy, the others have this long to get moving.
const GRACE: Seconds = 10.0;

#[derive(Debug)]
pub struct Watchdog {
    anchors: Vec<Point>,
    deadline: Seconds,
}

impl Watchdog {
    pub fn new(agents: &[Agent], now: Seconds) -> Self {
        Self {
            anchors: agents.iter().map(|agent| agent.spec.start.position).collect(),
            deadline: now + PATIENCE,
        }
    }

    /// Whether it is time for a remedy.
    pub fn barks(&mut self, agents: &[Agent], crowd: &Crowd, now: Seconds) -> bool {
        for (index, (anchor, agent)) in self.anchors.iter_mut().zip(agents).enumerate() {
            let position = crowd[index].ray.pose.position;
            let progress = PROGRESS * agent.top_speed().min(1.0);
            if agent.is_biding()
                || *agent.state() == AgentState::Planning
                || anchor.distance_squared(position) > progress * progress
            {
                (*anchor, self.deadline) = (position, now + PATIENCE);
            }
        }
        let is_due = now >= self.deadline;
        if is_due {
            self.deadline = now + GRACE;
        }
        is_due
    }
}
