//! Which headings are blocked, and which of the rest is best.

use std::f64::consts::PI;

use super::blocked::blocked_arcs;
use super::{BlockedArc, Obstacle, Settings};
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point};
use crate::traffic::Cpa;
use crate::vessel::{ShipState, Vessel};

/// The paper's ω1, for which it gives no value. Above a half, the goal's pull outweighs the arcs' push.
const GOAL_WEIGHT: f64 = 0.8;
/// What the default profile charges for leaving the heading it has chosen, which keeps it to one side.
const COMMITMENT: f64 = 0.4;
/// The turn-rate window: headings beyond it are taken only when none within it is free.
const WINDOW: Angle = Angle::RIGHT;
/// A detour may come this much nearer land than a planned path does.
const DETOUR_CLEARANCE: f64 = 0.9;

/// All that one decision rests on.
pub struct Situation<'a> {
    pub own: &'a ShipState,
    /// The speed that own ship holds through a detour.
    pub speed: MetresPerSecond,
    pub goal: Point,
    /// The paper's B1.
    pub arrived: bool,
    pub obstacles: &'a [Obstacle],
    pub vessel: &'a Vessel,
    pub waters: &'a Waters,
}

pub struct Blockage<'a> {
    pub arc: BlockedArc,
    pub by: &'a Obstacle,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Choice {
    pub heading: Angle,
    /// False if every heading is blocked, and this is only the least bad.
    pub is_free: bool,
}

impl<'a> Situation<'a> {
    pub fn bearing_of(&self, point: Point) -> Angle {
        Angle::of(point - self.own.position)
    }

    pub fn blockages(&self, settings: &Settings) -> Vec<Blockage<'a>> {
        let lag = if settings.published { 0.0 } else { self.vessel.figures.response };
        let mut blockages = Vec::new();
        for by in self.obstacles.iter().filter(|obstacle| self.matters(obstacle, settings)) {
            let offset = by.position - self.own.position + (by.velocity - self.own.velocity()) * lag;
            let arcs =
                blocked_arcs(offset, by.velocity, self.radius_to_keep(by, offset.length()), self.speed);
            blockages.extend(arcs.into_iter().map(|arc| Blockage { arc, by }));
        }
        blockages
    }

    fn matters(&self, obstacle: &Obstacle, settings: &Settings) -> bool {
        let offset = obstacle.position - self.own.position;
        if settings.published {
            return offset.dot(self.own.heading.unit()) >= 0.0;
        }
        offset.length() - obstacle.safe_radius()
            < (self.speed + obstacle.velocity.length()) * settings.horizon
    }

    /// The safe boundary, or the outermost that neither own ship nor, for a rock, her goal lies within.
    fn radius_to_keep(&self, obstacle: &Obstacle, distance: Metres) -> Metres {
        let from_goal = if obstacle.velocity.length() < 0.1 {
            obstacle.position.distance(self.goal)
        } else {
            f64::INFINITY
        };
        let [touching, forbidden, warning, safe] = obstacle.boundaries;
        let outside = [safe, warning].into_iter().find(|&radius| radius < distance).unwrap_or(forbidden);
        outside.min(from_goal.max(touching.midpoint(forbidden)))
    }

    /// The best heading, given the one that own ship is `committed` to.
    pub fn best_heading(&self, blockages: &[Blockage], committed: Option<Angle>) -> Choice {
        let (present, goal) = (self.own.heading, self.bearing_of(self.goal));
        let share = |a: Angle, b: Angle| a.apart(b).radians() / PI;
        let score = |heading: Angle| {
            let from_arcs =
                blockages.iter().map(|blockage| share(heading, blockage.arc.centre())).sum::<f64>();
            GOAL_WEIGHT * (1.0 - share(heading, goal))
                + (1.0 - GOAL_WEIGHT) * from_arcs / blockages.len().max(1) as f64
                - committed.map_or(0.0, |committed| COMMITMENT * share(heading, committed))
                - if present.apart(heading) > WINDOW { 10.0 } else { 0.0 }
        };
        let all_round = || (-180..180).map(|degrees| goal + Angle::from_degrees(f64::from(degrees)));
        let margin =
            (DETOUR_CLEARANCE * self.waters.clearance()).min(0.98 * self.waters.room(self.own.position));
        let best_afloat = |mut scored: Vec<(f64, Angle)>| {
            scored.sort_by(|a, b| b.0.total_cmp(&a.0));
            scored.into_iter().map(|(_, heading)| heading).find(|&heading| self.land_allows(heading, margin))
        };
        let free =
            all_round().filter(|&heading| !blockages.iter().any(|blockage| blockage.arc.contains(heading)));
        if let Some(heading) = best_afloat(free.map(|heading| (score(heading), heading)).collect()) {
            return Choice { heading, is_free: true };
        }
        let least_bad = all_round()
            .map(|heading| (self.least_room(heading, blockages) - share(heading, present), heading));
        Choice { heading: best_afloat(least_bad.collect()).unwrap_or(goal), is_free: false }
    }

    /// The nearest that any obstacle would pass, as a share of her safe radius.
    fn least_room(&self, heading: Angle, blockages: &[Blockage]) -> f64 {
        let room = |Blockage { by, .. }: &Blockage| {
            Cpa::new(by.position - self.own.position, by.velocity - heading.unit() * self.speed).distance
                / by.safe_radius()
        };
        blockages.iter().map(room).fold(1.0, f64::min)
    }

    /// Whether own ship can turn to `heading` and run on far enough to turn again, `margin` from land.
    fn land_allows(&self, heading: Angle, margin: Metres) -> bool {
        let radius = self.vessel.turn_radius;
        let turn = self.own.heading.turn_to(heading).radians();
        let carry = (self.own.speed() * self.vessel.figures.response, 0.0);
        let quarter = (turn.abs() * radius / 4.0, turn.signum() / radius);
        let mut pose = self.own.pose();
        [carry, quarter, quarter, quarter, quarter, (3.0 * radius, 0.0)].into_iter().all(
            |(length, curvature)| {
                let from = pose.position;
                pose = pose.advanced(length, curvature);
                self.waters.is_leg_clear(from, pose.position, margin)
            },
        )
    }
}
