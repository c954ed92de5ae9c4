//! What lies ahead of own ship, read from a snapshot.

use std::cmp::Reverse;

use crate::geometry::{MetresPerSecond, Point, Segment};
use crate::vessel::{Phase, Zone};
use crate::view::{PlanView, TrackStatus, VesselView, VoyageView};

/// Below this a reported course means little.
const STOPPED: MetresPerSecond = 0.1;

pub fn is_under_way(vessel: &VesselView) -> bool {
    vessel.motion.speed >= STOPPED && vessel.status != TrackStatus::Lost
}

/// The line through the centres of her circles.
pub fn axis(vessel: &VesselView) -> Segment {
    Segment::new(vessel.motion.position - vessel.half_length, vessel.motion.position + vessel.half_length)
}

/// The greatest risk first. Of equals, the soonest if their CPAs are in a zone, and otherwise the nearest.
pub fn by_risk(voyage: &VoyageView) -> Vec<&VesselView> {
    let rank = |vessel: &VesselView| {
        Reverse((
            vessel.risk(),
            vessel.role.is_some(),
            vessel.is_target(),
            vessel.cpa_zone,
            vessel.present_zone,
            vessel.status != TrackStatus::Lost,
        ))
    };
    let remoteness = |vessel: &VesselView| match vessel.cpa_zone {
        Zone::Clear => axis(vessel).distance_squared(voyage.own.position),
        _ => vessel.cpa.time,
    };
    let mut vessels: Vec<&VesselView> = voyage.vessels.iter().collect();
    vessels.sort_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| remoteness(a).total_cmp(&remoteness(b))));
    vessels
}

/// The plan, unless it has been carried out.
pub fn plan(voyage: &VoyageView) -> Option<&PlanView> {
    voyage.plan.as_deref().filter(|_| !matches!(voyage.phase, Phase::Keeping | Phase::Arrived))
}

/// Where the plan meets the moving station.
pub fn rendezvous(voyage: &VoyageView) -> Option<Point> {
    voyage.station.and(plan(voyage)?.path.last().copied())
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
    use crate::vessel::{ContactId, Cpa, Role};

    #[test]
    fn vessels_are_ranked_by_the_zone_of_a_cpa_within_their_own_horizon() {
        let voyage = fixture::voyage();
        let closing = |name, zone, tcpa| VesselView {
            cpa_zone: zone,
            cpa: Cpa { distance: 1400.0, time: tcpa },
            ..VesselView::example(name)
        };
        let vessels = vec![
            VesselView::example("far"),
            fixture::vessel("near", voyage.own.position.x, voyage.own.position.y, 0.0, 0.0),
            closing("distant", Zone::Obstacle, 690.0),
            VesselView { id: ContactId::Target, ..VesselView::example("target") },
            VesselView { role: Some(Role::StandOn), ..VesselView::example("met") },
            closing("later", Zone::Warning, 90.0),
            closing("sooner", Zone::Warning, 30.0),
            VesselView { horizon: 900.0, ..closing("tanker", Zone::Obstacle, 690.0) },
        ];
        let voyage = VoyageView { vessels, ..voyage };
        let names: Vec<&str> = by_risk(&voyage).iter().map(|vessel| &*vessel.info.name).collect();
        assert_eq!(names, ["tanker", "sooner", "later", "met", "target", "distant", "near", "far"]);
    }

    #[test]
    fn the_part_of_a_line_astern_is_left_out() {
        let line = [Point::ZERO, Point::new(10.0, 0.0), Point::new(10.0, 10.0)];
        let rest: Vec<Point> = remaining(&line, Point::new(11.0, 5.0)).collect();
        assert_eq!(rest, [Point::new(10.0, 5.0), line[2]]);
    }
}
