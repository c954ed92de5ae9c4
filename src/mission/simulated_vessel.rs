//! A vessel whose movement the mission gives in advance.

use std::sync::Arc;

use crate::geometry::{MetresPerSecond, Polyline, Seconds};
use crate::vessel::{ContactId, Fix, Kinematics, NavStatus, Outline, VesselInfo, VesselState};

/// The target, a contact or a rock, whose movement the mission gives in advance.
#[derive(Debug, Clone)]
pub struct SimulatedVessel {
    pub info: Arc<VesselInfo>,
    /// The vessel's shape when she heads north.
    pub outline: Outline,
    pub movement: Movement,
    /// The status that the mission gives. It overrides a recorded one.
    pub status: Option<NavStatus>,
    /// Whether the vessel keeps the rules of the road towards own ship, and so may leave her movement.
    pub reacts: bool,
}

impl SimulatedVessel {
    /// A vessel that has no given status, and does not react.
    pub fn new(info: VesselInfo, outline: Outline, movement: Movement) -> Self {
        Self { info: info.into(), outline, movement, status: None, reacts: false }
    }

    /// The given status, or else the one that was last recorded before `time`.
    pub fn status_at(&self, time: Seconds) -> Option<NavStatus> {
        let fixes = self.movement.recorded_fixes().unwrap_or_default();
        self.status.or_else(|| fixes[..fixes.partition_point(|fix| fix.time <= time)].last()?.status)
    }

    /// Whether this is a tow or a breakwater with round ends, and not a ship with a hull.
    pub fn is_long_obstacle(&self) -> bool {
        self.outline.half_beam == 0.0 && self.outline != self.info.outline()
    }

    /// The state of this vessel when it has this `id` and `motion`.
    pub fn state(&self, id: ContactId, motion: Kinematics) -> VesselState {
        VesselState { id, info: self.info.clone(), motion }
    }
}

/// How a simulated vessel moves. `sim/movement.rs` works out her position at any time.
#[derive(Debug, Clone)]
pub enum Movement {
    /// The vessel keeps the speed and the rate of turn that it starts with.
    Course(Kinematics),
    /// The vessel turns instantly at each waypoint, and holds its course after the last one.
    Route { line: Polyline, speed: MetresPerSecond },
    /// The vessel follows recorded fixes. They are in order of time, and there is at least one.
    Track(Arc<[Fix]>),
}

impl Movement {
    /// The fixes, if the movement is a recorded track.
    pub fn recorded_fixes(&self) -> Option<&[Fix]> {
        if let Self::Track(fixes) = self { Some(fixes) } else { None }
    }
}
