//! The identity of a vessel in a track source, and its track.

use std::fmt;
use std::sync::Arc;

use super::{GeoFix, GeoTrack, UtcTime};
use crate::vessel::VesselInfo;

/// The start of a distress beacon's label.
pub const BEACON_LABEL_PREFIX: &str = "DISTRESS BEACON";

/// The identity that a track file or a live source gives to a vessel.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum VesselId {
    /// An AIS identity. Every transponder that has not been configured sends zero.
    Mmsi(u32),
    /// A radar's target number.
    Radar(u32),
    Name(Arc<str>),
}

impl VesselId {
    /// The identity of own ship when its MMSI is not known.
    pub fn own() -> Self {
        Self::Name("own".into())
    }

    pub fn mmsi(&self) -> Option<u32> {
        if let Self::Mmsi(mmsi) = self { Some(*mmsi) } else { None }
    }

    /// Whether this is a search-and-rescue transmitter, a man-overboard device or an EPIRB.
    pub fn is_beacon(&self) -> bool {
        self.mmsi().is_some_and(|mmsi| matches!(mmsi / 1_000_000, 970 | 972 | 974))
    }

    /// The name to show: the name in `info`, or else this identity. A beacon is always labelled as a beacon.
    pub fn label(&self, info: &VesselInfo) -> String {
        match info.known_name() {
            _ if self.is_beacon() => format!("{BEACON_LABEL_PREFIX} {self}"),
            Some(name) => name.into(),
            None if *self == Self::Mmsi(0) => "unidentified".into(),
            None => self.to_string(),
        }
    }

    /// A copy of `info` with this identity, whose name is the [`label`](Self::label).
    pub fn labelled(&self, info: &VesselInfo) -> VesselInfo {
        VesselInfo { mmsi: self.mmsi().or(info.mmsi), ..info.renamed(self.label(info)) }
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

/// One vessel of a track file: its identity, static data and fixes.
#[derive(Debug, Clone, PartialEq)]
pub struct VesselTrack {
    /// Several tracks can share an identity: two ships may send the same MMSI, and a radar reuses its numbers.
    pub id: VesselId,
    pub info: VesselInfo,
    /// The fixes. There is always at least one.
    pub track: GeoTrack,
    /// The times at which the radar lost this target, in order. For own ship, each is the time of the last good fix
    /// before the fix was lost.
    pub loss_times: Vec<UtcTime>,
}

impl VesselTrack {
    pub fn first_fix(&self) -> GeoFix {
        self.track.first().expect("a vessel's track is never empty")
    }

    /// A copy for use in a mission, with a label and only the fixes that `keep` accepts. Returns `None` if it accepts
    /// none.
    pub fn copy_for_mission(&self, keep: impl Fn(&GeoFix) -> bool) -> Option<Self> {
        let track = GeoTrack::from_iter(self.track.fixes().filter(keep));
        track.first()?;
        Some(Self { id: self.id.clone(), info: self.id.labelled(&self.info), track, loss_times: Vec::new() })
    }
}
