//! Which headings are blocked, and which of the rest is best.

use std::f64::consts::PI;

use super::blocked::blocked_arcs;
use super::{BlockedArc, Obstacle, Settings};
use crate::chart::Waters;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Segment};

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
    pub speed: MetresPerSecond,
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
        // A rock beyond the goal does not block it.
        let run = if is_fixed(obstacle) {
            settings.look_ahead.min(self.goal.distance(self.own.position))
        } else {
            settings.look_ahead
        };
        offset.length() - obstacle.safe_radius()
            < run + obstacle.velocity.length() * settings.horizon(self.speed)
    }

    /// The safe boundary, or the outermost that neither own ship nor, for a rock, her goal lies within.
    fn radius_to_keep(&self, obstacle: &Obstacle, distance: Metres) -> Metres {
        let from_goal =
            if is_fixed(obstacle) { obstacle.position.distance(self.goal) } else { f64::INFINITY };
        let [touching, forbidden, warning, safe] = obstacle.boundaries;
        let outside = [safe, warning].into_iter().find(|&radius| radius < distance).unwrap_or(forbidden);
        outside.min(from_goal.max(touching.midpoint(forbidden)))
    }

    /// The best heading. The default profile leans to the one being `steered`, and checks the turn onto it.
    pub fn best_heading(
        &self,
        settings: &Settings,
        blockages: &[Blockage],
        steered: Option<Angle>,
    ) -> Choice {
        let (present, goal) = (self.own.heading, self.bearing_of(self.goal));
        let share = |a: Angle, b: Angle| a.apart(b).radians() / PI;
        let change =
            |heading| if settings.published { 0.0 } else { share(heading, steered.unwrap_or(present)) };
        let score = |heading: Angle| {
            let from_arcs =
                blockages.iter().map(|blockage| share(heading, blockage.arc.centre())).sum::<f64>();
            GOAL_WEIGHT * (1.0 - share(heading, goal))
                + (1.0 - GOAL_WEIGHT) * from_arcs / blockages.len().max(1) as f64
                - COMMITMENT * change(heading)
                - if present.apart(heading) > WINDOW { 10.0 } else { 0.0 }
        };
        let near: Vec<&Obstacle> =
            self.obstacles.iter().filter(|obstacle| self.matters(obstacle, settings)).collect();
        let margin =
            (DETOUR_CLEARANCE * self.waters.clearance()).min(0.98 * self.waters.room(self.own.position));
        let afloat = |choice: &Choice| {
            self.turn_to(choice.heading)
                .windows(2)
                .all(|leg| self.waters.is_leg_clear(leg[0], leg[1], margin))
        };
        let every =
            |degrees| (-180..180).step_by(degrees).map(move |off| goal + Angle::from_degrees(f64::from(off)));

        let free =
            every(1).filter(|&heading| !blockages.iter().any(|blockage| blockage.arc.contains(heading)));
        let free = free.map(|heading| (score(heading), Choice { heading, speed: self.speed, is_free: true }));
        let turn_is_safe = |choice: &Choice| settings.published || self.least_room(choice, &near) > 0.0;
        best_first(free).find(|choice| turn_is_safe(choice) && afloat(choice)).unwrap_or_else(|| {
            let speeds = [self.speed, 0.3 * self.speed, self.vessel.cruise];
            let choices = speeds[..if settings.published { 1 } else { 3 }].iter();
            let choices = choices
                .flat_map(|&speed| every(5).map(move |heading| Choice { heading, speed, is_free: false }));
            let merit =
                |choice: &Choice| self.least_room(choice, &near) - COMMITMENT * change(choice.heading);
            let stop = Choice { heading: present, speed: 0.0, is_free: false };
            best_first(choices.map(|choice| (merit(&choice), choice))).find(afloat).unwrap_or(stop)
        })
    }

    /// The nearest that any obstacle would pass during the turn or after it: 0 at her forbidden boundary, 1 at her safe one.
    fn least_room(&self, choice: &Choice, obstacles: &[&Obstacle]) -> f64 {
        let turn = self.turn_to(choice.heading);
        let (mut time, mut least) = (0.0, 1.0_f64);
        for (index, leg) in turn.windows(2).enumerate() {
            // The speed changes through the first few legs.
            let speed = self.own.speed() + (choice.speed - self.own.speed()) * (index as f64 / 3.0).min(1.0);
            let duration = (leg[0].distance(leg[1]) / speed.max(0.1)).max(1e-3);
            for obstacle in obstacles {
                let passing = Segment::new(
                    leg[0] - obstacle.velocity * time,
                    leg[1] - obstacle.velocity * (time + duration),
                );
                let [_, forbidden, _, safe] = obstacle.boundaries;
                least = least.min(
                    (passing.distance_squared(obstacle.position).sqrt() - forbidden)
                        / (safe - forbidden).max(1.0),
                );
            }
            time += duration;
        }
        least
    }

    /// Own ship's way while the helm takes effect, round to `heading`, and on far enough to turn again.
    fn turn_to(&self, heading: Angle) -> [Point; 7] {
        let radius = self.vessel.turn_radius;
        let turn = self.own.heading.turn_to(heading).radians();
        let carry = (self.own.speed() * self.vessel.response(self.own), 0.0);
        let quarter = (turn.abs() * radius / 4.0, turn.signum() / radius);
        let mut pose = self.own.pose();
        [(0.0, 0.0), carry, quarter, quarter, quarter, quarter, (3.0 * radius, 0.0)].map(
            |(length, curvature)| {
                pose = pose.advanced(length, curvature);
                pose.position
            },
        )
    }
}

fn is_fixed(obstacle: &Obstacle) -> bool {
    obstacle.velocity.length() < 0.2
}

fn best_first(scored: impl Iterator<Item = (f64, Choice)>) -> impl Iterator<Item = Choice> {
    let mut scored: Vec<_> = scored.collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, choice)| choice)
}
