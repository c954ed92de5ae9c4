//! The paper's local planner: it finds the blocked arcs of heading, and takes the best heading that is left.

use std::f64::consts::PI;

use super::blocked::blocked_arcs;
use super::planner::HEADING_CHANGE;
use super::trial::Trial;
use super::{Decision, Detour, LocalPlanner, Obstacle, Proposal, Situation};
use crate::geometry::{Angle, Sector};

/// The paper gives no value for any of these. Above a half, ω1 lets the goal's pull outweigh the arcs' push.
const GOAL_WEIGHT: f64 = 0.8;
/// The turn-rate window: headings beyond it are taken only when none within it is free.
const WINDOW: Angle = Angle::RIGHT;
/// B3's arrival distance, as a share of the buffer's.
const BUFFER_ARRIVAL: f64 = 0.3;

/// The published method. It keeps no state, and sees only the contacts that are forward of the beam.
#[derive(Debug)]
pub struct BlockedArcPlanner;

impl LocalPlanner for BlockedArcPlanner {
    fn decide(&mut self, situation: &Situation, detour: Option<&Detour>) -> Decision {
        let own = &situation.own.state;
        let goal = situation.goal_bearing();
        let is_ahead =
            |obstacle: &&Obstacle| (obstacle.position - own.position).dot(own.heading.unit()) >= 0.0;
        let seen: Vec<&Obstacle> = situation.obstacles.iter().filter(is_ahead).collect();
        let mut blocker = None;
        let mut blocked = Vec::new();
        for obstacle in &seen {
            for arc in blocked_arcs(situation, obstacle) {
                if blocker.is_none() && !obstacle.planned_round && arc.meets_turn(own.heading, goal) {
                    blocker = Some(obstacle.name.clone());
                }
                blocked.push(arc);
            }
        }
        // Own ship steers for the buffer waypoint, and not on a fixed heading.
        let detour_heading = detour.map(|detour| situation.bearing_of(detour.buffer));
        let proposal = blocker.map(|blocker| {
            let best = best(situation, &seen, &blocked);
            let arrival = BUFFER_ARRIVAL * situation.settings.buffer;
            Proposal {
                blocker,
                at_buffer: detour.is_some_and(|detour| own.position.distance(detour.buffer) < arrival),
                best_differs: detour_heading.is_some_and(|now| best.heading.apart(now) > HEADING_CHANGE),
                best_is_nearer_goal: detour_heading
                    .is_some_and(|now| best.heading.apart(goal) < now.apart(goal)),
                best,
            }
        });
        Decision { proposal, detour_heading, blocked, new_encounters: Vec::new() }
    }

    fn makes_distinct_alterations(&self) -> bool {
        false
    }
}

/// With every heading blocked, of which the paper says nothing, it is the one that passes widest.
fn best(situation: &Situation, seen: &[&Obstacle], blocked: &[Sector]) -> Detour {
    let (own, goal, speed) = (&situation.own.state, situation.goal_bearing(), situation.pace);
    let share = |a: Angle, b: Angle| a.apart(b).radians() / PI;
    let merit = |heading: Angle| {
        let from_arcs: f64 = blocked.iter().map(|arc| share(heading, arc.centre())).sum();
        GOAL_WEIGHT * (1.0 - share(heading, goal))
            + (1.0 - GOAL_WEIGHT) * from_arcs / blocked.len().max(1) as f64
            - f64::from(own.heading.apart(heading) > WINDOW)
    };
    let room = |heading: Angle| {
        let passing = |obstacle: &&Obstacle| {
            obstacle
                .outline
                .cpa(obstacle.position - own.position, obstacle.velocity - heading.unit() * speed)
                .distance
                - obstacle.zones.obstacle
        };
        seen.iter().map(passing).fold(f64::INFINITY, f64::min)
    };
    let rank = |heading: Angle| {
        let is_free = !blocked.iter().any(|arc| arc.contains(heading));
        (heading, is_free, if is_free { merit(heading) } else { room(heading) })
    };
    let mut ranked: Vec<_> =
        (-180..180).map(|off| rank(goal + Angle::from_degrees(f64::from(off)))).collect();
    ranked.sort_by(|a, b| b.1.cmp(&a.1).then(b.2.total_cmp(&a.2)));
    let afloat = |heading| {
        situation.waters.raster().is_none()
            || Trial::sail(situation, heading, speed, |_| false)
                .is_some_and(|trial| trial.is_afloat(situation))
    };
    let (heading, is_free, speed) = (ranked.into_iter().find(|&(heading, ..)| afloat(heading)))
        .map_or((own.heading, false, 0.0), |(heading, is_free, _)| (heading, is_free, speed));
    Detour {
        buffer: own.position + heading.unit() * situation.settings.buffer,
        heading,
        speed,
        is_last_resort: !is_free,
    }
}
