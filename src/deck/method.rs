//! The default method and the paper's baselines, as choices among the same parts.

use super::scenario::{AgentSpec, Wheels};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Safe A* and kinematic GAMMA, with drivable routes and right of way.
    Coordinated,
    /// Safe A* and kinematic GAMMA, as published.
    SaKg,
    Sa,
    GrownAStar,
    AStar,
    Gamma,
    Orca,
}

/// How an agent keeps clear of others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Avoidance {
    /// It does not, and turns at once.
    Blind,
    /// As discs that turn at once, and do not know the deck edge.
    Discs,
    /// As polygons that do not know the deck edge. A vehicle chases a velocity that it may be unable to take.
    Polygons,
    /// As polygons that choose among what they can do, and always keep a safe stop.
    Kinematic,
}

impl Method {
    pub const NAMED: [(&str, Self); 7] = [
        ("coordinated", Self::Coordinated),
        ("sa-kg", Self::SaKg),
        ("sa", Self::Sa),
        ("astar-grown", Self::GrownAStar),
        ("astar", Self::AStar),
        ("gamma", Self::Gamma),
        ("orca", Self::Orca),
    ];

    pub fn name(self) -> &'static str {
        Self::NAMED.iter().find(|(_, method)| *method == self).map_or("", |(name, _)| name)
    }

    pub(super) fn avoidance(self) -> Avoidance {
        match self {
            Self::Coordinated | Self::SaKg => Avoidance::Kinematic,
            Self::Sa | Self::GrownAStar | Self::AStar => Avoidance::Blind,
            Self::Gamma => Avoidance::Polygons,
            Self::Orca => Avoidance::Discs,
        }
    }

    /// The limits of a vehicle's motion, in the methods that have them.
    pub(super) fn wheels(self, spec: &AgentSpec) -> Option<Wheels> {
        spec.wheels().filter(|_| matches!(self.avoidance(), Avoidance::Polygons | Avoidance::Kinematic))
    }
}
