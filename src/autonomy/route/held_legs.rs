//! Turns a route with held legs into a path. Hybrid A* would cut their corners, so the autopilot follows them instead.

use super::RouteLeg;
use super::refine::{RefinedPath, Refiner, START_MARGIN_SHARES};
use super::rollout::{PathGoal, PathRollout};
use crate::geometry::{Angle, Point, Polyline, Pose, Ray};
use crate::vessel::{Demand, TimedState};

/// A free part that is shorter than this many turning radii is followed like the held legs next to it.
const MIN_FREE_RADII: f64 = 3.0;
/// The shares of the full wheel-over distance that are tried at a waypoint, until own ship passes near enough to it.
const WHEEL_OVER_SHARES: [f64; 6] = [1.0, 0.8, 0.6, 0.45, 0.3, 0.0];
/// The same at the corners of a lane, until own ship keeps clear of the inner bank.
const CORNER_SHARES: [f64; 2] = [1.0, 0.7];
/// Following gives up after this multiple of the time that the legs and one turning circle should take.
const MAX_TIME_FACTOR: f64 = 4.0;

/// The direction of the held leg that follows a waypoint, with the share of the wheel-over distance to use for it.
#[derive(Clone, Copy)]
struct OnwardLeg {
    direction: Angle,
    wheel_over_share: f64,
}

impl Refiner<'_> {
    /// Refines `legs` into a path to `goal`. If a held leg comes after the goal, `onward` is its direction.
    pub fn refine_legs(
        &mut self,
        mut rollout: PathRollout,
        legs: &[RouteLeg],
        goal: PathGoal,
        onward: Option<Angle>,
    ) -> Option<RefinedPath> {
        let mut whole = RefinedPath { path: vec![rollout.start], start_margin_share: 1.0 };
        let parts =
            parts(legs, MIN_FREE_RADII * rollout.vessel.turn_radius, matches!(goal, PathGoal::Station(_)));
        for (index, part) in parts.iter().enumerate() {
            let end = part[part.len() - 1].line.to;
            let goal = match parts.get(index + 1) {
                Some(next) => PathGoal::Pose(Pose { position: end, heading: next[0].direction() }),
                None => goal,
            };
            let followed = part
                .iter()
                .any(|leg| leg.is_held)
                .then(|| follow_with_any_margin(rollout, part, goal, onward));
            let line = Polyline::new(rollout.start.state.position, part.iter().map(|leg| leg.line.to));
            whole.append(followed.flatten().or_else(|| self.refine(rollout, &line, goal))?);
            rollout.start = whole.end();
        }
        Some(whole)
    }
}

/// Splits `legs` into the parts that are followed and those that are searched. The approach to a station is always
/// searched.
fn parts(legs: &[RouteLeg], min_free_length: f64, ends_at_station: bool) -> Vec<&[RouteLeg]> {
    let runs = Vec::from_iter(legs.chunk_by(|a, b| a.is_held == b.is_held));
    let is_followed = |index: usize| {
        let is_short = runs[index].iter().map(RouteLeg::length).sum::<f64>() < min_free_length;
        runs[index][0].is_held || (is_short && !(ends_at_station && index + 1 == runs.len()))
    };
    let mut parts = Vec::new();
    let (mut start, mut end) = (0, 0);
    for (index, run) in runs.iter().enumerate() {
        end += run.len();
        if index + 1 == runs.len() || is_followed(index) != is_followed(index + 1) {
            parts.push(&legs[start..end]);
            start = end;
        }
    }
    parts
}

fn follow_with_any_margin(
    rollout: PathRollout,
    legs: &[RouteLeg],
    goal: PathGoal,
    onward: Option<Angle>,
) -> Option<RefinedPath> {
    START_MARGIN_SHARES.into_iter().find_map(|start_margin_share| {
        let rollout = PathRollout { start_margin_share, ..rollout };
        let path = CORNER_SHARES.into_iter().find_map(|corner_share| {
            match onward.filter(|_| matches!(goal, PathGoal::Point { .. })) {
                Some(direction) => WHEEL_OVER_SHARES.into_iter().find_map(|wheel_over_share| {
                    follow(
                        &rollout,
                        legs,
                        corner_share,
                        goal,
                        Some(OnwardLeg { direction, wheel_over_share }),
                    )
                }),
                None => follow(&rollout, legs, corner_share, goal, None),
            }
        })?;
        Some(RefinedPath { path, start_margin_share })
    })
}

/// Simulates the autopilot following `legs`. Returns `None` if own ship comes too near land, or misses the goal.
fn follow(
    rollout: &PathRollout,
    legs: &[RouteLeg],
    corner_share: f64,
    goal: PathGoal,
    onward: Option<OnwardLeg>,
) -> Option<Vec<TimedState>> {
    let vessel = rollout.vessel;
    let distance = legs.iter().map(RouteLeg::length).sum::<f64>()
        + legs[0].line.from.distance(rollout.start.state.position)
        + std::f64::consts::TAU * vessel.turn_radius;
    let deadline = rollout.start.time + MAX_TIME_FACTOR * distance / vessel.cruise_speed;
    let mut now = rollout.start;
    let mut path = vec![now];
    let mut index = 0;
    let mut line = legs[0].end_ray();
    let mut is_turning_onward = false;
    while now.time < deadline {
        let TimedState { state, .. } = now;
        let to_go = -line.along(state.position);
        let wheel_over =
            |direction: Angle| vessel.wheel_over(line.pose.heading.turn_to(direction), state.speed());
        if let Some(next) = legs.get(index + 1) {
            if to_go <= corner_share * wheel_over(next.direction()) {
                index += 1;
                line = next.end_ray();
                continue;
            }
        } else if let PathGoal::Point { position, within, .. } = goal {
            if state.position.distance(position) <= within {
                return Some(path);
            }
            if is_past(&legs[index].end_ray(), &line, state.position, within) {
                return None;
            }
            if let Some(OnwardLeg { direction, wheel_over_share }) = onward
                && !is_turning_onward
                && to_go <= wheel_over_share * wheel_over(direction)
            {
                is_turning_onward = true;
                line = Pose { heading: direction, ..line.pose }.into();
            }
        } else if to_go <= 0.0 {
            return Some(path);
        }
        let is_last = index + 1 == legs.len() && !is_turning_onward;
        let course = vessel.course_onto(
            &line,
            state.position,
            state.speed(),
            if is_last { to_go } else { f64::INFINITY },
        );
        let demand = Demand::new(vessel.yaw_rate_towards(&state, course), vessel.cruise_speed);
        now = rollout.step(&now, vessel.orders(&state, demand))?;
        path.push(now);
    }
    None
}

/// Whether `position` is more than `margin` past a waypoint, along the leg to it or the one that is being steered.
fn is_past(leg: &Ray, steered: &Ray, position: Point, margin: f64) -> bool {
    leg.along(position).max(steered.along(position)) > margin
}
