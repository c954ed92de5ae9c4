//! The risk zones round a contact.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::geometry::Metres;

/// The risk zone round a contact that a closest point of approach falls in, from the lowest risk to the highest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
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

/// The outer radius of each zone round a contact, as a distance between the centres of the contact and own ship.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ZoneRadii {
    /// At this distance the two vessels touch.
    pub obstacle: Metres,
    pub forbidden: Metres,
    pub warning: Metres,
    pub safe: Metres,
}

impl ZoneRadii {
    /// The innermost zone that holds a point at `distance`.
    pub fn zone_at(&self, distance: Metres) -> Zone {
        match distance {
            _ if distance < self.obstacle => Zone::Obstacle,
            _ if distance < self.forbidden => Zone::Forbidden,
            _ if distance < self.warning => Zone::Warning,
            _ if distance < self.safe => Zone::Safe,
            _ => Zone::Clear,
        }
    }

    /// Applies `change` to each radius.
    pub fn map(self, change: impl Fn(Metres) -> Metres) -> Self {
        let Self { obstacle, forbidden, warning, safe } = self;
        Self {
            obstacle: change(obstacle),
            forbidden: change(forbidden),
            warning: change(warning),
            safe: change(safe),
        }
    }
}
