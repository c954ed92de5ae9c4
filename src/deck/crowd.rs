//! All the bodies, and the rule that keeps them apart.
//!
//! Claims never overlap each other or a wall. A body takes a new claim only if that stays true, and braking
//! keeps it inside its old one. So no two footprints can overlap, whatever the layers above ask for.

use std::ops::{Index, IndexMut};

use super::body::{Body, Claim};
use super::scenario::AgentSpec;
use super::walls::Walls;
use crate::geometry::{Buckets, Convex, Metres, Rect};

/// The least gap between claims. It covers the rounding of a track file.
const MARGIN: Metres = 0.04;
/// The index has about a bucket for each body, but none smaller than this.
const SMALLEST_BUCKET: Metres = 4.0;

#[derive(Debug)]
pub struct Crowd {
    bodies: Vec<Body>,
    /// For each body on deck, how far from its centre it may matter until the next [`Self::reindex`].
    reaches: Vec<Option<Metres>>,
    index: Buckets,
}

impl Crowd {
    /// A vehicle is also found by those within a `lane` of it.
    pub fn new(specs: &[AgentSpec], area: Rect, lane: Metres) -> Self {
        let reach = |spec: &AgentSpec| {
            let seen = spec.wheels().map_or(0.0, |_| spec.shape.outer_radius() + lane);
            Some(Body::furthest_claim(spec).max(seen))
        };
        let bucket = (area.area() / specs.len().max(1) as f64).sqrt().max(SMALLEST_BUCKET);
        let mut crowd = Self {
            bodies: specs.iter().map(Body::new).collect(),
            reaches: specs.iter().map(reach).collect(),
            index: Buckets::new(area, bucket),
        };
        crowd.reindex();
        crowd
    }

    /// Must be called once in each tick.
    pub fn reindex(&mut self) {
        let bodies = self.bodies.iter().zip(&self.reaches);
        self.index.fill(
            bodies.map(|(body, reach)| reach.map(|reach| Rect::at(body.ray.pose.position).grown(reach))),
        );
    }

    /// Takes a body off the deck, from the next tick.
    pub fn remove(&mut self, agent: usize) {
        self.reaches[agent] = None;
    }

    /// Visits every body that may be in `area`, but that of `agent`.
    #[inline]
    pub fn visit(&self, area: Rect, agent: usize, mut visit: impl FnMut(usize, &Body)) {
        self.index.visit(area, |other| {
            if other != agent {
                visit(other, &self.bodies[other]);
            }
        });
    }

    /// Every agent that may be in `area`, kept in `scratch`. For a wide area this is quicker than [`Self::visit`].
    #[inline]
    pub fn find<'a>(&self, area: Rect, scratch: &'a mut Vec<usize>) -> &'a [usize] {
        self.index.find(area, scratch)
    }

    /// Whether `agent` may take `claim`. One that starts inside the margin may move, but no further in.
    #[inline]
    pub fn admits(&self, agent: usize, claim: &Claim, walls: &Walls) -> bool {
        self.is_alone(agent, claim, walls) || {
            let left = self.room(agent, claim, walls);
            left >= MARGIN
                || (left > 0.0 && left >= self.room(agent, &self.bodies[agent].claim, walls) - 1e-9)
        }
    }

    /// Whether the whole circle round `claim` is clear, which is quick to tell and usually so.
    #[inline]
    fn is_alone(&self, agent: usize, claim: &Claim, walls: &Walls) -> bool {
        let (centre, radius) = claim.circle(self.bodies[agent].radius);
        let (reach, mut is_alone) = (radius + 2.0 * MARGIN, true);
        let area = Rect::at(centre).grown(reach);
        self.visit(area, agent, |_, other| {
            let (middle, radius) = other.claim.circle(other.radius);
            is_alone &= centre.distance_squared(middle) > (reach + radius) * (reach + radius);
        });
        walls.visit(area, |_| is_alone = false);
        is_alone
    }

    /// The least gap that `claim` would leave, exact if it is less than the margin.
    fn room(&self, agent: usize, claim: &Claim, walls: &Walls) -> Metres {
        let ground = claim.ground(&self.bodies[agent].shape);
        let (area, mut room) = (ground.bounds().grown(claim.swing + MARGIN), 2.0 * MARGIN);
        let mut mind =
            |other: &Convex, swing: Metres| room = room.min(ground.gap(other, swing + 2.0 * MARGIN) - swing);
        self.visit(area, agent, |_, other| {
            mind(&other.claim.ground(&other.shape), claim.swing + other.claim.swing)
        });
        walls.visit(area, |wall| mind(&wall.line, claim.swing));
        room
    }

    /// Whether the agent's footprint touches another or a wall.
    pub fn is_in_contact(&self, agent: usize, walls: &Walls) -> bool {
        let footprint = &self.bodies[agent].footprint();
        let mut gap = walls.gap(footprint, MARGIN);
        self.visit(footprint.bounds(), agent, |_, other| gap = footprint.gap(&other.footprint(), gap));
        gap == 0.0
    }
}

impl Index<usize> for Crowd {
    type Output = Body;

    #[inline]
    fn index(&self, agent: usize) -> &Body {
        &self.bodies[agent]
    }
}

impl IndexMut<usize> for Crowd {
    #[inline]
    fn index_mut(&mut self, agent: usize) -> &mut Body {
        &mut self.bodies[agent]
    }
}
