//! A vessel at one moment.

use std::sync::Arc;

use super::{ContactId, Kinematics, VesselInfo};

/// Which vessel it is, and how she is moving. The simulator, the tracker, the views and the recording all use it.
#[derive(Debug, Clone)]
pub struct VesselState {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    pub motion: Kinematics,
}
