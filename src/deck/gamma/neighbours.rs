//! Whom an agent attends to, and how much of the avoiding it takes on.

use super::obstacle::Escape;
use super::{Constraints, HalfPlane};
use crate::deck::body::{Body, Reaction};
use crate::deck::crowd::Crowd;
use crate::deck::method::Avoidance;
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres, MetresPerSecond, Seconds, Vector};
use crate::vessel::flight_deck::{AgentKind, Footprint};

const MOST_NEIGHBOURS: usize = 10;
/// For walls and for those who stand still. A longer one would keep an agent from a goal beside them.
const STANDING_HORIZON: Seconds = 1.0;
/// The gap that agents aim to keep from walls and from each other.
const PADDING: Metres = 0.05;

/// Nearer than this to someone standing, a walker needs their true shapes to squeeze past.
const SQUEEZE: Metres = 1.0;
/// How fast two discs that are too close draw apart.
const PARTING: MetresPerSecond = 0.2;

/// GAMMA's figures for a kind of agent.
struct Manners {
    horizon: Seconds,
    /// Of attention ahead. Behind, it is half as far.
    range: Metres,
    /// How fast its share of the avoiding grows, for each metre nearer.
    deference: f64,
}

impl Manners {
    const CREW: Self = Self { horizon: 2.0, range: 4.0, deference: 0.6 };
    const VEHICLE: Self = Self { horizon: 4.0, range: 10.0, deference: 0.01 };

    fn of(kind: AgentKind) -> Self {
        if kind == AgentKind::Crew { Self::CREW } else { Self::VEHICLE }
    }
}

/// The share of the avoiding that falls to `own`, `gap` from `other`.
fn responsibility(own: AgentKind, other: AgentKind, gap: Metres) -> f64 {
    let weight = |kind| (0.5 + Manners::of(kind).deference * (2.5 - gap)).max(0.1);
    if own == other { 0.5 } else { weight(own) / (weight(own) + weight(other)) }
}

/// Gathers one agent's half-planes after another, in the same storage.
#[derive(Debug, Default)]
pub struct Attention {
    candidates: Vec<usize>,
    /// The gap to each neighbour, and its number.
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
        // The agent takes itself to be all that lies within `radius` of `outline`.
        let (outline, radius) = match avoidance {
            Avoidance::Discs => (Convex::point(own.ray.pose.position), own.radius),
            _ => (own.footprint(), 0.0),
        };
        self.constraints.hard.clear();
        self.constraints.soft.clear();
        // A vehicle on a booked route is clear of all but those who walk.
        if own.reaction != Reaction::Brakes {
            self.mind_walls(own, (&outline, radius), walls, avoidance);
        }
        let count = self.find_nearest(agent, (&outline, radius), crowd, avoidance);
        self.constraints.soft.extend(self.nearest[..count].iter().map(|&(gap, index)| {
            let (other, is_kinematic) = (&crowd[index], avoidance == Avoidance::Kinematic);
            let squeezes = gap < SQUEEZE && is_kinematic && other.reaction == Reaction::Stands;
            half_plane(own, other, gap, are_discs(own, other, avoidance) && !squeezes)
        }));
        &self.constraints
    }

    /// Puts those to whom the agent attends at the start of `nearest`, and tells how many they are.
    fn find_nearest(
        &mut self,
        agent: usize,
        (outline, radius): (&Convex, Metres),
        crowd: &Crowd,
        avoidance: Avoidance,
    ) -> usize {
        let (own, mut count) = (&crowd[agent], 0);
        let range = Manners::of(own.kind).range;
        let candidates = crowd.find(outline.bounds().grown(radius + range), &mut self.candidates);
        self.nearest.resize(self.nearest.len().max(candidates.len()), (0.0, 0));
        for &index in candidates {
            let other = &crowd[index];
            if own.reaction == Reaction::Brakes && other.reaction != Reaction::Steers {
                continue;
            }
            let offset = other.ray.pose.position - own.ray.pose.position;
            let gap = if are_discs(own, other, avoidance) {
                offset.length() - own.radius - other.radius
            } else if index == agent {
                continue;
            } else {
                outline.gap(&other.footprint(), range)
            };
            // Which of them count is a toss-up, so each is written down and there is no branch to mispredict.
            let is_ahead = offset.dot(own.velocity) >= 0.0;
            self.nearest[count] = (gap, index);
            count += usize::from((index != agent) & ((gap < range / 2.0) | (is_ahead & (gap < range))));
        }
        if count > MOST_NEIGHBOURS {
            self.nearest[..count]
                .select_nth_unstable_by(MOST_NEIGHBOURS, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        count.min(MOST_NEIGHBOURS)
    }

    fn mind_walls(
        &mut self,
        own: &Body,
        (outline, radius): (&Convex, Metres),
        walls: &Walls,
        avoidance: Avoidance,
    ) {
        walls.visit(outline.bounds().grown(radius + Manners::of(own.kind).range / 2.0), |wall| {
            if (avoidance == Avoidance::Kinematic || !wall.is_deck_edge)
                && let Some(link) = outline.link(&wall.line)
                && let Some(towards) = link.try_normalize()
            {
                let closing = (link.length() - radius - PADDING).max(0.0) / STANDING_HORIZON;
                self.constraints.hard.push(HalfPlane { point: towards * closing, normal: -towards });
            }
        });
    }
}

fn are_discs(own: &Body, other: &Body, avoidance: Avoidance) -> bool {
    avoidance == Avoidance::Discs || (own.kind, other.kind) == (AgentKind::Crew, AgentKind::Crew)
}

#[inline]
fn half_plane(own: &Body, other: &Body, gap: Metres, as_discs: bool) -> HalfPlane {
    let (offset, relative) = (other.ray.pose.position - own.ray.pose.position, own.velocity - other.velocity);
    let (horizon, share) = match other.reaction {
        Reaction::Steers => (Manners::of(own.kind).horizon, responsibility(own.kind, other.kind, gap)),
        Reaction::Brakes if other.speed != 0.0 => (Manners::of(own.kind).horizon, 1.0),
        _ => (STANDING_HORIZON, 1.0),
    };
    let escape = if as_discs {
        Escape::of_discs(offset, own.radius + other.radius + PADDING, relative, horizon)
    } else {
        let Footprint { length, width, .. } = own.shape;
        let padded = Footprint { length: length + 2.0 * PADDING, width: width + 2.0 * PADDING, ..own.shape };
        Escape::of_polygons(&padded.swept(&own.ray, 0.0), &other.footprint(), relative, horizon)
    };
    // Two that are already too close may not close further, and discs draw apart so that a crowd cannot wedge.
    let no_deeper = || {
        let link = if as_discs { None } else { own.footprint().link(&other.footprint()) };
        let away = -link.unwrap_or(offset).normalize_or(Vector::X);
        HalfPlane { point: if as_discs { away * PARTING } else { Vector::ZERO }, normal: away }
    };
    escape.map_or_else(no_deeper, |escape| escape.half_plane(own.velocity, share))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::deck::scenario::AgentSpec;
    use crate::geometry::{Angle, Pose};
    use crate::vessel::flight_deck::{DeckLayout, point};

    #[test]
    fn a_disc_looks_as_far_abeam_as_ahead() {
        let layout = DeckLayout::nimitz();
        for position in [point(217.0, 0.0), point(200.0, 17.0)] {
            let specs = [(AgentKind::Aircraft, point(200.0, 0.0)), (AgentKind::Crew, position)]
                .map(|(kind, position)| AgentSpec::new("", kind, Pose { position, heading: Angle::ZERO }));
            let (crowd, walls) = (Crowd::new(&specs, layout.bounds(), 0.0), Walls::new(&layout));
            assert_eq!(Attention::default().gather(0, &crowd, &walls, Avoidance::Discs).soft.len(), 1);
        }
    }

    #[test]
    fn a_pedestrian_takes_more_of_the_avoiding_the_nearer_a_vehicle_is() {
        for (gap, share) in [(1.0, 0.73), (2.5, 0.5), (5.0, 0.17)] {
            assert!((responsibility(AgentKind::Crew, AgentKind::Tractor, gap) - share).abs() < 0.005);
            assert!((responsibility(AgentKind::Tractor, AgentKind::Crew, gap) - (1.0 - share)).abs() < 0.005);
        }
    }
}
