//! The part of a step that estimates own ship's state, and acts on the failsafes.

use super::navigator::Suspension;
use super::{Engine, EngineEvent};
use crate::autonomy::avoidance::AvoidanceFsm;
use crate::autonomy::failsafe::{FailsafeInputs, PendingPlan};
use crate::geometry::Seconds;
use crate::tick::Tick;
use crate::vessel::{AvoidanceState, DynamicState, Phase};

impl Engine {
    /// Estimates own ship's state through the water, and checks her rudder and thrust. Returns `None` if there is
    /// no fix and dead reckoning is not possible.
    pub(super) fn estimate_own_state(
        &mut self,
        measured: Option<DynamicState>,
        now: Seconds,
    ) -> Option<DynamicState> {
        // If somebody else steers, the engine's orders do not predict own ship's motion.
        let previous = self.previous_step.filter(|_| !self.settings.is_advisory);
        let predicted = previous
            .map(|previous| self.settings.vessel.advance(&previous.state, previous.orders, Tick::LENGTH));
        if let (Some(previous), Some(predicted), Some(measured)) = (previous, predicted, measured)
            && self.position_estimator.outage.is_none()
        {
            self.actuators.observe(
                &self.settings.vessel,
                &previous.state,
                previous.orders,
                &predicted,
                &measured,
            );
        }
        self.position_estimator.update(measured, predicted, self.settings.position_sigma, now)
    }

    /// Updates the failsafes, and suspends or resumes the mission and collision avoidance to match.
    pub(super) fn update_failsafes(&mut self, now: Seconds, events: &mut Vec<EngineEvent>) {
        let inputs = FailsafeInputs {
            now,
            is_aborted: self.is_aborted,
            actuators: &self.actuators,
            fix_outage: self.position_estimator.outage,
            target_reported_at: self.contacts.target().map(|target| target.motion.time),
            pending_plan: self.plan_requested_at.map(|requested_at| PendingPlan {
                requested_at,
                is_needed_now: self.navigator.phase() == Phase::Planning,
            }),
        };
        let previous = std::mem::replace(&mut self.failsafes, inputs.active_failsafes());
        for ended in previous.into_iter().filter(|failsafe| !self.failsafes.contains(failsafe)) {
            let is_replaced = self.failsafes.iter().any(|&next| ended.is_continued_by(next));
            events.push(if is_replaced {
                EngineEvent::FailsafeReplaced(ended)
            } else {
                EngineEvent::Recovered(ended)
            });
        }
        self.navigator.set_suspension(self.suspension(), events);
        if !self.can_avoid() && self.avoidance.state != AvoidanceState::Start {
            self.avoidance = AvoidanceFsm::new(self.settings.profile.local_planner());
        }
    }

    /// Whether collision avoidance may steer own ship.
    pub(super) fn can_avoid(&self) -> bool {
        self.helm_order.is_none() && !self.failsafes.iter().any(|failsafe| failsafe.prevents_avoidance())
    }

    /// Why the mission must be suspended, if it must.
    fn suspension(&self) -> Option<Suspension> {
        if self.helm_order.is_some() {
            return Some(Suspension { phase: Phase::Manual, reason: "the operator has the helm".into() });
        }
        let failsafe = self.failsafes.iter().find(|failsafe| failsafe.halts())?;
        Some(Suspension { phase: Phase::Halted, reason: failsafe.to_string() })
    }
}
