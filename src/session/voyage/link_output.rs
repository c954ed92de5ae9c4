//! What a voyage sends to a real autopilot and to the `[emit]` link.

use super::VoyageRunner;
use crate::links::{OpenLinks, SteeringIntent};
use crate::vessel::Phase;

impl VoyageRunner {
    /// Sends this tick's output to the autopilot and to the `[emit]` link.
    pub fn send_to(&self, links: &mut OpenLinks) {
        let frame = &self.voyage.frame;
        links.emit(frame, self.tick, || self.environment.emission(&self.voyage, self.tick.time()));
        links.steer(self.environment.own(), self.steering_intent(), frame, self.tick);
    }

    /// What a real autopilot should do, or the reason why it must not steer.
    fn steering_intent(&self) -> SteeringIntent {
        let navigator = self.engine.navigator();
        let avoidance = self.engine.avoidance();
        if let Some(no_route) = navigator.no_route {
            return SteeringIntent::Unsafe(no_route.to_string());
        }
        if avoidance.has_no_safe_heading() {
            return SteeringIntent::Unsafe("no heading is safe".into());
        }
        if let Some(failsafe) = self.engine.failsafes().iter().find(|failsafe| failsafe.halts()) {
            return SteeringIntent::Unsafe(failsafe.to_string());
        }
        let phase = navigator.phase();
        let must_stop = phase == Phase::Waiting || avoidance.detour.is_some_and(|detour| detour.speed == 0.0);
        match (phase, self.advice) {
            (Phase::Watching, _) => SteeringIntent::Unsafe("the mission has no goal".into()),
            (_, None) => SteeringIntent::Unsafe("none has been made".into()),
            (Phase::Arrived, _) => SteeringIntent::Arrived,
            _ if must_stop => SteeringIntent::Unsafe("own ship must stop".into()),
            (Phase::Planning, Some(advice)) => SteeringIntent::Wait(advice),
            (_, Some(advice)) => SteeringIntent::Steer(advice),
        }
    }
}
