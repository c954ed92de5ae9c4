//! What the engine tells the operator.

use std::fmt;
use std::sync::Arc;

use crate::autonomy::avoidance::Transition;
use crate::autonomy::failsafe::Failsafe;
use crate::autonomy::route::{Barrier, Plan, ReplanTrigger};
use crate::geometry::{Angle, KNOT, Metres, MetresPerSecond, Seconds};
use crate::text;
use crate::vessel::{Phase, Role};

#[derive(Debug, Clone, PartialEq)]
pub enum EngineEvent {
    Replan(ReplanTrigger),
    Planned {
        length: Metres,
        eta: Seconds,
    },
    Postponed(Barrier),
    /// The share of her margins that own ship can keep as she gets away.
    TightStart(f64),
    /// With the reason.
    Phase(Phase, String),
    Avoidance(Transition),
    Encounter(Arc<str>, Role),
    /// The speed is given if it changes.
    Detour {
        turn: Angle,
        speed: Option<MetresPerSecond>,
    },
    /// Counted from one.
    WaypointReached(usize),
    /// It is over.
    Recovered(Failsafe),
}

impl EngineEvent {
    /// Whether it tells of a plan that is less than was asked for.
    pub fn is_warning(&self) -> bool {
        matches!(self, Self::Postponed(_) | Self::TightStart(_))
    }

    /// What the operator should know of a plan that could not be all that was asked.
    pub fn cautions(plan: &Plan) -> impl Iterator<Item = Self> + use<> {
        plan.postponed
            .map(Self::Postponed)
            .into_iter()
            .chain((plan.escape < 1.0).then_some(Self::TightStart(plan.escape)))
    }
}

impl fmt::Display for EngineEvent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Replan(trigger) => write!(f, "replan: {trigger}"),
            Self::Planned { length, eta } => {
                write!(f, "route of {}, arriving at {}", text::distance(*length), text::clock(*eta))
            }
            Self::Postponed(barrier) => {
                write!(f, "at the earliest meeting the station is {barrier}; meeting it later")
            }
            Self::TightStart(share) => write!(
                f,
                "too close to land or the target: getting away with {:.0}% of the margins",
                100.0 * share
            ),
            Self::Phase(phase, reason) => write!(f, "{} {reason}", phase.name()),
            Self::Avoidance(transition) => transition.fmt(f),
            Self::Encounter(name, role) => write!(f, "risk of collision with {name}: {}", role.name()),
            Self::Detour { speed: Some(0.0), .. } => f.write_str("stopping"),
            Self::Detour { turn, speed } => {
                write!(f, "altering {:.0} deg to {}", turn.abs().degrees(), turn.side())?;
                speed.map_or(Ok(()), |speed| write!(f, ", making {:.1} kn", speed / KNOT))
            }
            Self::Recovered(response) => write!(f, "over: {response}"),
            Self::WaypointReached(number) => write!(f, "waypoint {number} reached"),
        }
    }
}
