//! The stored forms of [`VesselInfo`]. To record a new field of it, change only this file.
//!
//! Add the field to [`StoredInfo`], with `#[serde(default)]` so that older recordings can still be read. A field that
//! the autonomy reads must be stored, or recordings will not verify. The `truth` table of a state does not use these
//! types, and stores only the name.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::vessel::{ShipType, VesselInfo};

/// A vessel's static data. It is part of each report, each tracked vessel and each track from a file.
#[derive(Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StoredInfo {
    name: Arc<str>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    mmsi: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    ship_type: Option<ShipType>,
}

impl From<&VesselInfo> for StoredInfo {
    fn from(info: &VesselInfo) -> Self {
        Self { name: info.name.clone(), mmsi: info.mmsi, ship_type: info.ship_type }
    }
}

impl From<StoredInfo> for VesselInfo {
    fn from(StoredInfo { name, mmsi, ship_type }: StoredInfo) -> Self {
        Self { name, mmsi, ship_type, ..Self::default() }
    }
}

/// The static data of a vessel from a track file, which also includes the hull.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct StoredTrackInfo {
    #[serde(flatten)]
    common: StoredInfo,
    length_m: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    beam_m: Option<f64>,
    /// The antenna's distance to starboard of the middle of the hull, and its distance ahead of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    antenna_m: Option<[f64; 2]>,
}

impl From<&VesselInfo> for StoredTrackInfo {
    fn from(info: &VesselInfo) -> Self {
        Self {
            common: info.into(),
            length_m: info.length,
            beam_m: info.beam,
            antenna_m: info.antenna.map(Into::into),
        }
    }
}

impl From<StoredTrackInfo> for VesselInfo {
    fn from(stored: StoredTrackInfo) -> Self {
        Self {
            length: stored.length_m,
            beam: stored.beam_m,
            antenna: stored.antenna_m.map(Into::into),
            ..stored.common.into()
        }
    }
}
