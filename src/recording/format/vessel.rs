//! A vessel's static data, as every message stores it.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::vessel::VesselInfo;

// The stored part of `VesselInfo`. It is flattened into the labels of steps and states, and into a mission's tracks.
// A field that the autonomy reads must be stored here, or recordings will not verify. A new field needs a default.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StoredInfo {
    name: Arc<str>,
}

impl From<&VesselInfo> for StoredInfo {
    fn from(info: &VesselInfo) -> Self {
        Self { name: info.name.clone() }
    }
}

impl From<StoredInfo> for VesselInfo {
    fn from(StoredInfo { name }: StoredInfo) -> Self {
        Self { name, ..Self::default() }
    }
}
