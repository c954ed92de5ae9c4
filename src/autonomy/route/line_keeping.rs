//! The legs that keep own ship on the line between two waypoints, except where a hazard lies across it.

use super::RouteLeg;
use crate::chart::{Surface, Waters};
use crate::geometry::{Angle, Metres, Point, Polyline, Segment, greatest_where};
use crate::vessel::VesselModel;

/// Own ship leaves the line this many turning radii before a hazard's clearance, and rejoins it as far beyond.
const TURNING_ROOM_RADII: f64 = 2.0;
/// A part of the line is held only if it is at least this many turning radii long.
const MIN_HELD_RADII: f64 = 1.0;

/// A leg only links two lines if it is shorter than the turning circle is wide, and under half as long as the next.
const MAX_LINK_RADII: f64 = 2.0;
/// The turn from such a link onto the next line is at least this large.
const MIN_TURN_FROM_LINK: Angle = Angle::from_degrees(60.0);

/// Whether `leg` is only a short link before a sharp turn onto a line that ends at `line_end`, as between two survey
/// lines. Own ship should then leave it, and swing wide so that she is steady when the line begins.
pub fn is_link(leg: Segment, line_end: Point, vessel: &VesselModel) -> bool {
    let (along, onward) = (leg.to - leg.from, line_end - leg.to);
    along.length() < (MAX_LINK_RADII * vessel.turn_radius).min(onward.length() / 2.0)
        && Angle::of(along).abs_diff(Angle::of(onward)) >= MIN_TURN_FROM_LINK
}

/// The legs along `line`, from the point that is abeam of `position`. `route` finds the way between two points round
/// hazards. Returns `None` if no part of the line can be held.
pub fn legs_along(
    line: Segment,
    position: Point,
    waters: &Waters,
    vessel: &VesselModel,
    mut route: impl FnMut(Point, Point) -> Option<Polyline>,
) -> Option<Vec<RouteLeg>> {
    let abeam = line.nearest(position);
    let length = abeam.distance(line.to);
    if length < 1.0 {
        return None;
    }
    let point_at = |along: Metres| abeam.lerp(line.to, along / length);
    let held = |(from, to)| RouteLeg { line: Segment::new(point_at(from), point_at(to)), is_held: true };
    let margin = waters.clearance().min(0.99 * waters.distance_to_hazard(abeam));
    if waters.is_leg_clear(line.to, abeam, margin) {
        return Some(vec![held((0.0, length))]);
    }

    let mut stretches = clear_stretches(length, point_at, waters, vessel);
    // Own ship leaves and rejoins the line at about 45°, so a wider hazard needs a longer run.
    for next in 1..stretches.len() {
        let (before, after) = (stretches[next - 1], stretches[next]);
        let round = route(point_at(before.1), point_at(after.0))?;
        let offset =
            round.points().iter().map(|&point| line.nearest(point).distance(point)).fold(0.0, f64::max);
        stretches[next - 1].1 -= offset.min((before.1 - before.0) / 2.0);
        stretches[next].0 += offset.min((after.1 - after.0) / 2.0);
    }
    let mut legs = Vec::new();
    let mut here = position;
    for &(from, to) in &stretches {
        if from > 0.0 {
            legs.extend(RouteLeg::free(&route(here, point_at(from))?));
        }
        legs.push(held((from, to)));
        here = point_at(to);
    }
    if stretches.last()?.1 < length {
        legs.extend(RouteLeg::free(&route(here, line.to)?));
    }
    Some(legs)
}

/// The distances along a line between which it is clear, less the room to turn next to each hazard.
fn clear_stretches(
    length: Metres,
    point_at: impl Fn(Metres) -> Point,
    waters: &Waters,
    vessel: &VesselModel,
) -> Vec<(Metres, Metres)> {
    let room = TURNING_ROOM_RADII * vessel.turn_radius;
    let mut stretches = Vec::new();
    let mut at = 0.0;
    while at < length {
        let start = point_at(at);
        let is_clear = |run: Metres| waters.is_leg_clear(start, point_at(at + run), waters.clearance());
        let is_afloat =
            waters.surface_at(start) == Surface::Water && waters.is_clear(start, waters.clearance());
        let end = at + if is_afloat { greatest_where(length - at, is_clear) } else { 0.0 };
        let from = if at == 0.0 { 0.0 } else { at + room };
        let to = if end > length - 1e-6 { length } else { end - room };
        if to - from >= MIN_HELD_RADII * vessel.turn_radius {
            stretches.push((from, to));
        }
        at = end + vessel.turn_radius / 2.0;
    }
    stretches
}
