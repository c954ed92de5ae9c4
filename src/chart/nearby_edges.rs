//! A cache of the chart's edges near a point that moves in small steps.

use super::edge_index::EdgeIndex;
use crate::geometry::{Capsule, Metres, Point, Rect, Segment};

/// If there are this many edges nearby, searching the index is faster than scanning a list of them.
const MAX_CACHED: usize = 250;

/// The edges near a moving point. Scanning a short list of them is much faster than searching the whole index.
pub struct NearbyEdges<'a> {
    index: &'a EdgeIndex,
    reach: Metres,
    /// The position of the point when the cache was last filled.
    centre: Point,
    cached: Vec<Segment>,
}

impl<'a> NearbyEdges<'a> {
    /// An empty cache. Call [`Self::move_to`] first, and then query only within `reach` of that point on each axis.
    pub fn new(index: &'a EdgeIndex, reach: Metres) -> Self {
        Self { index, reach, centre: Point::INFINITY, cached: Vec::new() }
    }

    /// Moves the point, and refills the cache if it has moved too far.
    pub fn move_to(&mut self, point: Point) {
        let slack = self.reach / 4.0;
        if (point - self.centre).abs().max_element() > slack {
            self.centre = point;
            self.cached.clear();
            self.cached
                .extend(self.index.in_area(Rect::at(point).grown(self.reach + slack)).take(MAX_CACHED));
        }
    }

    /// Whether `leg` keeps `margin` from every edge.
    pub fn is_leg_clear(&self, leg: Segment, margin: Metres) -> bool {
        let Some(edges) = self.complete_list() else { return self.index.near_leg(leg, margin).is_none() };
        let swept = Capsule::new(leg, margin);
        !edges.iter().any(|edge| swept.touches(edge))
    }

    /// Any point of an edge that is within `radius` of `centre`.
    ///
    /// The first `checked` cached edges are skipped. `checked` is advanced past the edges that lie outside the disc,
    /// so a later call for a disc inside this one does not test them again.
    pub fn point_in_disc(&self, centre: Point, radius: Metres, checked: &mut usize) -> Option<Point> {
        let is_inside = |point: &Point| point.distance_squared(centre) < radius * radius;
        let Some(edges) = self.complete_list() else {
            return self.index.nearest_point(centre).filter(is_inside);
        };
        *checked += edges[*checked..].iter().position(|edge| is_inside(&edge.nearest(centre)))?;
        Some(edges[*checked].nearest(centre))
    }

    /// The nearby edges, or `None` if there were too many to cache.
    fn complete_list(&self) -> Option<&[Segment]> {
        (self.cached.len() < MAX_CACHED).then_some(&self.cached)
    }
}
