//! Reads chart files: S-57 cells, shapefiles and GeoJSON.
//!
//! [`files`] detects the format and calls its reader, which passes each feature to a [`context::ReadContext`].
//! [`ChartFeatures`] collects the features and builds a [`crate::chart::Chart`] from them. [`ChartSummary`] only
//! counts them, for `consort inspect`.

mod bytes;
mod catalogue;
mod context;
mod coverage;
mod crs;
mod error;
mod features;
mod files;
mod geojson;
mod metadata;
mod s57;
mod shapefile;
mod summary;

pub use error::ChartError;
pub use features::ChartFeatures;
pub use files::is_binary_chart;
pub use metadata::{CellEdition, ChartFormat};
pub use summary::{ChartSummary, FeatureCounts};
