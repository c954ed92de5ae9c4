use std::sync::Arc;

use crate::geometry::{Metres, Point, Vector};

/// How near a closest point of approach is, from the least risk to the most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Zone {
    Clear,
    Safe,
    Warning,
    Forbidden,
    Obstacle,
}

impl Zone {
    pub fn name(self) -> &'static str {
        match self {
            Self::Clear => "clear",
            Self::Safe => "safe",
            Self::Warning => "warning",
            Self::Forbidden => "forbidden",
            Self::Obstacle => "collision",
        }
    }
}

/// A moving circle with its risk zones.
#[derive(Debug, Clone, PartialEq)]
pub struct Obstacle {
    pub name: Arc<str>,
    pub position: Point,
    pub velocity: Vector,
    /// The radii of the obstacle, forbidden, warning and safe boundaries.
    pub boundaries: [Metres; 4],
    /// The plan already keeps clear of her: she starts no detour, though a detour must avoid her.
    pub allowed_for: bool,
}

impl Obstacle {
    /// The boundaries round `touching`, the sum of her radius and own ship's.
    pub fn boundaries(touching: Metres, [forbidden, warning, safe]: [Metres; 3]) -> [Metres; 4] {
        [0.0, forbidden, forbidden + warning, forbidden + warning + safe].map(|margin| touching + margin)
    }

    pub fn safe_radius(&self) -> Metres {
        self.boundaries[3]
    }

    pub fn zone_at(&self, distance: Metres) -> Zone {
        let zones = [Zone::Obstacle, Zone::Forbidden, Zone::Warning, Zone::Safe];
        zones
            .into_iter()
            .zip(self.boundaries)
            .find(|&(_, radius)| distance < radius)
            .map_or(Zone::Clear, |(zone, _)| zone)
    }
}
