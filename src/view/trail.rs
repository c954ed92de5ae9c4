//! Where vessels have been, in few enough points to be written out whole now and then.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::VoyageView;
use crate::geometry::{Metres, Point, Segment};
use crate::vessel::ContactId;

const MOST_POINTS: usize = 250;
/// In spacings: a point this near a straight line is left out, so long as the line is no longer than the next.
/// The two together keep a gentle bend within a fifth of a spacing.
const STRAIGHT_WITHIN: f64 = 0.05;
const LONGEST_LEG: f64 = 16.0;

/// Oldest first. It is cheap to copy.
#[derive(Debug, Clone, Default)]
pub struct Trail(Arc<Vec<Point>>);

impl Trail {
    pub fn new(points: Vec<Point>) -> Self {
        Self(Arc::new(points))
    }

    pub fn points(&self) -> &[Point] {
        &self.0
    }

    fn extend(&mut self, position: Point, spacing: Metres) {
        if self.0.last().is_some_and(|last| last.distance(position) < spacing) {
            return;
        }
        let points = Arc::make_mut(&mut self.0);
        if let [.., before, last] = points[..]
            && before.distance(position) < LONGEST_LEG * spacing
            && Segment::new(before, position).nearest(last).distance(last) < STRAIGHT_WITHIN * spacing
        {
            points.pop();
        } else if points.len() >= MOST_POINTS {
            points.remove(0);
        }
        points.push(position);
    }
}

#[derive(Debug, Default)]
pub struct Trails {
    pub own: Trail,
    pub others: BTreeMap<ContactId, Trail>,
}

impl Trails {
    /// Extends the trails to where `voyage` has its vessels, and gives each her own. A vessel that has gone loses hers.
    pub fn follow(&mut self, voyage: &mut VoyageView) {
        let spacing = voyage.scene.trail_spacing;
        if voyage.own.has_fix() {
            self.own.extend(voyage.own.position, spacing);
        }
        voyage.own.trail = self.own.clone();
        let mut before = std::mem::take(&mut self.others);
        for vessel in &mut voyage.vessels {
            vessel.trail = before.remove(&vessel.id).unwrap_or_default();
            vessel.trail.extend(vessel.motion.position, spacing);
            self.others.insert(vessel.id, vessel.trail.clone());
        }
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
            sailed.clone().for_each(|position| trail.extend(position, 10.0));
            let legs = || trail.points().windows(2).map(|leg| Segment::new(leg[0], leg[1]));
            for position in sailed.take(1985) {
                assert!(legs().any(|leg| leg.nearest(position).distance(position) < 2.0), "{radius}");
            }
            assert!(radius < 4000.0 || trail.points().len() < 20, "{radius}");
        }
    }
}
