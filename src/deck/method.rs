//! The choice between the default method and the paper's baselines.

/// How agents plan their routes and avoid each other: the mission key `deck.method`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DeckMethod {
    /// Safe A* and kinematic GAMMA, with drivable routes and right of way.
    Coordinated,
    /// Safe A* and kinematic GAMMA, as published.
    SaKg,
    /// Safe A*, with no avoidance.
    Sa,
    /// A* with obstacles grown by the largest agent's safe radius, and no avoidance.
    GrownAStar,
    /// A* for a point, with no avoidance.
    AStar,
    /// Straight to the goal, with GAMMA's avoidance.
    Gamma,
    /// Straight to the goal, with ORCA's avoidance.
    Orca,
}

/// How an agent keeps clear of other agents.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AvoidanceModel {
    /// Agents ignore each other, and turn instantly.
    Disabled,
    /// Agents are discs that turn instantly and ignore the deck edge.
    Discs,
    /// Agents are polygons that ignore the deck edge. A vehicle steers towards a velocity that it may be unable
    /// to reach.
    Polygons,
    /// Agents are polygons that choose among the velocities that they can reach, and can always stop safely.
    Kinematic,
}

impl DeckMethod {
    /// Each method, with its name in mission files.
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

    pub(super) fn avoidance(self) -> AvoidanceModel {
        match self {
            Self::Coordinated | Self::SaKg => AvoidanceModel::Kinematic,
            Self::Sa | Self::GrownAStar | Self::AStar => AvoidanceModel::Disabled,
            Self::Gamma => AvoidanceModel::Polygons,
            Self::Orca => AvoidanceModel::Discs,
        }
    }

    /// Whether vehicles obey their turning and acceleration limits. Otherwise they move as crew do.
    pub(super) fn has_vehicle_limits(self) -> bool {
        matches!(self.avoidance(), AvoidanceModel::Polygons | AvoidanceModel::Kinematic)
    }
}
