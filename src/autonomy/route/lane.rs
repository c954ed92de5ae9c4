//! Moves a route to the starboard side of each narrow channel, as Rule 9(a) requires.

use super::RouteLeg;
use crate::autonomy::channel::{ChannelPosition, NarrowChannel};
use crate::chart::Waters;
use crate::geometry::{Metres, Point, Polyline, Segment};
use crate::search::simplify;
use crate::vessel::VesselModel;

/// The lane is this share of the half-width to starboard of the centre line. The later shares are tried if the bank
/// is too uneven for the first.
const LANE_SHARES: [f64; 3] = [0.5, 0.3, 0.1];
/// The lane keeps this multiple of the clearance from the bank, which leaves room for errors of steering.
const BANK_CLEARANCE_FACTOR: f64 = 1.15;
/// Own ship runs this far along the channel for each metre that she must cross it to join or leave the lane.
const RUN_PER_METRE_ACROSS: f64 = 4.0;
/// The approach to a lane is held for this many turning radii.
const APPROACH_RADII: f64 = 3.0;

/// The legs of `route` with a lane in each narrow channel, or `None` if it passes through none. No lane comes within
/// `final_run` of the route's end.
pub fn with_lanes(
    route: &Polyline,
    final_run: Metres,
    waters: &Waters,
    vessel: &VesselModel,
) -> Option<Vec<RouteLeg>> {
    let start = route.points()[0];
    let mut legs: Vec<RouteLeg> = Vec::new();
    for channel in NarrowChannel::along(route, waters, vessel) {
        let Some(lane) = lane_in(&channel, start, route.end(), final_run, waters, vessel) else { continue };
        let here = legs.last().map_or(start, |leg| leg.line.to);
        // A shorter leg would have no steady direction. Own ship then joins the lane from where she is.
        if here.distance(lane[0]) > vessel.turn_radius {
            legs.extend(connection(route, here, lane[0], waters));
            hold_end(&mut legs, APPROACH_RADII * vessel.turn_radius);
        }
        legs.extend(
            lane.windows(2).map(|ends| RouteLeg { line: Segment::new(ends[0], ends[1]), is_held: true }),
        );
    }
    let here = legs.last()?.line.to;
    legs.extend(connection(route, here, route.end(), waters));
    Some(legs)
}

/// Makes the last `length` of the last leg a held one, so that own ship is steady before she turns into the lane.
fn hold_end(legs: &mut Vec<RouteLeg>, length: Metres) {
    let Some(last) = legs.pop() else { return };
    let split = if last.length() > 2.0 * length {
        last.line.to - last.direction().unit() * length
    } else {
        last.line.from
    };
    let parts = [(last.line.from, split, false), (split, last.line.to, true)];
    let parts = parts.map(|(from, to, is_held)| RouteLeg { line: Segment::new(from, to), is_held });
    legs.extend(parts.into_iter().filter(|leg| leg.length() > 0.0));
}

/// The corners of the lane in `channel`, for a passage from `start` to `goal`.
fn lane_in(
    channel: &NarrowChannel,
    start: Point,
    goal: Point,
    final_run: Metres,
    waters: &Waters,
    vessel: &VesselModel,
) -> Option<Vec<Point>> {
    let clearance = waters.clearance();
    LANE_SHARES.into_iter().find_map(|share| {
        let offset = |half_width: Metres| {
            (share * half_width).min(half_width - BANK_CLEARANCE_FACTOR * clearance).max(0.0)
        };
        // The run that own ship needs between a place in the channel and the lane.
        let run_across = |place: ChannelPosition| {
            let half_width = channel.half_width_at(place.along);
            RUN_PER_METRE_ACROSS * (place.across * half_width - offset(half_width)).abs()
        };
        let from = channel.locate(start).map_or(0.0, |place| place.along + run_across(place));
        let to = match channel.locate(goal) {
            Some(place) => place.along - final_run.max(run_across(place) + vessel.turn_radius),
            None => channel.length() - (final_run - channel.end().distance(goal)).max(0.0),
        };
        let lane = channel.parallel(from, to, offset);
        (to - from > vessel.turn_radius
            && lane.windows(2).all(|ends| waters.is_leg_clear(ends[0], ends[1], clearance)))
        .then_some(lane)
    })
}

/// The shortest legs from `from` to `to`, by way of the part of `route` that lies between them.
fn connection(route: &Polyline, from: Point, to: Point, waters: &Waters) -> Vec<RouteLeg> {
    let span = route.project(from).max(0.0)..route.project(to).min(route.length());
    let corners = route.distances().iter().copied().filter(|at| span.contains(at));
    let between =
        [span.start].into_iter().chain(corners).chain([span.end]).map(|at| route.pose_at(at).position);
    let points = Polyline::new(from, between.chain([to]));
    let mut checker = waters.leg_checker();
    let shortest = simplify(points.points(), |a, b| checker.is_clear(a, b, waters.clearance()));
    RouteLeg::free(&Polyline::new(from, shortest)).collect()
}
