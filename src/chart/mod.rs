//! Charts, and the queries that keep a vessel clear of their hazards. This module reads no files.
//!
//! `formats::charts` reads a file into [`feature::Feature`]s in degrees, and uses [`clip`] to project them onto
//! the plane. A [`Chart`] holds the resulting shapes. [`Waters`] adds own ship's clearance and a search grid, and is
//! what the planners query.

mod attributes;
mod channels;
pub mod clip;
mod distance_field;
mod edge_index;
mod extent;
pub mod feature;
mod model;
mod nearby_edges;
mod shape;
mod waters;

pub use attributes::{Attributes, FeatureKind};
pub use extent::{ExtentError, check_width};
pub use model::{Chart, ChartContents, ChartObject};
pub use shape::Shape;
pub use waters::{ChartGrid, LegChecker, Surface, Waters};
