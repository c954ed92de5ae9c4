//! A route plan as a display shows it.

use crate::geometry::{Point, Segment};
use crate::tick::Tick;

/// The result of each stage of the route planner, from the coarsest to the finest.
#[derive(Debug)]
pub struct PlanView {
    /// The tick at which the plan took effect.
    pub since: Tick,
    /// The centres of the cells that the grid search reached. A very large search is sampled.
    pub searched: Vec<Point>,
    /// The route that the grid search found.
    pub raw: Vec<Point>,
    /// The simplified route.
    pub route: Vec<Point>,
    /// The refined path, which own ship follows.
    pub path: Vec<Point>,
}

impl PlanView {
    /// The part of the simplified route that own ship, at `own`, has still to sail.
    pub fn route_ahead(&self, own: Point) -> impl Iterator<Item = Point> {
        line_ahead(&self.route, own)
    }

    /// The part of the refined path that own ship, at `own`, has still to sail.
    pub fn path_ahead(&self, own: Point) -> impl Iterator<Item = Point> {
        line_ahead(&self.path, own)
    }
}

/// The rest of `line`, from its nearest point to `own`.
fn line_ahead(line: &[Point], own: Point) -> impl Iterator<Item = Point> {
    let legs = line.windows(2).map(|ends| Segment::new(ends[0], ends[1])).enumerate();
    let nearest = legs.min_by(|(_, a), (_, b)| a.distance_squared(own).total_cmp(&b.distance_squared(own)));
    nearest
        .into_iter()
        .flat_map(move |(index, leg)| [leg.nearest(own)].into_iter().chain(line[index + 1..].iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_part_of_a_line_astern_is_left_out() {
        let line = [Point::ZERO, Point::new(10.0, 0.0), Point::new(10.0, 10.0)];
        let rest: Vec<Point> = line_ahead(&line, Point::new(11.0, 5.0)).collect();
        assert_eq!(rest, [Point::new(10.0, 5.0), line[2]]);
    }
}
