//! Another vessel, as she lies from own ship.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{OwnShipView, Trail};
use crate::geometry::{MetresPerSecond, Seconds, Vector};
use crate::vessel::{ContactId, Cpa, Kinematics, Role, VesselInfo, Zone, ZoneRadii};

/// Less than a report's rounding can make.
pub const SAME_VELOCITY: MetresPerSecond = 0.05;

/// A vessel or rock as the autonomy believes it to be now.
#[derive(Debug, Clone)]
pub struct VesselView {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    /// Her position by dead reckoning, with the course and speed of her last report.
    pub motion: Kinematics,
    pub report_age: Seconds,
    pub status: TrackStatus,
    pub cpa: Cpa,
    /// The zone in which that point falls.
    pub cpa_zone: Zone,
    /// The zone of hers that own ship is in now.
    pub present_zone: Zone,
    /// How soon a closest approach must come to be a risk. It grows with the size of the ships.
    pub horizon: Seconds,
    /// Own ship's part under the rules of the road, from when there is a risk until she is past and clear.
    pub role: Option<Role>,
    /// From her centre to the centre of either end of her chain of circles; zero if she is one circle.
    pub half_length: Vector,
    pub zones: ZoneRadii,
    pub trail: Trail,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum TrackStatus {
    #[default]
    Whole,
    /// She is taken as stopped.
    PositionOnly,
    /// She is shown where she last was, and is no risk.
    Lost,
}

impl VesselView {
    /// If so she has no closest approach: her range stays as it is.
    pub fn keeps_pace_with(&self, own: &OwnShipView) -> bool {
        self.motion.velocity().distance(own.heading.unit() * own.speed) < SAME_VELOCITY
    }

    pub fn is_target(&self) -> bool {
        self.id == ContactId::Target
    }

    /// The zone of her CPA if that comes within her horizon, and otherwise the zone that own ship is in.
    pub fn risk(&self) -> Zone {
        if self.cpa.time <= self.horizon { self.cpa_zone } else { self.present_zone }
    }

    pub fn is_dangerous(&self) -> bool {
        self.risk() >= Zone::Warning
    }

    /// A stopped contact at the origin that is no risk.
    #[cfg(test)]
    pub fn example(name: &str) -> Self {
        Self {
            id: ContactId::Other(0),
            info: VesselInfo::named(name).into(),
            motion: Kinematics::straight(0.0, Vector::ZERO, crate::geometry::Angle::ZERO, 0.0),
            report_age: 0.0,
            status: TrackStatus::Whole,
            cpa: Cpa { distance: 1400.0, time: 250.0 },
            cpa_zone: Zone::Clear,
            present_zone: Zone::Clear,
            horizon: 180.0,
            role: None,
            half_length: Vector::ZERO,
            zones: ZoneRadii { obstacle: 30.0, forbidden: 60.0, warning: 100.0, safe: 130.0 },
            trail: Trail::default(),
        }
    }
}
