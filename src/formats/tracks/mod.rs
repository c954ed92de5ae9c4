//! Recorded and live tracks in WGS84: NMEA 0183, CSV and GPX, told apart by their content.
//!
//! A format's reader turns bytes into [`Observation`]s. A collector counts them all, and keeps those that the
//! [`TrackFilter`] lets through, so memory is set by what is kept and not by the file.

mod collector;
mod csv;
mod dates;
mod error;
mod fix;
mod gpx;
mod input;
mod lines;
pub mod nmea;
mod observation;
mod options;
mod pick;
mod reading;
mod report;
mod route;
mod sieve;
mod summary;
mod tally;
#[cfg(test)]
mod tests;
mod time;
mod vessel;

pub use dates::DateOrder;
pub use error::TrackError;
pub use fix::{GeoFix, Track, rough_distance};
pub use observation::Observation;
pub use options::{Dialect, ReadOptions, TrackFilter};
pub use pick::{VesselSelector, read_one};
pub use reading::{Tracks, read, survey};
pub use route::Route;
pub use sieve::TrackAssociator;
pub use summary::{Extent, TrackFormat, TrackSummary, VesselSummary};
pub use tally::{Count, RejectCounts, RejectReason};
pub use time::{TimeBasis, UtcTime};
pub use vessel::{BEACON, VesselId, VesselTrack};
