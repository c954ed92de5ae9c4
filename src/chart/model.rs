//! The chart of a mission: its objects on the plane, divided into hazards and non-hazards.

use std::sync::OnceLock;

use super::edge_index::EdgeIndex;
use super::{Attributes, ExtentError, FeatureKind, Shape, check_width};
use crate::geometry::{Frame, GeoBounds, Metres, Point, Rect};

/// The tolerance of each simplified copy of the hazards, which are used for drawing at small scales.
const SIMPLIFY_TOLERANCES: [Metres; 5] = [4.0, 12.0, 36.0, 108.0, 324.0];

/// A feature of the chart on the plane, such as an island, a wreck or a depth area.
#[derive(Debug, Clone)]
pub struct ChartObject {
    pub shape: Shape,
    pub attributes: Attributes,
}

/// The objects of a chart, divided by whether they are hazards to one particular vessel.
#[derive(Debug, Clone, Default)]
pub struct ChartContents {
    pub hazards: Vec<ChartObject>,
    /// Deep water, deep wrecks and buoys. They are drawn, but not avoided.
    pub non_hazards: Vec<ChartObject>,
    /// The depth that the vessel needs. Anything shallower is a hazard.
    pub safe_depth: Metres,
}

/// The charted objects of an area, on the mission's plane, with a spatial index of the hazards' edges.
#[derive(Debug, Clone)]
pub struct Chart {
    frame: Frame,
    bounds: GeoBounds,
    outline: Shape,
    contents: ChartContents,
    /// The edges of the hazards and of the outline. Nothing is known beyond the outline, so vessels keep clear of
    /// it too.
    edges: EdgeIndex,
    /// The hazards' shapes at each of [`SIMPLIFY_TOLERANCES`]. Each copy is made when it is first drawn.
    simplified: [OnceLock<Vec<Shape>>; SIMPLIFY_TOLERANCES.len()],
}

impl Chart {
    /// Builds a chart from shapes that are already on the plane of `frame`.
    pub fn from_shapes(frame: Frame, bounds: GeoBounds, outline: Shape, contents: ChartContents) -> Self {
        let shapes = contents.hazards.iter().map(|hazard| &hazard.shape).chain([&outline]);
        let edges = EdgeIndex::new(shapes.flat_map(|shape| shape.edges.iter().copied()));
        Self { frame, bounds, outline, contents, edges, simplified: Default::default() }
    }

    /// A chart with no objects that covers `extent`.
    pub fn blank(frame: Frame, extent: Rect) -> Result<Self, ExtentError> {
        check_width(extent)?;
        let corners = extent.corners();
        let bounds =
            GeoBounds::around(&corners.map(|corner| frame.unproject(corner))).ok_or(ExtentError::Empty)?;
        Ok(Self::from_shapes(frame, bounds, Shape::from_rings(&[&corners]), ChartContents::default()))
    }

    /// Adds the mission's restrictions as hazards: the `keep_out` areas, and everything outside `operating_area`.
    pub fn restricted(mut self, keep_out: Vec<ChartObject>, operating_area: Option<&[Point]>) -> Self {
        if keep_out.is_empty() && operating_area.is_none() {
            return self;
        }
        let outside = operating_area.map(|corners| {
            let everything = self.outline.extent().union(Rect::around(corners.iter().copied())).grown(1.0);
            ChartObject {
                shape: Shape::from_rings(&[&everything.corners(), corners]),
                attributes: FeatureKind::OutOfArea.into(),
            }
        });
        self.contents.hazards.extend(keep_out.into_iter().chain(outside));
        Self::from_shapes(self.frame, self.bounds, self.outline, self.contents)
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    pub fn bounds(&self) -> GeoBounds {
        self.bounds
    }

    /// The area that the chart covers.
    pub fn outline(&self) -> &Shape {
        &self.outline
    }

    pub fn hazards(&self) -> &[ChartObject] {
        &self.contents.hazards
    }

    /// The objects that are drawn but not avoided.
    pub fn non_hazards(&self) -> &[ChartObject] {
        &self.contents.non_hazards
    }

    pub fn safe_depth(&self) -> Metres {
        self.contents.safe_depth
    }

    pub fn objects(&self) -> impl Iterator<Item = &ChartObject> {
        self.hazards().iter().chain(self.non_hazards())
    }

    /// The shapes of [`Self::hazards`], in the same order, simplified for drawing. Their error is at most
    /// `tolerance`.
    pub fn simplified_hazards(&self, tolerance: Metres) -> Vec<&Shape> {
        let exact = self.hazards().iter().map(|hazard| &hazard.shape);
        let Some(level) =
            SIMPLIFY_TOLERANCES.iter().rposition(|&level_tolerance| level_tolerance <= tolerance)
        else {
            return exact.collect();
        };
        let simplify = || exact.map(|shape| shape.simplified(SIMPLIFY_TOLERANCES[level])).collect();
        self.simplified[level].get_or_init(simplify).iter().collect()
    }

    /// The object that a cursor at `point` selects.
    ///
    /// An object qualifies if it contains `point`, or if it is a point, a line or a narrow area within `reach`.
    /// Points and lines are preferred to areas, then the earlier [`FeatureKind`], and then the nearer object.
    pub fn object_at(&self, point: Point, reach: Metres) -> Option<&ChartObject> {
        let is_here = |ChartObject { shape, .. }: &&ChartObject| {
            let is_narrow = !shape.filled || shape.extent().size().min_element() < reach;
            let is_near = || shape.edges.iter().any(|edge| edge.distance_squared(point) <= reach * reach);
            shape.extent().grown(reach).intersects(&Rect::at(point))
                && (shape.contains(point) || is_narrow && is_near())
        };
        let rank = |ChartObject { shape, attributes }: &&ChartObject| {
            (shape.filled, attributes.kind, shape.extent().centre().distance(point).to_bits())
        };
        self.objects().filter(is_here).min_by_key(rank)
    }

    pub fn is_land(&self, point: Point) -> bool {
        self.hazards()
            .iter()
            .any(|hazard| hazard.attributes.kind == FeatureKind::Land && hazard.shape.contains(point))
    }

    /// The edges of the hazards and of the outline.
    pub(super) fn edges(&self) -> &EdgeIndex {
        &self.edges
    }

    /// The distance from `point` to the nearest edge of a hazard or of the outline.
    pub fn distance_to_edge(&self, point: Point) -> Metres {
        self.edges.nearest_point(point).map_or(f64::INFINITY, |nearest| nearest.distance(point))
    }
}
