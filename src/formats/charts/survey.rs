//! From the features of a file to a chart for one vessel.

use std::path::Path;

use super::{ChartError, Reading, Source};
use crate::chart::feature::{Feature, Geometry};
use crate::chart::{Chart, ChartObject, Contents, ExtentError, Shape, check_width, clip};
use crate::geometry::{Frame, GeoBounds, Metres, Point, Rect};

/// Keeps a chart to what a small computer can hold.
pub const MAX_POINTS: usize = 5_000_000;

/// What a chart file or folder has of some waters.
#[derive(Debug)]
pub struct ChartFeatures {
    features: Vec<Feature>,
    source: Source,
    asked: Option<GeoBounds>,
}

impl ChartFeatures {
    /// Reads any supported file or folder, which is known by its content, for the waters within `bounds`.
    pub fn open(path: &Path, bounds: Option<GeoBounds>) -> Result<Self, ChartError> {
        Self::gather(bounds, |reading| super::any(path, reading))
    }

    pub fn of_geojson(text: &str, bounds: Option<GeoBounds>) -> Result<Self, ChartError> {
        Self::gather(bounds, |reading| super::geojson(text, reading))
    }

    fn gather(
        asked: Option<GeoBounds>,
        read: impl FnOnce(&mut Reading) -> Result<(), ChartError>,
    ) -> Result<Self, ChartError> {
        let (mut features, mut points) = (Vec::new(), 0);
        let mut keep = |feature: Feature| {
            let places = feature.geometry.places();
            points += places.filter(|&&place| asked.is_none_or(|bounds| bounds.contains(place))).count();
            features.push(feature);
            if points > MAX_POINTS { Err(ChartError::TooManyPoints) } else { Ok(()) }
        };
        let mut reading = Reading::new(asked, &mut keep);
        reading.must_fit = true;
        read(&mut reading)?;
        let source = reading.source;
        Ok(Self { features, source, asked })
    }

    /// What is doubtful about the files.
    pub fn warnings(&self) -> &[String] {
        &self.source.warnings
    }

    /// The chart for a vessel that needs `safe_depth` of water.
    pub fn chart(self, safe_depth: Metres) -> Result<Chart, ChartError> {
        let limits = self.source.limits();
        let asked = self.asked.or(limits).or_else(|| self.extent()).ok_or(ExtentError::Empty)?;
        let bounds = limits
            .map_or(Ok(asked), |limits| asked.intersection(&limits).ok_or(ChartError::Disjoint(limits)))?;
        let frame = Frame::about(asked.south_west());
        let mut outline = Shape::new(clip::outline(&bounds, &frame), true);
        check_width(outline.extent().joined(Rect::at(Point::ZERO)))?;
        let in_plane = |geometry: &Geometry| {
            let shape =
                Shape::new(clip::edges(geometry, &bounds, &frame), matches!(geometry, Geometry::Area(_)));
            (!shape.edges.is_empty()).then_some(shape)
        };
        if self.source.is_coverage_known {
            let covered = self.source.coverage.whole().and_then(|area| in_plane(&Geometry::Area(area)));
            outline = covered.ok_or(ChartError::Uncovered(bounds))?;
        }
        let objects = (self.features.into_iter()).filter_map(|Feature { geometry, attributes: nature }| {
            Some(ChartObject { shape: in_plane(&geometry)?, attributes: nature })
        });
        let (hazards, harmless) = objects.partition(|object| object.attributes.is_hazard(safe_depth));
        Ok(Chart::of_shapes(frame, bounds, outline, Contents { hazards, harmless, safe_depth }))
    }

    fn extent(&self) -> Option<GeoBounds> {
        let places = self.features.iter().flat_map(|feature| feature.geometry.places());
        GeoBounds::around(&places.copied().collect::<Vec<_>>())
    }
}
