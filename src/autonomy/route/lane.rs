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

/// A lane may be straightened while it keeps this share of its distance to starboard of the centre line.
const STRAIGHTENED_SHARE: f64 = 0.75;
/// The lengths, in half-widths, that may be cut from each end of a lane. The centre line often bends at a mouth.
const TRIM_HALF_WIDTHS: [f64; 4] = [0.0, 0.7, 1.4, 2.0];
/// An end is cut if that shortens the route by this share of the cut. It does so at a turn of over about 30°.
const MIN_TRIM_GAIN: f64 = 0.14;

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
        let lane = trimmed(
            &lane,
            &channel,
            |point| length(&connection(route, here, point, waters)),
            |point| length(&connection(route, point, route.end(), waters)),
        );
        let lane = straightened(&lane, &channel, waters);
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

/// `lane` without the ends that would make own ship turn sharply to enter or leave it. `run_to` and `run_from` give
/// the length of the route before and after a point of the lane.
fn trimmed(
    lane: &[Point],
    channel: &NarrowChannel,
    run_to: impl Fn(Point) -> Metres,
    run_from: impl Fn(Point) -> Metres,
) -> Vec<Point> {
    let lane = Polyline::new(lane[0], lane[1..].iter().copied());
    let point_at = |along: Metres| lane.pose_at(along).position;
    let best_cut = |end: Point, run_outside: &dyn Fn(Metres) -> Metres| {
        let half_width = channel.half_width_at(channel.project(end).along);
        let cuts = TRIM_HALF_WIDTHS.map(|share| (share * half_width).min(lane.length() / 3.0));
        let costs = cuts.map(|cut| (cut, run_outside(cut) - (1.0 - MIN_TRIM_GAIN) * cut));
        costs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |(cut, _)| cut)
    };
    let from = best_cut(point_at(0.0), &|cut| run_to(point_at(cut)));
    let to = lane.length() - best_cut(lane.end(), &|cut| run_from(point_at(lane.length() - cut)));
    let corners = lane.distances().iter().copied().filter(|&along| from + 1.0 < along && along < to - 1.0);
    [from].into_iter().chain(corners).chain([to]).map(point_at).collect()
}

/// `lane` without the small bends that only follow an uneven bank.
fn straightened(lane: &[Point], channel: &NarrowChannel, waters: &Waters) -> Vec<Point> {
    let least_across = lane.iter().map(|&point| channel.project(point).across).fold(LANE_SHARES[0], f64::min);
    let is_to_starboard = |point: Point| channel.project(point).across >= STRAIGHTENED_SHARE * least_across;
    simplify(lane, |a, b| {
        // A straight leg is furthest to port abreast of a corner of the lane.
        lane.iter().all(|&corner| is_to_starboard(Segment::new(a, b).nearest(corner)))
            && waters.is_leg_clear(a, b, BANK_CLEARANCE_FACTOR * waters.clearance())
    })
}

fn length(legs: &[RouteLeg]) -> Metres {
    legs.iter().map(RouteLeg::length).sum()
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
