//! A contact as a display shows it, with its risk to own ship.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{OwnShipView, Trail};
use crate::geometry::{MetresPerSecond, Seconds, Segment};
use crate::vessel::{
    ContactId, Cpa, Kinematics, NavStatus, Outline, Role, VesselInfo, Zone, ZoneRadii, is_making_way,
};

/// Two velocities that differ by less than this count as equal, because the rounding of a report can cause
/// such a difference.
pub const SAME_VELOCITY_TOLERANCE: MetresPerSecond = 0.05;

/// The autonomy's present estimate of a vessel or rock.
#[derive(Debug, Clone)]
pub struct VesselView {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    /// The dead-reckoned position, with the course and speed of the last report.
    pub motion: Kinematics,
    pub report_age: Seconds,
    pub status: TrackStatus,
    pub nav_status: Option<NavStatus>,
    pub cpa: Cpa,
    /// The contact's zone that own ship will be in at the CPA.
    pub cpa_zone: Zone,
    /// The contact's zone that own ship is in now.
    pub present_zone: Zone,
    /// A CPA is a risk only if it comes within this time. The horizon is longer for larger ships.
    pub horizon: Seconds,
    /// Own ship's role under the COLREGs, from the start of a risk until the contact is past and clear.
    pub role: Option<Role>,
    pub outline: Outline,
    /// The zones round the outline's centre line.
    pub zones: ZoneRadii,
    pub trail: Trail,
}

/// How much the tracker knows about a contact.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum TrackStatus {
    /// The position, course and speed are known.
    #[default]
    #[serde(rename = "whole")]
    Tracked,
    /// The course and speed are unknown, so the contact is treated as stopped.
    PositionOnly,
    /// The reports have stopped. The contact is shown at its last position, and is not a risk.
    Lost,
}

impl VesselView {
    /// Whether the contact moves with own ship. If so, its range is constant and it has no CPA.
    pub fn has_same_velocity_as(&self, own: &OwnShipView) -> bool {
        self.motion.velocity().distance(own.heading.unit() * own.speed) < SAME_VELOCITY_TOLERANCE
    }

    pub fn is_target(&self) -> bool {
        self.id == ContactId::Target
    }

    pub fn is_under_way(&self) -> bool {
        is_making_way(self.motion.speed) && self.status != TrackStatus::Lost
    }

    pub fn centre_line(&self) -> Segment {
        self.outline.centre_line(self.motion.position)
    }

    /// The zone of the CPA if that comes within the horizon, and otherwise the zone that own ship is in now.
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
            motion: Kinematics::straight(
                0.0,
                crate::geometry::Point::ZERO,
                crate::geometry::Angle::ZERO,
                0.0,
            ),
            report_age: 0.0,
            status: TrackStatus::Tracked,
            cpa: Cpa { distance: 1400.0, time: 250.0 },
            cpa_zone: Zone::Clear,
            present_zone: Zone::Clear,
            horizon: 180.0,
            role: None,
            outline: Outline::default(),
            nav_status: None,
            zones: ZoneRadii { obstacle: 30.0, forbidden: 60.0, warning: 100.0, safe: 130.0 },
            trail: Trail::default(),
        }
    }
}
