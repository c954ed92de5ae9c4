//! Finds the stopped contacts that close a route, so that the route planner can treat them as land.
//!
//! A stopped contact with room to pass is left to the local planner, which makes a smaller detour round her.

use std::sync::Arc;

use crate::chart::{ChartObject, FeatureKind, Shape, Waters};
use crate::geometry::{Capsule, Metres, Point, Polyline, Segment, Vector};
use crate::vessel::ContactId;

/// A contact that is not making way, as the route planner sees her.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StoppedContact {
    pub id: ContactId,
    pub centre_line: Segment,
    pub half_width: Metres,
    /// The least distance from the centre line at which own ship's centre would pass.
    pub passing_distance: Metres,
}

impl StoppedContact {
    fn comes_within(&self, line: Segment, distance: Metres) -> bool {
        Capsule::new(line, distance).touches(&self.centre_line)
    }

    /// Whether there is no room to pass between the contact and the land that lies in the direction `abeam`.
    fn adjoins_land(&self, abeam: Vector, waters: &Waters) -> bool {
        let Segment { from, to } = self.centre_line;
        let end = if from.dot(abeam) > to.dot(abeam) { from } else { to };
        let passing = end + abeam * self.passing_distance;
        !waters.is_clear(passing, waters.clearance()) || !waters.is_leg_clear(end, passing, 0.1)
    }

    /// The rectangle round the contact. Its corners are rounded to `spacing`, so that noise seldom changes it.
    fn corners(&self, spacing: Metres) -> [Point; 4] {
        let Segment { from, to } = self.centre_line;
        let ahead = (to - from).normalize_or(Vector::Y) * (self.half_width + spacing);
        [
            from - ahead - ahead.perp(),
            to + ahead - ahead.perp(),
            to + ahead + ahead.perp(),
            from - ahead + ahead.perp(),
        ]
        .map(|corner| (corner / spacing).round() * spacing)
    }
}

/// The contacts that, alone or side by side, leave no room to pass between the land on the two sides of `route`.
pub fn closing_contacts(
    route: &Polyline,
    stopped: &[StoppedContact],
    waters: &Waters,
) -> Vec<StoppedContact> {
    let mut closing: Vec<StoppedContact> = Vec::new();
    for leg in route.points().windows(2).map(|ends| Segment::new(ends[0], ends[1])) {
        let abeam = (leg.to - leg.from).normalize().perp();
        for contact in stopped.iter().filter(|contact| contact.comes_within(leg, contact.passing_distance)) {
            if closing.contains(contact) {
                continue;
            }
            let group = group_of(contact, stopped);
            if [abeam, -abeam]
                .into_iter()
                .all(|side| group.iter().any(|member| member.adjoins_land(side, waters)))
            {
                closing.extend(group);
            }
        }
    }
    closing
}

/// `first`, and every contact that is joined to her by gaps too small to pass through.
fn group_of(first: &StoppedContact, stopped: &[StoppedContact]) -> Vec<StoppedContact> {
    let mut group = vec![*first];
    let mut others = Vec::from_iter(stopped.iter().filter(|other| other.id != first.id));
    let mut next = 0;
    while let Some(&member) = group.get(next) {
        let is_joined = |other: &mut &StoppedContact| {
            other.comes_within(member.centre_line, member.passing_distance + other.passing_distance)
        };
        group.extend(others.extract_if(.., is_joined));
        next += 1;
    }
    group
}

/// Builds waters in which stopped contacts are hazards. It keeps the last result, because a grid is slow to build.
#[derive(Debug, Default)]
pub struct ClosedWaters(Option<(Vec<[Point; 4]>, Arc<Waters>)>);

impl ClosedWaters {
    /// `waters` with `contacts` added. Returns `None` if there is no chart.
    pub fn with(&mut self, waters: &Waters, contacts: &[StoppedContact]) -> Option<Arc<Waters>> {
        let areas = Vec::from_iter(contacts.iter().map(|contact| contact.corners(waters.clearance() / 8.0)));
        if self.0.as_ref().is_none_or(|(built_for, _)| *built_for != areas) {
            let chart_grid = waters.chart_grid()?;
            let keep_out = |corners: &[Point; 4]| ChartObject {
                shape: Shape::from_rings(&[corners]),
                attributes: FeatureKind::KeepOut.into(),
            };
            let chart =
                chart_grid.chart.as_ref().clone().restricted(areas.iter().map(keep_out).collect(), None);
            let closed =
                Waters::charted(chart.into(), waters.clearance(), Some(chart_grid.lattice.cell_size)).ok()?;
            self.0 = Some((areas, closed.into()));
        }
        self.0.as_ref().map(|(_, waters)| waters.clone())
    }
}
