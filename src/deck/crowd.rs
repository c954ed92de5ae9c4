//! All the bodies, and the rule that keeps them apart.
//!
//! Claims never overlap each other or a wall. A body takes a new claim only if that stays true, and braking
//! keeps it inside its old one. So no two footprints can overlap, whatever the layers above ask for.

use std::ops::{Index, IndexMut};

use super::body::Body;
use super::scenario::Spec;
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
    /// A vehicle is also found by those up to `lookout` from it.
    pub fn new(specs: &[Spec], area: Rect, lookout: Metres) -> Self {
        let reach = |spec: &Spec| {
            let seen = spec.wheels().map_or(0.0, |_| spec.shape.outer_radius() + lookout);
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
        let boxes = self.bodies.iter().zip(&self.reaches).enumerate();
        let boxes = boxes.filter_map(|(agent, (body, reach))| {
            Some((agent, Rect::at(body.pose.position).grown((*reach)?)))
        });
        self.index.fill(&boxes.collect::<Vec<_>>());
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

    /// Whether `agent` may become `next`. One that starts inside the margin may move, but no further in.
    pub fn admits(&self, agent: usize, next: &Body, walls: &Walls) -> bool {
        let left = self.room(agent, next, walls);
        left >= MARGIN || (left > 0.0 && left >= self.room(agent, &self.bodies[agent], walls) - 1e-9)
    }

    /// The least gap that the claim of `body` would leave, exact if it is less than the margin.
    fn room(&self, agent: usize, body: &Body, walls: &Walls) -> Metres {
        let (area, mut room) = (body.claim.bounds().grown(body.swing + MARGIN), 2.0 * MARGIN);
        let mut mind = |other: &Convex, swing: Metres| {
            room = room.min(body.claim.gap(other, swing + 2.0 * MARGIN) - swing)
        };
        self.visit(area, agent, |_, other| mind(&other.claim, body.swing + other.swing));
        walls.visit(area, |wall| mind(&wall.line, body.swing));
        room
    }

    /// Whether the agent's footprint touches another or a wall.
    pub fn is_in_contact(&self, agent: usize, walls: &Walls) -> bool {
        let footprint = &self.bodies[agent].footprint;
        let mut gap = walls.gap(footprint, MARGIN);
        self.visit(footprint.bounds(), agent, |_, other| gap = footprint.gap(&other.footprint, gap));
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
