//! A spatial index of the edges that a vessel must keep clear of.

use std::ops::ControlFlow;

use rstar::{AABB, PointDistance, RTree, RTreeObject};

use crate::geometry::{Capsule, Metres, Point, Rect, Segment};

/// An R-tree of line segments.
#[derive(Debug, Clone)]
pub struct EdgeIndex {
    tree: RTree<Edge>,
}

impl EdgeIndex {
    pub fn new(edges: impl Iterator<Item = Segment>) -> Self {
        Self { tree: RTree::bulk_load(edges.map(Edge).collect()) }
    }

    pub fn iter(&self) -> impl Iterator<Item = Segment> {
        self.tree.iter().map(|edge| edge.0)
    }

    /// The edges whose bounding boxes overlap `area`.
    pub fn in_area(&self, area: Rect) -> impl Iterator<Item = Segment> {
        self.tree.locate_in_envelope_intersecting(envelope(area)).map(|edge| edge.0)
    }

    /// The point on any edge that is nearest to `point`.
    pub fn nearest_point(&self, point: Point) -> Option<Point> {
        let Edge(edge) = self.tree.nearest_neighbor(point.to_array())?;
        Some(edge.nearest(point))
    }

    /// Any one edge that comes within `margin` of `leg`.
    pub fn near_leg(&self, leg: Segment, margin: Metres) -> Option<Segment> {
        let swept = Capsule::new(leg, margin);
        let area = Rect::around([leg.from, leg.to]).grown(margin);
        let visit = |Edge(edge): &Edge| {
            if swept.touches(edge) { ControlFlow::Break(*edge) } else { ControlFlow::Continue(()) }
        };
        self.tree.locate_in_envelope_intersecting_int(envelope(area), visit).break_value()
    }
}

fn envelope(area: Rect) -> AABB<[f64; 2]> {
    AABB::from_corners(area.min.to_array(), area.max.to_array())
}

/// A segment with the traits that the R-tree needs.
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
