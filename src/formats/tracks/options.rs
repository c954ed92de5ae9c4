//! What the user says of how to read a file, and of what to keep.

use encoding_rs::Encoding;

use super::{DateOrder, GeoFix, UtcTime, VesselId};
use crate::geometry::GeoBounds;

#[derive(Debug, Clone, Default)]
pub struct ReadOptions {
    pub dialect: Dialect,
    pub filter: TrackFilter,
}

/// What a source cannot say of itself.
#[derive(Debug, Clone, Copy, Default)]
pub struct Dialect {
    pub date_order: Option<DateOrder>,
    pub checksum_is_optional: bool,
    /// A simulated, manual or dead-reckoned position of own ship is then no fix.
    pub fix_must_be_measured: bool,
    /// For a file that does not mark its own.
    pub encoding: Option<&'static Encoding>,
}

/// The default keeps everything.
#[derive(Debug, Clone, Default)]
pub struct TrackFilter {
    /// The only vessel to keep besides own ship.
    pub vessel: Option<VesselId>,
    pub area: Option<GeoBounds>,
    pub from: Option<UtcTime>,
    pub until: Option<UtcTime>,
}

impl TrackFilter {
    pub(super) fn has_window(&self) -> bool {
        self.from.or(self.until).is_some()
    }

    pub(super) fn keeps(&self, fix: &GeoFix) -> bool {
        self.area.is_none_or(|area| area.contains(fix.place))
            && self.from.is_none_or(|from| from <= fix.time)
            && self.until.is_none_or(|until| fix.time <= until)
    }
}
