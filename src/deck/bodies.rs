//! The bodies of all agents, and the safe-stop rule that keeps them apart.
//!
//! Stopping areas never overlap each other or a wall. A body takes a new stopping area only if that stays true,
//! and braking keeps the body inside its old one. So footprints cannot overlap, whatever the planners ask for.

use std::ops::{Index, IndexMut};

use super::body::{AgentBody, StoppingArea};
use super::scenario::AgentSpec;
use super::walls::Walls;
use crate::geometry::{BucketIndex, Convex, Metres, Rect};

/// The minimum gap between stopping areas. It is larger than the rounding of positions in a track file.
const MARGIN: Metres = 0.04;
/// The minimum side of a bucket in the spatial index, which otherwise has about one bucket for each body.
const MIN_BUCKET_SIZE: Metres = 4.0;

/// Every agent's body, by agent number, with a spatial index for neighbour queries.
#[derive(Debug)]
pub struct Bodies {
    bodies: Vec<AgentBody>,
    /// The distance that each body's box in the index extends from its centre. It is `None` for a body that has left
    /// the deck.
    reaches: Vec<Option<Metres>>,
    index: BucketIndex,
}

impl Bodies {
    /// The bodies at their starts. A vehicle's box in the index extends at least `keep_clear` beyond its outer radius,
    /// so that crew in its keep-clear zone find the vehicle.
    pub fn new(specs: &[AgentSpec], area: Rect, keep_clear: Metres) -> Self {
        let reach = |spec: &AgentSpec| {
            let zone_reach = spec.vehicle_limits().map_or(0.0, |_| spec.shape.outer_radius() + keep_clear);
            Some(AgentBody::max_stopping_reach(spec).max(zone_reach))
        };
        let bucket = (area.area() / specs.len().max(1) as f64).sqrt().max(MIN_BUCKET_SIZE);
        let mut bodies = Self {
            bodies: specs.iter().map(AgentBody::new).collect(),
            reaches: specs.iter().map(reach).collect(),
            index: BucketIndex::new(area, bucket),
        };
        bodies.reindex();
        bodies
    }

    /// Rebuilds the spatial index. The simulation must call this once in each tick.
    pub fn reindex(&mut self) {
        let bodies = self.bodies.iter().zip(&self.reaches);
        self.index.fill(
            bodies.map(|(body, reach)| reach.map(|reach| Rect::at(body.ray.pose.position).grown(reach))),
        );
    }

    /// Takes a body off the deck, with effect from the next [`Self::reindex`].
    pub fn remove(&mut self, agent: usize) {
        self.reaches[agent] = None;
    }

    /// Visits every body that may be in `area`, except the body of `agent`.
    #[inline]
    pub fn visit(&self, area: Rect, agent: usize, mut visit: impl FnMut(usize, &AgentBody)) {
        self.index.visit(area, |other| {
            if other != agent {
                visit(other, &self.bodies[other]);
            }
        });
    }

    /// Lists every agent that may be in `area`, using `scratch`. For a large area this is faster than
    /// [`Self::visit`].
    #[inline]
    pub fn find<'a>(&self, area: Rect, scratch: &'a mut Vec<usize>) -> &'a [usize] {
        self.index.find(area, scratch)
    }

    /// Whether `agent` may take this stopping area. An agent that is already within [`MARGIN`] of something may
    /// move, provided that the gap does not shrink.
    #[inline]
    pub fn allows(&self, agent: usize, stopping_area: &StoppingArea, walls: &Walls) -> bool {
        self.is_circle_clear(agent, stopping_area, walls) || {
            let gap = self.clearance(agent, stopping_area, walls);
            gap >= MARGIN
                || (gap > 0.0
                    && gap >= self.clearance(agent, &self.bodies[agent].stopping_area, walls) - 1e-9)
        }
    }

    /// Whether the circle round the stopping area is clear. This test is fast and usually passes.
    #[inline]
    fn is_circle_clear(&self, agent: usize, stopping_area: &StoppingArea, walls: &Walls) -> bool {
        let (centre, radius) = stopping_area.bounding_circle(self.bodies[agent].radius);
        let reach = radius + 2.0 * MARGIN;
        let mut is_circle_clear = true;
        let area = Rect::at(centre).grown(reach);
        self.visit(area, agent, |_, other| {
            let (middle, radius) = other.stopping_area.bounding_circle(other.radius);
            is_circle_clear &= centre.distance_squared(middle) > (reach + radius) * (reach + radius);
        });
        walls.visit(area, |_| is_circle_clear = false);
        is_circle_clear
    }

    /// The gap from this stopping area to the nearest wall or other stopping area. It is exact only below
    /// [`MARGIN`].
    fn clearance(&self, agent: usize, stopping_area: &StoppingArea, walls: &Walls) -> Metres {
        let straight_sweep = stopping_area.straight_sweep(&self.bodies[agent].shape);
        let area = straight_sweep.bounds().grown(stopping_area.curve_margin + MARGIN);
        let mut clearance = 2.0 * MARGIN;
        let mut include = |other: &Convex, swing: Metres| {
            clearance = clearance.min(straight_sweep.gap(other, swing + 2.0 * MARGIN) - swing)
        };
        self.visit(area, agent, |_, other| {
            include(
                &other.stopping_area.straight_sweep(&other.shape),
                stopping_area.curve_margin + other.stopping_area.curve_margin,
            )
        });
        walls.visit(area, |wall| include(&wall.line, stopping_area.curve_margin));
        clearance
    }

    /// Whether the agent's footprint touches another or a wall.
    pub fn is_touching(&self, agent: usize, walls: &Walls) -> bool {
        let footprint = &self.bodies[agent].footprint();
        let mut gap = walls.gap(footprint, MARGIN);
        self.visit(footprint.bounds(), agent, |_, other| gap = footprint.gap(&other.footprint(), gap));
        gap == 0.0
    }
}

impl Index<usize> for Bodies {
    type Output = AgentBody;

    #[inline]
    fn index(&self, agent: usize) -> &AgentBody {
        &self.bodies[agent]
    }
}

impl IndexMut<usize> for Bodies {
    #[inline]
    fn index_mut(&mut self, agent: usize) -> &mut AgentBody {
        &mut self.bodies[agent]
    }
}
