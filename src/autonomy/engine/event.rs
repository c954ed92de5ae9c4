//! The events that the engine reports, and their messages in the log.

use std::fmt;

use crate::autonomy::avoidance::{AvoidanceTransition, NewEncounter};
use crate::autonomy::failsafe::Failsafe;
use crate::autonomy::route::{Obstruction, Plan, ReplanTrigger};
use crate::geometry::{Angle, KNOT, Metres, MetresPerSecond, Seconds};
use crate::text;
use crate::vessel::Phase;

/// Something that the engine did or noticed in a step, for the operator's log.
#[derive(Debug, Clone, PartialEq)]
pub enum EngineEvent {
    /// The engine has asked for a new plan.
    Replan(ReplanTrigger),
    /// A plan has taken effect. `eta` is the mission time of arrival.
    Planned { length: Metres, eta: Seconds },
    /// The plan meets the station later, because the earliest meeting is obstructed.
    Postponed(Obstruction),
    /// The plan starts too close to land or the target, and keeps only this share of the margins there.
    TightStart(f64),
    /// Stopped contacts close the planned route, and there is no other.
    RouteClosed,
    /// The mission's phase has changed, for the reason given.
    Phase(Phase, String),
    /// The avoidance state machine has changed state.
    Avoidance(AvoidanceTransition),
    /// A risk of collision has begun.
    Encounter(NewEncounter),
    /// Own ship alters course or speed for a detour. Each is given only if it changes. `is_back` means that the
    /// turn undoes part of an earlier one.
    Detour { turn: Option<Angle>, speed: Option<MetresPerSecond>, is_back: bool },
    /// Own ship has reached this waypoint, counted from 1.
    WaypointReached(usize),
    /// The fault behind this failsafe has cleared.
    Recovered(Failsafe),
    /// This failsafe has ended, but its fault remains and another failsafe has taken over.
    FailsafeReplaced(Failsafe),
}

impl EngineEvent {
    /// Whether the event is one of the [`Self::plan_warnings`].
    pub fn is_warning(&self) -> bool {
        matches!(self, Self::Postponed(_) | Self::TightStart(_) | Self::RouteClosed)
    }

    /// The warnings about `plan`: a postponed meeting, reduced margins at its start, and a closed route.
    pub fn plan_warnings(plan: &Plan) -> impl Iterator<Item = Self> + use<> {
        let tight_start =
            (plan.start_margin_share < 1.0).then_some(Self::TightStart(plan.start_margin_share));
        [plan.postponed_by.map(Self::Postponed), tight_start, plan.is_closed.then_some(Self::RouteClosed)]
            .into_iter()
            .flatten()
    }
}

impl fmt::Display for EngineEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Replan(trigger) => write!(f, "replan: {trigger}"),
            Self::Planned { length, eta } => {
                write!(f, "route of {}, arriving at {}", text::distance(*length), text::clock(*eta))
            }
            Self::Postponed(obstruction) => {
                write!(f, "at the earliest meeting the station is {obstruction}; meeting it later")
            }
            Self::RouteClosed => f.write_str("a stopped contact closes the route, and there is no other"),
            Self::TightStart(share) => write!(
                f,
                "too close to land or the target: getting away with {:.0}% of the margins",
                100.0 * share
            ),
            Self::Phase(phase, reason) => write!(f, "{} {reason}", phase.name()),
            Self::Avoidance(transition) => transition.fmt(f),
            Self::Encounter(NewEncounter { name, role, rule }) => {
                write!(f, "risk of collision with {name}: {}", role.name())?;
                rule.map_or(Ok(()), |rule| write!(f, "; {rule}"))
            }
            Self::Detour { turn, speed, is_back } => {
                let verb = if *is_back { "coming back" } else { "altering" };
                let altering =
                    turn.map(|turn| format!("{verb} {:.0} deg to {}", turn.abs().degrees(), turn.side()));
                let making = speed.map(|speed| {
                    if speed == 0.0 { "stopping".into() } else { format!("making {:.1} kn", speed / KNOT) }
                });
                f.write_str(&Vec::from_iter(altering.into_iter().chain(making)).join(", "))
            }
            Self::Recovered(failsafe) => f.write_str(failsafe.recovery_message()),
            Self::FailsafeReplaced(failsafe) => write!(f, "replaced by another failsafe: {failsafe}"),
            Self::WaypointReached(number) => write!(f, "waypoint {number} reached"),
        }
    }
}
