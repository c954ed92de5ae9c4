//! Recorded and live tracks in WGS84: NMEA 0183, CSV and GPX.
//!
//! A [`Decoder`] turns bytes into [`Observation`]s, in the same way for a file and for a live link. For a file,
//! `input` detects the format from the content, `reader` runs the decoder, and `collector` builds the tracks. The
//! collector keeps only what passes the [`TrackFilter`], so memory use does not depend on the size of the file.
//!
//! To add a format, implement [`Decoder`] in a new module. For files, add a [`TrackFormat`] variant, detect it in
//! `input::detect_format` and choose the decoder in `reader::decode_input`. For live links, choose the decoder in
//! `links::source::run`.

mod associator;
mod collector;
mod csv;
mod dates;
mod decoder;
mod error;
mod fix;
mod gpx;
mod input;
mod lines;
pub mod nmea;
mod observation;
mod options;
mod reader;
mod rejects;
mod report;
mod route;
mod selector;
mod summary;
#[cfg(test)]
mod tests;
mod time;
mod vessel;

pub use associator::TrackAssociator;
pub use collector::LoadedTracks;
pub use dates::DateOrder;
pub use decoder::Decoder;
pub use error::TrackError;
pub use fix::{GeoFix, GeoTrack, rough_distance};
pub use observation::Observation;
pub use options::{DecodeOptions, ReadOptions, TrackFilter};
pub use reader::{read, read_summary};
pub use rejects::{RejectCount, RejectCounts, RejectReason};
pub use route::GeoRoute;
pub use selector::{VesselSelector, read_one};
pub use summary::{FixExtent, TrackFormat, TrackSummary, VesselSummary};
pub use time::{TimeBasis, UtcTime};
pub use vessel::{BEACON_LABEL_PREFIX, VesselId, VesselTrack};
