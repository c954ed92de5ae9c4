//! A vessel at one moment.

use std::sync::Arc;

use super::{ContactId, Kinematics, VesselInfo};

/// A vessel's identity, static data and motion. A snapshot and a recording give each vessel's true state in this form.
#[derive(Debug, Clone)]
pub struct VesselState {
    pub id: ContactId,
    pub info: Arc<VesselInfo>,
    pub motion: Kinematics,
}
