//! The edges round a point that moves a little at a time. A short list of them is far quicker to ask than the chart.

use super::Chart;
use crate::geometry::{Metres, OrientedBox, Point, Rect, Segment};

/// With this many in the list, the chart is the quicker.
const MOST_LISTED: usize = 250;

pub struct Shores<'a> {
    chart: &'a Chart,
    reach: Metres,
    centre: Point,
    listed: Vec<Segment>,
}

impl<'a> Shores<'a> {
    /// For questions about the water within `reach`, east or west and north or south, of the point.
    pub fn new(chart: &'a Chart, reach: Metres) -> Self {
        Self { chart, reach, centre: Point::INFINITY, listed: Vec::new() }
    }

    pub fn move_to(&mut self, point: Point) {
        let slack = self.reach / 4.0;
        if (point - self.centre).abs().max_element() > slack {
            self.centre = point;
            self.listed.clear();
            self.listed
                .extend(self.chart.edges_in(Rect::at(point).grown(self.reach + slack)).take(MOST_LISTED));
        }
    }

    pub fn are_cleared_by(&self, leg: Segment, margin: Metres) -> bool {
        let Some(edges) = self.all() else { return self.chart.edge_near(leg, margin).is_none() };
        let swept = OrientedBox::new(leg, margin);
        !edges.iter().any(|edge| swept.touches(edge))
    }

    /// A point of some edge within `radius` of `centre`. `passed` counts the edges that need no second look.
    pub fn intrusion(&self, centre: Point, radius: Metres, passed: &mut usize) -> Option<Point> {
        let is_inside = |shore: &Point| shore.distance_squared(centre) < radius * radius;
        let Some(edges) = self.all() else { return self.chart.nearest_shore(centre).filter(is_inside) };
        *passed += edges[*passed..].iter().position(|edge| is_inside(&edge.nearest(centre)))?;
        Some(edges[*passed].nearest(centre))
    }

    fn all(&self) -> Option<&[Segment]> {
        (self.listed.len() < MOST_LISTED).then_some(&self.listed)
    }
}
