//! The paper's local planner: it finds the blocked arcs of heading, and takes the best heading that is left.

use std::f64::consts::PI;

use super::blocked_arcs::blocked_arcs;
use super::{Decision, Detour, LocalPlanner, Obstacle, Proposal, Situation};
use crate::autonomy::sea_room::{LandMargins, has_room_to_turn};
use crate::geometry::{Angle, MetresPerSecond, Pose, Sector};
use crate::vessel::Demand;

/// The paper's weight ω1. Above 0.5, nearness to the goal counts for more than distance from the blocked arcs. The
/// paper gives no value for this or for the next two constants.
const GOAL_WEIGHT: f64 = 0.8;
/// The paper's turn-rate window. A larger turn is chosen only when no heading within the window is free.
const TURN_WINDOW: Angle = Angle::QUARTER_TURN;
/// The arrival distance of condition B3, as a share of the distance at which a buffer waypoint is placed.
const BUFFER_ARRIVAL_SHARE: f64 = 0.3;
/// The smallest difference at which two headings count as different, in condition B4.
const MIN_HEADING_CHANGE: Angle = Angle::from_degrees(5.0);
/// A simulated turn ends when own ship is this close to the ordered heading.
const STEADY_HEADING_ERROR: Angle = Angle::from_degrees(3.0);
const MAX_TURN_STEPS: usize = 600;

/// The published method. It keeps no state, and sees only the contacts that are forward of the beam.
#[derive(Debug)]
pub struct BlockedArcPlanner;

impl LocalPlanner for BlockedArcPlanner {
    fn decide(&mut self, situation: &Situation, detour: Option<&Detour>) -> Decision {
        let own = &situation.own.state;
        let goal = situation.goal_bearing();
        let is_ahead =
            |obstacle: &&Obstacle| (obstacle.position - own.position).dot(own.heading.unit()) >= 0.0;
        let visible: Vec<&Obstacle> = situation.obstacles.iter().filter(is_ahead).collect();
        let mut blocker = None;
        let mut blocked = Vec::new();
        for obstacle in &visible {
            for arc in blocked_arcs(situation, obstacle) {
                if blocker.is_none() && !obstacle.is_avoided_by_plan && arc.overlaps_turn(own.heading, goal) {
                    blocker = Some(obstacle.name.clone());
                }
                blocked.push(arc);
            }
        }
        // Own ship steers for the buffer waypoint, and not on a fixed heading.
        let detour_heading = detour.map(|detour| situation.bearing_of(detour.buffer));
        let proposal = blocker.map(|blocker| {
            let best = best_detour(situation, &visible, &blocked);
            let arrival = BUFFER_ARRIVAL_SHARE * situation.settings.buffer_distance;
            Proposal {
                blocker,
                at_buffer: detour.is_some_and(|detour| own.position.distance(detour.buffer) < arrival),
                best_differs: detour_heading
                    .is_some_and(|current| best.heading.abs_diff(current) > MIN_HEADING_CHANGE),
                best_is_nearer_goal: detour_heading
                    .is_some_and(|current| best.heading.abs_diff(goal) < current.abs_diff(goal)),
                best,
            }
        });
        let correction = detour.zip(detour_heading).map(|(detour, heading)| Detour { heading, ..*detour });
        Decision { proposal, correction, blocked, new_encounters: Vec::new() }
    }

    fn makes_distinct_alterations(&self) -> bool {
        false
    }
}

/// A heading with its rank. Any free heading is better than any blocked one.
struct RankedHeading {
    heading: Angle,
    is_free: bool,
    /// The paper's score for a free heading, or the passing distance for a blocked one. Higher is better.
    value: f64,
}

/// Chooses the best free heading that keeps clear of land. If every heading is blocked, which the paper does not
/// cover, it chooses the one with the greatest passing distance.
fn best_detour(situation: &Situation, visible: &[&Obstacle], blocked: &[Sector]) -> Detour {
    let own = &situation.own.state;
    let goal = situation.goal_bearing();
    let speed = situation.nominal_speed;
    let separation = |a: Angle, b: Angle| a.abs_diff(b).radians() / PI;
    let score = |heading: Angle| {
        let from_arcs: f64 = blocked.iter().map(|arc| separation(heading, arc.centre())).sum();
        GOAL_WEIGHT * (1.0 - separation(heading, goal))
            + (1.0 - GOAL_WEIGHT) * from_arcs / blocked.len().max(1) as f64
            - f64::from(own.heading.abs_diff(heading) > TURN_WINDOW)
    };
    let passing_distance = |heading: Angle| {
        let passing = |obstacle: &&Obstacle| {
            obstacle
                .outline
                .cpa(obstacle.position - own.position, obstacle.velocity - heading.unit() * speed)
                .distance
                - obstacle.zones.obstacle
        };
        visible.iter().map(passing).fold(f64::INFINITY, f64::min)
    };
    let rank = |heading: Angle| {
        let is_free = !blocked.iter().any(|arc| arc.contains(heading));
        RankedHeading {
            heading,
            is_free,
            value: if is_free { score(heading) } else { passing_distance(heading) },
        }
    };
    let mut ranked: Vec<_> =
        (-180..180).map(|offset| rank(goal + Angle::from_degrees(f64::from(offset)))).collect();
    ranked.sort_by(|a, b| b.is_free.cmp(&a.is_free).then(b.value.total_cmp(&a.value)));
    let detour = |heading: Angle, speed, is_last_resort| Detour {
        buffer: own.position + heading.unit() * situation.settings.buffer_distance,
        heading,
        speed,
        is_last_resort,
    };
    match ranked.into_iter().find(|candidate| clears_land(situation, candidate.heading, speed)) {
        Some(best) => detour(best.heading, speed, !best.is_free),
        // Every heading leads too near land, so own ship stops.
        None => detour(own.heading, 0.0, true),
    }
}

/// Whether the turn to `heading`, and a run of one turning radius, keep the clearance and end with room to turn.
fn clears_land(situation: &Situation, heading: Angle, speed: MetresPerSecond) -> bool {
    let Situation { own, vessel, waters, .. } = *situation;
    if waters.chart_grid().is_none() {
        return true;
    }
    let margins = LandMargins::new(own.state.position, waters, vessel);
    let mut state = own.state;
    for _ in 0..MAX_TURN_STEPS {
        let remaining_turn =
            Angle::from_radians(state.body_velocity.yaw_rate * vessel.characteristics.response_time);
        if state.heading.abs_diff(heading) < STEADY_HEADING_ERROR
            && remaining_turn.abs() < STEADY_HEADING_ERROR
        {
            break;
        }
        let orders = vessel.orders(&state, Demand::new(vessel.yaw_rate_towards(&state, heading), speed));
        let next = vessel.advance(&state, orders, vessel.characteristics.planning_step);
        if !margins.keeps(state.position, next.position, 0) {
            return false;
        }
        state = next;
    }
    let end = Pose { position: state.position, heading }.advanced(vessel.turn_radius, 0.0);
    margins.keeps(state.position, end.position, 0) && has_room_to_turn(end, waters, vessel, margins.normal())
}
