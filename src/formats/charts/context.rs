//! The state that the readers of all formats share during one read.

use super::ChartError;
use super::metadata::ChartMetadata;
use crate::chart::check_width;
use crate::chart::feature::Feature;
use crate::geometry::{Frame, GeoBounds, Rect};

/// The most points in a chart, so that it fits in the memory of a small computer.
pub const MAX_POINTS: usize = 5_000_000;

/// One read of a chart file or folder: the area that was requested, and where the results go.
pub struct ReadContext<'a> {
    /// The requested area. A reader may skip the features outside it.
    pub bounds: Option<GeoBounds>,
    /// Receives each feature. An error from it stops the read.
    pub on_feature: &'a mut dyn FnMut(Feature) -> Result<(), ChartError>,
    /// Whether to refuse files that are too wide for one chart. A summary has no such limit.
    pub limits_width: bool,
    pub metadata: ChartMetadata,
}

impl<'a> ReadContext<'a> {
    pub fn new(
        bounds: Option<GeoBounds>,
        on_feature: &'a mut dyn FnMut(Feature) -> Result<(), ChartError>,
    ) -> Self {
        Self { bounds, on_feature, limits_width: false, metadata: ChartMetadata::default() }
    }

    /// Records the bounds that a file declares. It checks the total width each time, so that a folder that is too
    /// wide is refused before all of it is read.
    pub fn add_file_bounds(&mut self, file_bounds: GeoBounds) -> Result<(), ChartError> {
        self.metadata.file_bounds.push(file_bounds);
        if self.limits_width
            && self.bounds.is_none()
            && let Some(total) = self.metadata.declared_bounds()
        {
            let frame = Frame::about(total.south_west());
            check_width(Rect::around(total.corners().map(|corner| frame.project(corner))))?;
        }
        Ok(())
    }
}
