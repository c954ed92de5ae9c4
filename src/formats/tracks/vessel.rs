//! Who a vessel is.

use std::fmt;
use std::sync::Arc;

use super::{GeoFix, Track, UtcTime};
use crate::vessel::VesselInfo;

/// How the label of a beacon begins.
pub const BEACON: &str = "DISTRESS BEACON";

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VesselId {
    /// Zero is any transponder that was never set up.
    Mmsi(u32),
    Radar(u32),
    Name(Arc<str>),
}

impl VesselId {
    /// Own ship's, when her MMSI is not known.
    pub fn own() -> Self {
        Self::Name("own".into())
    }

    pub fn mmsi(&self) -> Option<u32> {
        if let Self::Mmsi(mmsi) = self { Some(*mmsi) } else { None }
    }

    /// A search-and-rescue transmitter, a man-overboard device or an EPIRB.
    pub fn is_beacon(&self) -> bool {
        self.mmsi().is_some_and(|mmsi| matches!(mmsi / 1_000_000, 970 | 972 | 974))
    }

    /// The name to show: that in `info` if there is one, and otherwise this identity. A beacon is named as a beacon.
    pub fn label(&self, info: &VesselInfo) -> String {
        match info.known_name() {
            _ if self.is_beacon() => format!("{BEACON} {self}"),
            Some(name) => name.into(),
            None if *self == Self::Mmsi(0) => "unidentified".into(),
            None => self.to_string(),
        }
    }

    /// A copy of `info` that has the name to show.
    pub fn labelled(&self, info: &VesselInfo) -> VesselInfo {
        info.renamed(self.label(info))
    }

    /// False for the MMSI of a beacon, an aircraft, a coast station or an aid to navigation.
    pub fn is_ship(&self) -> bool {
        let is_other =
            |mmsi| matches!(mmsi, 2_000_000..8_000_000 | 111_200_000..111_800_000 | 992_000_000..998_000_000);
        !self.is_beacon() && !self.mmsi().is_some_and(is_other)
    }
}

impl fmt::Display for VesselId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mmsi(mmsi) => write!(f, "{mmsi}"),
            Self::Radar(number) => write!(f, "radar {number}"),
            Self::Name(name) => write!(f, "{name}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct VesselTrack {
    /// Not always hers alone: two ships may send one MMSI, and a radar uses its numbers again.
    pub id: VesselId,
    pub info: VesselInfo,
    /// Never empty.
    pub track: Track,
    /// When the radar lost her; for own ship, the last fix before each loss of her fix. In order.
    pub losses: Vec<UtcTime>,
}

impl VesselTrack {
    pub fn first_fix(&self) -> GeoFix {
        self.track.first().expect("a vessel's track is never empty")
    }

    /// A copy for a mission to keep, with the wanted fixes and a name to show. `None` if no fix is wanted.
    pub fn extract(&self, is_wanted: impl Fn(&GeoFix) -> bool) -> Option<Self> {
        let track = Track::from_iter(self.track.fixes().filter(is_wanted));
        track.first()?;
        Some(Self { id: self.id.clone(), info: self.id.labelled(&self.info), track, losses: Vec::new() })
    }
}
