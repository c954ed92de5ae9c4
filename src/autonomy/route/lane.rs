//! Moves a route to the starboard side of each narrow channel, as Rule 9(a) requires.

use super::RouteLeg;
use crate::autonomy::channel::NarrowChannel;
use crate::chart::Waters;
use crate::geometry::{Metres, Point, Polyline, Segment};
use crate::search::simplify;
use crate::vessel::VesselModel;

/// The lane is this share of the half-width to starboard of the centre line. The later shares are tried if the bank
/// is too uneven for the first.
const LANE_SHARES: [f64; 3] = [0.5, 0.3, 0.1];
/// The lane keeps this multiple of the clearance from the bank, which leaves room for errors of steering.
const BANK_CLEARANCE_FACTOR: f64 = 1.15;
/// Own ship runs this far along the channel for each metre that she must cross it to reach her goal.
const RUN_PER_METRE_ACROSS: f64 = 4.0;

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
    let mut here = start;
    for channel in NarrowChannel::along(route, waters, vessel) {
        let Some(lane) = lane_in(&channel, start, route.end(), final_run, waters, vessel) else { continue };
        if channel.locate(start).is_none() {
            legs.extend(connection(route, here, lane[0], waters));
        }
        legs.extend(
            lane.windows(2).map(|ends| RouteLeg { line: Segment::new(ends[0], ends[1]), is_held: true }),
        );
        here = lane[lane.len() - 1];
    }
    (!legs.is_empty()).then(|| legs.into_iter().chain(connection(route, here, route.end(), waters)).collect())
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
    let from = channel.project(start).along.max(0.0);
    let from = if channel.locate(start).is_some() { from } else { 0.0 };
    LANE_SHARES.into_iter().find_map(|share| {
        let offset = |half_width: Metres| {
            (share * half_width).min(half_width - BANK_CLEARANCE_FACTOR * clearance).max(0.0)
        };
        let to = match channel.locate(goal) {
            Some(place) => {
                let half_width = channel.half_width_at(place.along);
                let across = (place.across * half_width - offset(half_width)).abs();
                place.along - final_run.max(RUN_PER_METRE_ACROSS * across + vessel.turn_radius)
            }
            None => {
                channel.length()
                    - (final_run - channel.project(goal).along + channel.length()).max(0.0).min(final_run)
            }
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
