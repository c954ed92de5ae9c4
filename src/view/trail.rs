//! A vessel's past track. It keeps few points, because a recording stores the whole trail in each key state.

use std::sync::Arc;

use crate::geometry::{Metres, Point, Segment};

const MAX_POINTS: usize = 250;
/// A point is dropped if it is this close to the straight leg between its neighbours, in units of the trail's
/// spacing.
const MAX_DEVIATION_SPACINGS: f64 = 0.05;
/// The maximum length, in spacings, of a leg that replaces a dropped point. The two limits together keep the error on a
/// gentle bend within a fifth of a spacing.
const MAX_LEG_SPACINGS: f64 = 16.0;

/// A vessel's past positions, oldest first. Clones share the points, so cloning is cheap.
#[derive(Debug, Clone, Default)]
pub struct Trail(Arc<Vec<Point>>);

impl Trail {
    pub fn new(points: Vec<Point>) -> Self {
        Self(Arc::new(points))
    }

    pub fn points(&self) -> &[Point] {
        &self.0
    }

    /// Adds `position`, unless it is within `spacing` of the last point.
    pub(super) fn extend(&mut self, position: Point, spacing: Metres) {
        if self.0.last().is_some_and(|last| last.distance(position) < spacing) {
            return;
        }
        let points = Arc::make_mut(&mut self.0);
        if let [.., before, last] = points[..]
            && before.distance(position) < MAX_LEG_SPACINGS * spacing
            && Segment::new(before, position).nearest(last).distance(last) < MAX_DEVIATION_SPACINGS * spacing
        {
            points.pop();
        } else if points.len() >= MAX_POINTS {
            points.remove(0);
        }
        points.push(position);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Angle, Pose};

    #[test]
    fn a_trail_keeps_close_to_any_bend_in_few_points() {
        for radius in [40.0, 400.0, 4000.0, 40_000.0, f64::INFINITY] {
            let start = Pose { position: Point::ZERO, heading: Angle::ZERO };
            let sailed = (0..2000).map(|metres| start.advanced(metres.into(), 1.0 / radius).position);
            let mut trail = Trail::default();
            for position in sailed.clone() {
                trail.extend(position, 10.0);
            }
            let legs = || trail.points().windows(2).map(|leg| Segment::new(leg[0], leg[1]));
            for position in sailed.take(1985) {
                assert!(legs().any(|leg| leg.nearest(position).distance(position) < 2.0), "{radius}");
            }
            assert!(radius < 4000.0 || trail.points().len() < 20, "{radius}");
        }
    }
}
