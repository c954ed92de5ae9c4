//! Hazards as shapes, the readers that find them in files, and the grid and distance field made from them.

pub mod clip;
pub mod feature;
mod field;
mod narrows;
mod nature;
mod shape;
mod shores;
mod waters;

use std::ops::ControlFlow;
use std::sync::OnceLock;

use rstar::{AABB, PointDistance, RTree, RTreeObject};

pub use nature::{Attributes, FeatureKind};
pub use shape::Shape;
pub use waters::{Ground, Raster, Sight, Waters};

use crate::geometry::{Frame, GeoBounds, Metres, OrientedBox, Point, Rect, Segment};

/// Beyond this the plane of [`Frame`] would stretch distances by more than 0.2%.
const MAX_DIAGONAL_KM: f64 = 700.0;
/// The sizes of detail that the coarser copies of the hazards leave out.
const GRAINS: [Metres; 5] = [4.0, 12.0, 36.0, 108.0, 324.0];

/// Something on the chart.
#[derive(Debug, Clone)]
pub struct ChartObject {
    pub shape: Shape,
    pub attributes: Attributes,
}

/// What is on a chart, sorted for one vessel.
#[derive(Debug, Clone, Default)]
pub struct Contents {
    pub hazards: Vec<ChartObject>,
    /// Deep water, deep wrecks and buoys, which are only shown.
    pub harmless: Vec<ChartObject>,
    /// The least depth that is no hazard.
    pub safe_depth: Metres,
}

/// The hazards of an area, in the plane whose origin is its south-west corner.
#[derive(Debug, Clone)]
pub struct Chart {
    frame: Frame,
    bounds: GeoBounds,
    outline: Shape,
    contents: Contents,
    /// Every hazard's edges and the outline's: nothing is known beyond it, so it is kept clear of too.
    edges: RTree<Edge>,
    /// The hazards at each of [`GRAINS`], made when first drawn.
    coarsened: [OnceLock<Vec<Shape>>; GRAINS.len()],
}

impl Chart {
    /// A chart from the parts that another gave.
    pub fn of_shapes(frame: Frame, bounds: GeoBounds, outline: Shape, contents: Contents) -> Self {
        let shapes = contents.hazards.iter().map(|hazard| &hazard.shape).chain([&outline]);
        let edges =
            RTree::bulk_load(shapes.flat_map(|shape| shape.edges.iter().copied().map(Edge)).collect());
        Self { frame, bounds, outline, contents, edges, coarsened: Default::default() }
    }

    /// Open water over `extent`.
    pub fn blank(frame: Frame, extent: Rect) -> Result<Self, ExtentError> {
        check_width(extent)?;
        let corners = extent.corners();
        let bounds =
            GeoBounds::around(&corners.map(|corner| frame.locate(corner))).ok_or(ExtentError::Empty)?;
        Ok(Self::of_shapes(frame, bounds, Shape::within(&[&corners]), Contents::default()))
    }

    /// The chart with `keep_out` as further hazards, and with all that is outside `operating_area` as another.
    pub fn restricted(mut self, keep_out: Vec<ChartObject>, operating_area: Option<&[Point]>) -> Self {
        if keep_out.is_empty() && operating_area.is_none() {
            return self;
        }
        let outside = operating_area.map(|corners| {
            let everything = self.outline.extent().joined(Rect::around(corners.iter().copied())).grown(1.0);
            ChartObject {
                shape: Shape::within(&[&everything.corners(), corners]),
                attributes: FeatureKind::OutOfArea.into(),
            }
        });
        self.contents.hazards.extend(keep_out.into_iter().chain(outside));
        Self::of_shapes(self.frame, self.bounds, self.outline, self.contents)
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    pub fn bounds(&self) -> GeoBounds {
        self.bounds
    }

    /// The area that is known.
    pub fn outline(&self) -> &Shape {
        &self.outline
    }

    pub fn hazards(&self) -> &[ChartObject] {
        &self.contents.hazards
    }

    pub fn harmless(&self) -> &[ChartObject] {
        &self.contents.harmless
    }

    pub fn safe_depth(&self) -> Metres {
        self.contents.safe_depth
    }

    pub fn objects(&self) -> impl Iterator<Item = &ChartObject> {
        self.hazards().iter().chain(self.harmless())
    }

    /// The shapes of the hazards, in their order, for drawing: each may be out by as much as `tolerance`.
    pub fn sketch(&self, tolerance: Metres) -> Vec<&Shape> {
        let exact = self.hazards().iter().map(|hazard| &hazard.shape);
        let Some(level) = GRAINS.iter().rposition(|&grain| grain <= tolerance) else {
            return exact.collect();
        };
        let coarsen = || exact.map(|shape| shape.coarsened(GRAINS[level])).collect();
        self.coarsened[level].get_or_init(coarsen).iter().collect()
    }

    /// The most telling of the things that have `point` in them, or that are too small to and lie within `reach`.
    pub fn object_at(&self, point: Point, reach: Metres) -> Option<&ChartObject> {
        let is_here = |ChartObject { shape, .. }: &&ChartObject| {
            let is_slight = !shape.filled || shape.extent().size().min_element() < reach;
            let is_near = || shape.edges.iter().any(|edge| edge.distance_squared(point) <= reach * reach);
            shape.extent().grown(reach).meets(&Rect::at(point))
                && (shape.contains(point) || is_slight && is_near())
        };
        let rank = |ChartObject { shape, attributes: nature }: &&ChartObject| {
            (shape.filled, nature.kind, shape.extent().centre().distance(point).to_bits())
        };
        self.objects().filter(is_here).min_by_key(rank)
    }

    pub fn is_land(&self, point: Point) -> bool {
        self.hazards()
            .iter()
            .any(|hazard| hazard.attributes.kind == FeatureKind::Land && hazard.shape.contains(point))
    }

    /// The edges that may come into `area`.
    fn edges_in(&self, Rect { min, max }: Rect) -> impl Iterator<Item = Segment> {
        self.edges
            .locate_in_envelope_intersecting(AABB::from_corners(min.to_array(), max.to_array()))
            .map(|edge| edge.0)
    }

    fn nearest_shore(&self, point: Point) -> Option<Point> {
        let Edge(edge) = self.edges.nearest_neighbor(point.to_array())?;
        Some(edge.nearest(point))
    }

    pub fn distance_to_edge(&self, point: Point) -> Metres {
        self.nearest_shore(point).map_or(f64::INFINITY, |shore| shore.distance(point))
    }

    /// An edge that comes within `margin` of `leg`.
    fn edge_near(&self, leg: Segment, margin: Metres) -> Option<Segment> {
        let swept = OrientedBox::new(leg, margin);
        let Rect { min, max } = Rect::around([leg.from, leg.to]).grown(margin);
        let visit = |Edge(edge): &Edge| {
            if swept.touches(edge) { ControlFlow::Break(*edge) } else { ControlFlow::Continue(()) }
        };
        self.edges
            .locate_in_envelope_intersecting_int(AABB::from_corners(min.to_array(), max.to_array()), visit)
            .break_value()
    }
}

/// Checks that a chart over `extent` fits on one plane.
pub fn check_width(extent: Rect) -> Result<(), ExtentError> {
    let diagonal_km = extent.size().length() / 1000.0;
    if diagonal_km > MAX_DIAGONAL_KM { Err(ExtentError::TooWide(diagonal_km)) } else { Ok(()) }
}

#[derive(Debug, Clone)]
struct Edge(Segment);

impl RTreeObject for Edge {
    type Envelope = AABB<[f64; 2]>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.0.from.to_array(), self.0.to.to_array())
    }
}

impl PointDistance for Edge {
    fn distance_2(&self, point: &[f64; 2]) -> f64 {
        self.0.distance_squared(Point::from_array(*point))
    }
}

/// Why an area cannot be a chart.
#[derive(Debug, thiserror::Error)]
pub enum ExtentError {
    #[error("it covers no area; give chart.bounds")]
    Empty,
    #[error("it is {0:.0} km across and the limit is {MAX_DIAGONAL_KM} km; give smaller chart.bounds")]
    TooWide(f64),
}
