//! A vessel whose movement the mission gives in advance.

use std::sync::Arc;

use crate::geometry::{Angle, Metres, MetresPerSecond, Polyline};
use crate::vessel::{ContactId, Fix, Kinematics, Outline, VesselInfo, VesselState};

/// The target, a contact or a rock, whose movement the mission gives in advance.
#[derive(Debug, Clone)]
pub struct SimulatedVessel {
    pub info: Arc<VesselInfo>,
    pub radius: Metres,
    /// The distance from the vessel's middle to the centre of either rounded end. It is zero for a circle.
    pub half_length: Metres,
    pub movement: Movement,
}

impl SimulatedVessel {
    /// The state of this vessel when it has this `id` and `motion`.
    pub fn state(&self, id: ContactId, motion: Kinematics) -> VesselState {
        VesselState { id, info: self.info.clone(), motion }
    }

    pub fn outline(&self, heading: Angle) -> Outline {
        Outline { radius: self.radius, half_length: heading.unit() * self.half_length }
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
