//! The user's options for how to read a track source, and for what to keep of it.

use encoding_rs::Encoding;

use super::{DateOrder, GeoFix, UtcTime, VesselId};
use crate::geometry::GeoBounds;

/// The options for reading a track file.
#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub decoding: DecodeOptions,
    pub filter: TrackFilter,
}

/// The decoder settings that cannot be detected from the data.
#[derive(Debug, Clone, Copy, Default)]
pub struct DecodeOptions {
    pub date_order: Option<DateOrder>,
    pub checksum_is_optional: bool,
    /// If true, a simulated, manual or dead-reckoned position of own ship counts as no fix.
    pub fix_must_be_measured: bool,
    /// The text encoding of a file that has no byte-order mark.
    pub encoding: Option<&'static Encoding>,
}

/// Selects the fixes to keep, by vessel, area and time. The default keeps everything.
#[derive(Debug, Clone, Default)]
pub struct TrackFilter {
    /// The only vessel to keep besides own ship.
    pub vessel: Option<VesselId>,
    pub area: Option<GeoBounds>,
    pub from: Option<UtcTime>,
    pub until: Option<UtcTime>,
}

impl TrackFilter {
    pub(super) fn has_time_window(&self) -> bool {
        self.from.or(self.until).is_some()
    }

    pub(super) fn keeps(&self, fix: &GeoFix) -> bool {
        self.area.is_none_or(|area| area.contains(fix.place))
            && self.from.is_none_or(|from| from <= fix.time)
            && self.until.is_none_or(|until| fix.time <= until)
    }
}
