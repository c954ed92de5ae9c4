//! The failsafes, their messages, and the conditions under which each applies.

use std::fmt;

use super::actuators::{ActuatorMonitor, RudderStatus};
use super::dead_reckoning::FixOutage;
use crate::autonomy::tracking::CONTACT_LOST_AFTER;
use crate::geometry::Seconds;

/// Own ship stops after this long without a good fix.
const MAX_DEAD_RECKONING: Seconds = 20.0;
/// A plan is late if it has not arrived this long after the request.
const PLAN_LATE_AFTER: Seconds = 3.0;

/// A fault, with own ship's response to it. Its message names both.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Failsafe {
    /// The operator has aborted the mission.
    Aborted,
    RudderJammed,
    RudderSlow,
    ThrustLost,
    /// The fix is missing or has jumped, and own ship continues by dead reckoning.
    DeadReckoning {
        has_jumped: bool,
    },
    /// There has been no good fix for too long to continue by dead reckoning.
    NoPosition,
    TargetLost,
    /// A plan is late, and own ship continues as before.
    PlanLate,
    /// A plan is late, and own ship has no other plan to follow.
    NoPlan,
}

impl Failsafe {
    /// Whether the mission is suspended while this failsafe lasts: own ship stops if she can, and asks for no plans.
    pub fn halts(self) -> bool {
        matches!(
            self,
            Self::Aborted | Self::RudderJammed | Self::ThrustLost | Self::NoPosition | Self::TargetLost
        )
    }

    /// Whether own ship is unable to avoid contacts. If she has only been told to stop, she still avoids them.
    pub fn prevents_avoidance(self) -> bool {
        matches!(self, Self::RudderJammed | Self::ThrustLost | Self::NoPosition)
    }

    /// Whether `next` responds to the same fault or a worse form of it, so that the fault has not cleared.
    pub fn is_continued_by(self, next: Self) -> bool {
        matches!(
            (self, next),
            (Self::RudderSlow, Self::RudderJammed)
                | (
                    Self::DeadReckoning { .. } | Self::NoPosition,
                    Self::DeadReckoning { .. } | Self::NoPosition
                )
                | (Self::PlanLate | Self::NoPlan, Self::PlanLate | Self::NoPlan)
        )
    }

    /// The log message for when the fault clears.
    pub fn recovery_message(self) -> &'static str {
        match self {
            Self::Aborted => "abort cancelled",
            Self::RudderJammed => "rudder working again",
            Self::RudderSlow => "rudder moving at its normal rate again",
            Self::ThrustLost => "thrust available again",
            Self::DeadReckoning { .. } => "position good again: dead reckoning ended",
            Self::NoPosition => "position good again after a safe stop",
            Self::TargetLost => "target no longer lost",
            Self::PlanLate | Self::NoPlan => "no longer waiting for a late plan",
        }
    }
}

impl fmt::Display for Failsafe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Aborted => "aborted: safe stop",
            Self::RudderJammed => "rudder jammed: safe stop",
            Self::RudderSlow => "rudder slow: half speed",
            Self::ThrustLost => "no thrust: drifting",
            Self::DeadReckoning { has_jumped: true } => "position jumped: dead reckoning",
            Self::DeadReckoning { has_jumped: false } => "position lost: dead reckoning",
            Self::NoPosition => "no good position for 20 s: safe stop",
            Self::TargetLost => "target silent for 6 min: safe stop",
            Self::PlanLate => "plan is late: keeping to the old one",
            Self::NoPlan => "plan is late: stopping until it comes",
        })
    }
}

/// A plan that the engine has asked for, and has not yet received.
#[derive(Debug, Clone, Copy)]
pub struct PendingPlan {
    pub requested_at: Seconds,
    /// Whether own ship has no path or station to follow until the plan arrives.
    pub is_needed_now: bool,
}

/// Everything that decides which failsafes apply.
pub struct FailsafeInputs<'a> {
    pub now: Seconds,
    pub is_aborted: bool,
    pub actuators: &'a ActuatorMonitor,
    pub fix_outage: Option<FixOutage>,
    /// The time of the target's last report, if there is a target.
    pub target_reported_at: Option<Seconds>,
    pub pending_plan: Option<PendingPlan>,
}

impl FailsafeInputs<'_> {
    /// The failsafes that apply, in the order in which [`Failsafe`] lists them.
    pub fn active_failsafes(&self) -> Vec<Failsafe> {
        let rudder = match self.actuators.rudder {
            RudderStatus::Working => None,
            RudderStatus::Slow => Some(Failsafe::RudderSlow),
            RudderStatus::Jammed => Some(Failsafe::RudderJammed),
        };
        let position = self.fix_outage.map(|FixOutage { since, has_jumped }| {
            if self.now - since < MAX_DEAD_RECKONING {
                Failsafe::DeadReckoning { has_jumped }
            } else {
                Failsafe::NoPosition
            }
        });
        let is_target_lost =
            self.target_reported_at.is_some_and(|time| self.now - time >= CONTACT_LOST_AFTER);
        let late_plan = self.pending_plan.filter(|plan| self.now - plan.requested_at > PLAN_LATE_AFTER);
        let failsafes = [
            self.is_aborted.then_some(Failsafe::Aborted),
            rudder,
            self.actuators.has_lost_thrust.then_some(Failsafe::ThrustLost),
            position,
            is_target_lost.then_some(Failsafe::TargetLost),
            late_plan.map(|plan| if plan.is_needed_now { Failsafe::NoPlan } else { Failsafe::PlanLate }),
        ];
        failsafes.into_iter().flatten().collect()
    }
}
