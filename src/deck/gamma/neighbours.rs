//! Selects an agent's neighbours, and builds a half-plane for each neighbour and each nearby wall.

use super::velocity_obstacle::VelocityCorrection;
use super::{HalfPlane, VelocityConstraints};
use crate::deck::bodies::Bodies;
use crate::deck::body::{AgentBody, AvoidanceAbility};
use crate::deck::method::AvoidanceModel;
use crate::deck::walls::Walls;
use crate::geometry::{Convex, Metres, MetresPerSecond, Seconds, Vector};
use crate::vessel::flight_deck::{AgentKind, Footprint};

const MAX_NEIGHBOURS: usize = 10;
/// The time horizon for walls and stationary agents. A longer one would keep an agent from a goal beside them.
const STANDING_HORIZON: Seconds = 1.0;
/// The gap that agents aim to keep from walls and from each other.
const PADDING: Metres = 0.05;

/// Within this gap of a stationary crew member, a walking one uses the true footprints and not discs, to get past.
const TRUE_SHAPE_GAP: Metres = 1.0;
/// The speed at which two discs that are too close move apart.
const SEPARATION_SPEED: MetresPerSecond = 0.2;

/// GAMMA's parameters for one kind of agent.
struct GammaParameters {
    /// How far ahead in time collisions are avoided.
    horizon: Seconds,
    /// A neighbour ahead is avoided within this gap, and a neighbour behind within half of it.
    range: Metres,
    /// How much the agent's weight in [`responsibility`] grows for each metre nearer. The values are GAMMA's
    /// for a pedestrian and a car.
    responsibility_rate: f64,
}

impl GammaParameters {
    const CREW: Self = Self { horizon: 2.0, range: 4.0, responsibility_rate: 0.6 };
    const VEHICLE: Self = Self { horizon: 4.0, range: 10.0, responsibility_rate: 0.01 };

    fn of(kind: AgentKind) -> Self {
        if kind == AgentKind::Crew { Self::CREW } else { Self::VEHICLE }
    }
}

/// The share of the avoidance that `own` takes when it is `gap` from `other`, by GAMMA's formula.
fn responsibility(own: AgentKind, other: AgentKind, gap: Metres) -> f64 {
    let weight = |kind| (0.5 + GammaParameters::of(kind).responsibility_rate * (2.5 - gap)).max(0.1);
    if own == other { 0.5 } else { weight(own) / (weight(own) + weight(other)) }
}

/// Builds the velocity constraints of one agent at a time, and reuses its buffers.
#[derive(Debug, Default)]
pub struct ConstraintBuilder {
    candidates: Vec<usize>,
    /// The gap to each neighbour, and the neighbour's agent number.
    nearest: Vec<(Metres, usize)>,
    constraints: VelocityConstraints,
}

impl ConstraintBuilder {
    /// The constraints on `agent` in this tick.
    pub fn build(
        &mut self,
        agent: usize,
        bodies: &Bodies,
        walls: &Walls,
        avoidance: AvoidanceModel,
    ) -> &VelocityConstraints {
        let own = &bodies[agent];
        // The agent's shape is `outline` grown by `radius`.
        let (outline, radius) = match avoidance {
            AvoidanceModel::Discs => (Convex::point(own.ray.pose.position), own.radius),
            _ => (own.footprint(), 0.0),
        };
        self.constraints.hard.clear();
        self.constraints.soft.clear();
        // A granted route is already clear of walls and other vehicles, so only crew constrain a vehicle on
        // one.
        if own.reaction != AvoidanceAbility::Brakes {
            self.add_walls(own, &outline, radius, walls, avoidance);
        }
        let count = self.find_nearest(agent, &outline, radius, bodies, avoidance);
        self.constraints.soft.extend(self.nearest[..count].iter().map(|&(gap, index)| {
            let other = &bodies[index];
            let is_kinematic = avoidance == AvoidanceModel::Kinematic;
            let needs_true_shapes =
                gap < TRUE_SHAPE_GAP && is_kinematic && other.reaction == AvoidanceAbility::Stands;
            half_plane(own, other, gap, are_discs(own, other, avoidance) && !needs_true_shapes)
        }));
        &self.constraints
    }

    /// Puts the neighbours to avoid at the start of `self.nearest`, and returns how many there are.
    fn find_nearest(
        &mut self,
        agent: usize,
        outline: &Convex,
        radius: Metres,
        bodies: &Bodies,
        avoidance: AvoidanceModel,
    ) -> usize {
        let own = &bodies[agent];
        let mut count = 0;
        let range = GammaParameters::of(own.kind).range;
        let candidates = bodies.find(outline.bounds().grown(radius + range), &mut self.candidates);
        self.nearest.resize(self.nearest.len().max(candidates.len()), (0.0, 0));
        for &index in candidates {
            let other = &bodies[index];
            if own.reaction == AvoidanceAbility::Brakes && other.reaction != AvoidanceAbility::Steers {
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
            // A branch here would often be mispredicted. So every candidate is stored, and `count` advances only for a
            // neighbour that must be avoided.
            let is_ahead = offset.dot(own.velocity) >= 0.0;
            self.nearest[count] = (gap, index);
            count += usize::from((index != agent) & ((gap < range / 2.0) | (is_ahead & (gap < range))));
        }
        if count > MAX_NEIGHBOURS {
            self.nearest[..count]
                .select_nth_unstable_by(MAX_NEIGHBOURS, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        count.min(MAX_NEIGHBOURS)
    }

    fn add_walls(
        &mut self,
        own: &AgentBody,
        outline: &Convex,
        radius: Metres,
        walls: &Walls,
        avoidance: AvoidanceModel,
    ) {
        walls.visit(outline.bounds().grown(radius + GammaParameters::of(own.kind).range / 2.0), |wall| {
            if (avoidance == AvoidanceModel::Kinematic || !wall.is_deck_edge)
                && let Some(link) = outline.separation(&wall.line)
                && let Some(towards) = link.try_normalize()
            {
                let closing = (link.length() - radius - PADDING).max(0.0) / STANDING_HORIZON;
                self.constraints.hard.push(HalfPlane { point: towards * closing, normal: -towards });
            }
        });
    }
}

fn are_discs(own: &AgentBody, other: &AgentBody, avoidance: AvoidanceModel) -> bool {
    avoidance == AvoidanceModel::Discs || (own.kind, other.kind) == (AgentKind::Crew, AgentKind::Crew)
}

/// The half-plane that `other` imposes on `own`. If `other` cannot steer, `own` takes all of the avoidance.
#[inline]
fn half_plane(own: &AgentBody, other: &AgentBody, gap: Metres, as_discs: bool) -> HalfPlane {
    let offset = other.ray.pose.position - own.ray.pose.position;
    let relative = own.velocity - other.velocity;
    let (horizon, share) = match other.reaction {
        AvoidanceAbility::Steers => {
            (GammaParameters::of(own.kind).horizon, responsibility(own.kind, other.kind, gap))
        }
        AvoidanceAbility::Brakes if other.speed != 0.0 => (GammaParameters::of(own.kind).horizon, 1.0),
        _ => (STANDING_HORIZON, 1.0),
    };
    let correction = if as_discs {
        VelocityCorrection::of_discs(offset, own.radius + other.radius + PADDING, relative, horizon)
    } else {
        let Footprint { length, width, .. } = own.shape;
        let padded = Footprint { length: length + 2.0 * PADDING, width: width + 2.0 * PADDING, ..own.shape };
        VelocityCorrection::of_polygons(&padded.swept(&own.ray, 0.0), &other.footprint(), relative, horizon)
    };
    // Agents that are already too close may not move closer. Discs must move apart, so that a crowd cannot jam.
    let no_closer = || {
        let link = if as_discs { None } else { own.footprint().separation(&other.footprint()) };
        let away = -link.unwrap_or(offset).normalize_or(Vector::X);
        HalfPlane { point: if as_discs { away * SEPARATION_SPEED } else { Vector::ZERO }, normal: away }
    };
    correction.map_or_else(no_closer, |correction| correction.half_plane(own.velocity, share))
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
            let bodies = Bodies::new(&specs, layout.bounds(), 0.0);
            let walls = Walls::new(&layout);
            assert_eq!(
                ConstraintBuilder::default().build(0, &bodies, &walls, AvoidanceModel::Discs).soft.len(),
                1
            );
        }
    }

    #[test]
    fn a_pedestrian_takes_more_of_the_avoidance_the_nearer_a_vehicle_is() {
        for (gap, share) in [(1.0, 0.73), (2.5, 0.5), (5.0, 0.17)] {
            assert!((responsibility(AgentKind::Crew, AgentKind::Tractor, gap) - share).abs() < 0.005);
            assert!((responsibility(AgentKind::Tractor, AgentKind::Crew, gap) - (1.0 - share)).abs() < 0.005);
        }
    }
}
