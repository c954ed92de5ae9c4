//! What is wrong with own ship or her information, and what she does about it.

pub mod health;
pub mod reckoning;

use std::fmt;

use super::tracking::LOST_AFTER;
use crate::geometry::Seconds;
use health::{Health, Rudder};
use reckoning::Reckoning;

/// How long she goes on without a fix, or without a plan that she has asked for.
const RECKONS_FOR: Seconds = 20.0;
const PLAN_OVERDUE_AFTER: Seconds = 3.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Failsafe {
    Aborted,
    RudderJammed,
    RudderSlow,
    ThrustLost,
    /// By dead reckoning, because the fix is missing or has jumped.
    Reckoning {
        has_jumped: bool,
    },
    Blind,
    TargetLost,
    PlanLate,
    NoPlan,
}

impl Failsafe {
    /// Whether she comes to a safe stop, or at least makes no plans, for as long as it lasts.
    pub fn halts(self) -> bool {
        matches!(self, Self::Aborted | Self::RudderJammed | Self::ThrustLost | Self::Blind | Self::TargetLost)
    }
}

impl fmt::Display for Failsafe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Aborted => "aborted: safe stop",
            Self::RudderJammed => "rudder jammed: safe stop",
            Self::RudderSlow => "rudder slow: half speed",
            Self::ThrustLost => "no thrust: drifting",
            Self::Reckoning { has_jumped: true } => "position jumped: dead reckoning",
            Self::Reckoning { has_jumped: false } => "position lost: dead reckoning",
            Self::Blind => "no good position for 20 s: safe stop",
            Self::TargetLost => "target silent for 6 min: safe stop",
            Self::PlanLate => "plan is late: keeping to the old one",
            Self::NoPlan => "plan is late: stopping until it comes",
        })
    }
}

/// All that the responses rest on.
pub struct FailsafeInputs<'a> {
    pub now: Seconds,
    pub is_aborted: bool,
    pub health: &'a Health,
    pub reckoning: &'a Reckoning,
    pub target_heard_at: Option<Seconds>,
    /// When the plan that is awaited was asked for, and whether she has none to follow meanwhile.
    pub awaited: Option<(Seconds, bool)>,
}

impl FailsafeInputs<'_> {
    pub fn responses(&self) -> Vec<Failsafe> {
        let rudder = match self.health.rudder {
            Rudder::Sound => None,
            Rudder::Slow => Some(Failsafe::RudderSlow),
            Rudder::Jammed => Some(Failsafe::RudderJammed),
        };
        let position = self.reckoning.blind.map(|(since, has_jumped)| {
            if self.now - since < RECKONS_FOR { Failsafe::Reckoning { has_jumped } } else { Failsafe::Blind }
        });
        let overdue = self.awaited.filter(|(asked_at, _)| self.now - asked_at > PLAN_OVERDUE_AFTER);
        let responses = [
            self.is_aborted.then_some(Failsafe::Aborted),
            rudder,
            self.health.has_lost_thrust.then_some(Failsafe::ThrustLost),
            position,
            self.target_heard_at.filter(|heard| self.now - heard >= LOST_AFTER).map(|_| Failsafe::TargetLost),
            overdue.map(|(_, has_none)| if has_none { Failsafe::NoPlan } else { Failsafe::PlanLate }),
        ];
        responses.into_iter().flatten().collect()
    }
}
