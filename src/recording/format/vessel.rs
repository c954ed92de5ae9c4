//! The stored forms of [`VesselInfo`]. To record a new field of it, change only this file.
//!
//! Add the field to [`StoredInfo`], with `#[serde(default)]` so that older recordings can still be read. A field that
//! the autonomy reads must be stored, or recordings will not verify. The `truth` table of a state does not use these
//! types, and stores only the name.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::vessel::VesselInfo;

/// A vessel's static data. It is part of each report, each tracked vessel and each track from a file.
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

/// The static data of a vessel from a track file, which also includes the length.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct StoredTrackInfo {
    #[serde(flatten)]
    common: StoredInfo,
    length_m: Option<f64>,
}

impl From<&VesselInfo> for StoredTrackInfo {
    fn from(info: &VesselInfo) -> Self {
        Self { common: info.into(), length_m: info.length }
    }
}

impl From<StoredTrackInfo> for VesselInfo {
    fn from(stored: StoredTrackInfo) -> Self {
        Self { length: stored.length_m, ..stored.common.into() }
    }
}
