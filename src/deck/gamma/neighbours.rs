//! Whom an agent attends to, and how much of the avoiding it takes on.

use super::obstacle::Escape;
use super::{Constraints, HalfPlane};
use crate::deck::body::{Body, Reaction};
use crate::deck::crowd::Crowd;
use crate::deck::method::Avoidance;
use crate::deck::scenario::Kind;
use crate::deck::shape::Shape;
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres, MetresPerSecond, Seconds, Vector};

const MOST_NEIGHBOURS: usize = 10;
/// For walls and for those who stand still. A longer one would keep an agent from a goal beside them.
const STANDING_HORIZON: Seconds = 1.0;
/// The gap that agents aim to keep from walls and from each other.
const BERTH: Metres = 0.05;

/// Nearer than this to someone standing, a walker needs their true shapes to squeeze past.
const SQUEEZE: Metres = 1.0;
/// How fast two discs that are too close draw apart.
const PARTING: MetresPerSecond = 0.2;

/// GAMMA's horizon, range of attention ahead, and rate of responsibility per metre.
fn manners(kind: Kind) -> (Seconds, Metres, f64) {
    if kind == Kind::Crew { (2.0, 4.0, 0.6) } else { (4.0, 10.0, 0.01) }
}

/// The share of the avoiding that falls to `own`, `gap` from `other`.
fn responsibility(own: Kind, other: Kind, gap: Metres) -> f64 {
    let weight = |kind| (0.5 + manners(kind).2 * (2.5 - gap)).max(0.1);
    if own == other { 0.5 } else { weight(own) / (weight(own) + weight(other)) }
}

/// Gathers one agent's half-planes after another, in the same storage.
#[derive(Debug, Default)]
pub struct Attention {
    nearest: Vec<(Metres, usize)>,
    constraints: Constraints,
}

impl Attention {
    pub fn gather(
        &mut self,
        agent: usize,
        crowd: &Crowd,
        walls: &Walls,
        avoidance: Avoidance,
    ) -> &Constraints {
        let own = &crowd[agent];
        self.constraints.hard.clear();
        self.constraints.soft.clear();
        // A vehicle on a booked route is clear of all but those who walk.
        let is_booked = own.reaction == Reaction::Brakes;
        if !is_booked {
            self.mind_walls(own, walls, avoidance);
        }
        let range = manners(own.kind).1;
        let are_discs = |other: &Body| {
            avoidance == Avoidance::Discs || (own.kind, other.kind) == (Kind::Crew, Kind::Crew)
        };
        self.nearest.clear();
        crowd.visit(own.footprint.bounds().grown(range), agent, |index, other| {
            if is_booked && other.reaction != Reaction::Steers {
                return;
            }
            let offset = other.pose.position - own.pose.position;
            let gap = if are_discs(other) {
                offset.length() - own.radius - other.radius
            } else {
                own.footprint.gap(&other.footprint, range)
            };
            if gap < if offset.dot(own.velocity) >= 0.0 { range } else { range / 2.0 } {
                self.nearest.push((gap, index));
            }
        });
        if self.nearest.len() > MOST_NEIGHBOURS {
            self.nearest
                .select_nth_unstable_by(MOST_NEIGHBOURS, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            self.nearest.truncate(MOST_NEIGHBOURS);
        }
        let planes = self.nearest.iter().map(|&(gap, index)| {
            let (other, is_kinematic) = (&crowd[index], avoidance == Avoidance::Kinematic);
            let squeezes = is_kinematic && other.reaction == Reaction::Stands && gap < SQUEEZE;
            half_plane(own, other, gap, are_discs(other) && !squeezes)
        });
        self.constraints.soft.extend(planes);
        &self.constraints
    }

    fn mind_walls(&mut self, own: &Body, walls: &Walls, avoidance: Avoidance) {
        let (outline, radius) = if avoidance == Avoidance::Discs {
            (Convex::point(own.pose.position), own.radius)
        } else {
            (own.footprint, 0.0)
        };
        walls.visit(outline.bounds().grown(radius + manners(own.kind).1 / 2.0), |wall| {
            if (avoidance == Avoidance::Kinematic || !wall.is_deck_edge)
                && let Some(link) = outline.link(&wall.line)
                && let Some(towards) = link.try_normalize()
            {
                let closing = (link.length() - radius - BERTH).max(0.0) / STANDING_HORIZON;
                self.constraints.hard.push(HalfPlane { point: towards * closing, normal: -towards });
            }
        });
    }
}

fn half_plane(own: &Body, other: &Body, gap: Metres, as_discs: bool) -> HalfPlane {
    let (offset, relative) = (other.pose.position - own.pose.position, own.velocity - other.velocity);
    let (horizon, share) = match other.reaction {
        Reaction::Steers => (manners(own.kind).0, responsibility(own.kind, other.kind, gap)),
        Reaction::Brakes if other.speed != 0.0 => (manners(own.kind).0, 1.0),
        _ => (STANDING_HORIZON, 1.0),
    };
    let escape = if as_discs {
        Escape::of_discs(offset, own.radius + other.radius + BERTH, relative, horizon)
    } else {
        let Shape { length, width, .. } = own.shape;
        let padded = Shape { length: length + 2.0 * BERTH, width: width + 2.0 * BERTH, ..own.shape };
        Escape::of_polygons(&padded.at(own.pose), &other.footprint, relative, horizon)
    };
    // Two that are already too close may not close further, and discs draw apart so that a crowd cannot wedge.
    let no_deeper = || {
        let link = if as_discs { None } else { own.footprint.link(&other.footprint) };
        let away = -link.unwrap_or(offset).normalize_or(Vector::X);
        HalfPlane { point: if as_discs { away * PARTING } else { Vector::ZERO }, normal: away }
    };
    escape.map_or_else(no_deeper, |escape| escape.half_plane(own.velocity, share))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pedestrian_takes_more_of_the_avoiding_the_nearer_a_vehicle_is() {
        for (gap, share) in [(1.0, 0.73), (2.5, 0.5), (5.0, 0.17)] {
            assert!((responsibility(Kind::Crew, Kind::Tractor, gap) - share).abs() < 0.005);
            assert!((responsibility(Kind::Tractor, Kind::Crew, gap) - (1.0 - share)).abs() < 0.005);
        }
    }
}
