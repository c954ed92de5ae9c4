//! A vessel at one moment.

use std::sync::Arc;

use super::{ContactId, Kinematics, VesselInfo};

/// A vessel's identity, static data and motion. The simulator, the tracker, the views and the recording all use it.
#[derive(Debug, Clone)]
pub struct VesselState {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    pub motion: Kinematics,
}
