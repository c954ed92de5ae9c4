//! Collects the features of a chart file or folder, and builds the chart for one vessel from them.

use std::path::Path;

use super::context::{MAX_POINTS, ReadContext};
use super::metadata::ChartMetadata;
use super::{ChartError, files, geojson};
use crate::chart::feature::{Feature, Geometry};
use crate::chart::{Chart, ChartContents, ChartObject, ExtentError, Shape, check_width, clip};
use crate::geometry::{Frame, GeoBounds, Metres, Point, Rect};

/// The features that were read from a chart file or folder, still in degrees.
#[derive(Debug)]
pub struct ChartFeatures {
    features: Vec<Feature>,
    metadata: ChartMetadata,
    /// The area that the caller asked for, if any.
    requested: Option<GeoBounds>,
}

impl ChartFeatures {
    /// Reads a file or folder of any supported format, for the area within `bounds`. The format is detected from
    /// the content.
    pub fn open(path: &Path, bounds: Option<GeoBounds>) -> Result<Self, ChartError> {
        Self::collect(bounds, |context| files::read(path, context))
    }

    pub fn from_geojson(text: &str, bounds: Option<GeoBounds>) -> Result<Self, ChartError> {
        Self::collect(bounds, |context| geojson::read(text, context))
    }

    fn collect(
        requested: Option<GeoBounds>,
        read: impl FnOnce(&mut ReadContext) -> Result<(), ChartError>,
    ) -> Result<Self, ChartError> {
        let mut features = Vec::new();
        let mut points = 0;
        let mut store = |feature: Feature| {
            let positions = feature.geometry.positions();
            points += positions
                .filter(|&&position| requested.is_none_or(|bounds| bounds.contains(position)))
                .count();
            features.push(feature);
            if points > MAX_POINTS { Err(ChartError::TooManyPoints(MAX_POINTS)) } else { Ok(()) }
        };
        let mut context = ReadContext::new(requested, &mut store);
        context.limits_width = true;
        read(&mut context)?;
        let metadata = context.metadata;
        Ok(Self { features, metadata, requested })
    }

    /// The problems with the files that did not stop the read.
    pub fn warnings(&self) -> &[String] {
        &self.metadata.warnings
    }

    /// Builds the chart for a vessel that needs `safe_depth` of water. The origin of its plane is the south-west
    /// corner of the requested area, or of the files if no area was requested.
    pub fn into_chart(self, safe_depth: Metres) -> Result<Chart, ChartError> {
        let declared = self.metadata.declared_bounds();
        let requested = self.requested.or(declared).or_else(|| self.extent()).ok_or(ExtentError::Empty)?;
        let bounds = match declared {
            Some(declared) => requested.intersection(&declared).ok_or(ChartError::Disjoint(declared))?,
            None => requested,
        };
        let frame = Frame::about(requested.south_west());
        let mut outline = Shape::new(clip::outline(&bounds, &frame), true);
        check_width(outline.extent().union(Rect::at(Point::ZERO)))?;
        let project = |geometry: &Geometry| {
            let shape =
                Shape::new(clip::edges(geometry, &bounds, &frame), matches!(geometry, Geometry::Area(_)));
            (!shape.edges.is_empty()).then_some(shape)
        };
        if self.metadata.is_coverage_known {
            let covered = self.metadata.coverage.union().and_then(|area| project(&Geometry::Area(area)));
            outline = covered.ok_or(ChartError::Uncovered(bounds))?;
        }
        let objects = self.features.into_iter().filter_map(|Feature { geometry, attributes }| {
            Some(ChartObject { shape: project(&geometry)?, attributes })
        });
        let (hazards, non_hazards) = objects.partition(|object| object.attributes.is_hazard(safe_depth));
        Ok(Chart::from_shapes(frame, bounds, outline, ChartContents { hazards, non_hazards, safe_depth }))
    }

    /// The bounding box of all the features.
    fn extent(&self) -> Option<GeoBounds> {
        let positions = self.features.iter().flat_map(|feature| feature.geometry.positions());
        GeoBounds::around(&positions.copied().collect::<Vec<_>>())
    }
}
