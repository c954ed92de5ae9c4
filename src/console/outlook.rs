//! What lies ahead of own ship, read from a snapshot.

use crate::avoidance::Zone;
use crate::engine::Phase;
use crate::geometry::{Point, Seconds, Segment};
use crate::runtime::{PlanView, Snapshot, VesselView};

/// A CPA assumes that both ships hold their courses, which further ahead than this they seldom do.
const RISK_HORIZON: Seconds = 180.0;

/// The zone of her CPA if that comes soon, and otherwise clear.
pub fn risk(vessel: &VesselView) -> Zone {
    if vessel.tcpa <= RISK_HORIZON { vessel.zone } else { Zone::Clear }
}

/// The plan, unless it has been carried out.
pub fn plan(snapshot: &Snapshot) -> Option<&PlanView> {
    snapshot.plan.as_deref().filter(|_| !matches!(snapshot.phase, Phase::Keeping | Phase::Arrived))
}

/// Where the plan meets the moving station.
pub fn rendezvous(snapshot: &Snapshot) -> Option<Point> {
    snapshot.station.and(plan(snapshot)?.path.last().copied())
}

/// The rest of `line`, from where it passes nearest to `own`.
pub fn remaining(line: &[Point], own: Point) -> impl Iterator<Item = Point> {
    let legs = line.windows(2).map(|ends| Segment::new(ends[0], ends[1])).enumerate();
    let nearest = legs.min_by(|(_, a), (_, b)| a.distance_squared(own).total_cmp(&b.distance_squared(own)));
    nearest
        .into_iter()
        .flat_map(move |(index, leg)| [leg.nearest(own)].into_iter().chain(line[index + 1..].iter().copied()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::console::fixture;

    #[test]
    fn a_close_approach_is_a_risk_only_when_it_is_soon() {
        let vessel = VesselView { zone: Zone::Obstacle, ..fixture::vessel("far", 0.0, 0.0, 0.0, 5.0) };
        assert_eq!(risk(&VesselView { tcpa: 690.0, ..vessel.clone() }), Zone::Clear);
        assert_eq!(risk(&VesselView { tcpa: 60.0, ..vessel }), Zone::Obstacle);
    }

    #[test]
    fn the_part_of_a_line_astern_is_left_out() {
        let line = [Point::ZERO, Point::new(10.0, 0.0), Point::new(10.0, 10.0)];
        let rest: Vec<Point> = remaining(&line, Point::new(11.0, 5.0)).collect();
        assert_eq!(rest, [Point::new(10.0, 5.0), line[2]]);
    }
}
