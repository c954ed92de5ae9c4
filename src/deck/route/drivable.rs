//! Hybrid A* on a vehicle's true footprint, guided by Safe A*'s costs.

use super::Terrain;
use super::approach::{Approach, resting_poses};
use super::path::{Leg, Path};
use super::safe::{Fineness, Survey, Surveyor};
use super::smooth::smooth;
use super::tree::{CLEARANCE, Growth, Node, Pricing, Tree, Vehicle};
use crate::deck::scenario::Goal;
use crate::geometry::{Convex, Metres, Pose};

/// Inflating the estimate saves most of the expansions, and smoothing wins back most of the length.
const GREED: f64 = 1.5;
/// Once one way is known, a better one is sought for this many more expansions, or for a tenth of them if it
/// costs no more than `NEAR_ENOUGH` times what Safe A*'s does.
const SECOND_THOUGHTS: usize = 400;
const NEAR_ENOUGH: f64 = 1.3;
/// Far from the goal, a curve straight to it is tried only once in this many expansions.
const LONG_SHOT_EVERY: usize = 10;
const MOST_GATES: usize = 600;

/// Where a route must end.
pub struct Destination<F> {
    pub goal: Goal,
    /// Whether the vehicle may stop with this footprint, given that it touches nothing.
    pub may_stop: F,
}

/// A path to the destination, if one is found within `budget` expansions on a grid no finer than `finest`.
pub fn drive_to<T: Terrain>(
    surveyor: &mut Surveyor,
    terrain: &T,
    (vehicle, start): (Vehicle, Pose),
    destination: &Destination<impl Fn(&Convex) -> bool>,
    (budget, finest): (usize, Fineness),
) -> Option<Path> {
    let goal = destination.goal;
    let fits = |pose: &Pose| {
        let footprint = vehicle.shape.at(*pose);
        terrain.gap(&footprint, CLEARANCE) >= CLEARANCE && (destination.may_stop)(&footprint)
    };
    let ends = || resting_poses(goal, terrain.walls()).filter_map(|mut poses| poses.find(fits));
    let end = ends().next()?;
    let radius = vehicle.shape.half_breadth();
    for &fineness in &Fineness::ALL[..=finest as usize] {
        let mut survey = surveyor.survey(terrain, radius, fineness);
        if survey.route(start.position, end.position).is_some() {
            let pricing = Pricing { vehicle, survey };
            let approach = Approach::new(&pricing, goal, ends());
            return Search { pricing, approach, goal, fits }.run(start, budget);
        }
    }
    None
}

/// A path to the nearest place where the vehicle `may_stop`, if one is found within `budget` expansions.
pub fn drive_aside<T: Terrain>(
    surveyor: &mut Surveyor,
    terrain: &T,
    (vehicle, start): (Vehicle, Pose),
    may_stop: impl Fn(&Convex) -> bool,
    budget: usize,
) -> Option<Path> {
    let mut pricing =
        Pricing { vehicle, survey: surveyor.survey(terrain, vehicle.shape.half_breadth(), Fineness::Coarse) };
    let mut tree = Tree::new(&vehicle, Growth::FromStart);
    tree.plant(start, 0.0, 0.0);
    for _ in 0..budget {
        let (index, node) = tree.take()?;
        if node.leg.is_some() && may_stop(&vehicle.shape.at(node.pose)) {
            return Some(Path::new(start, smooth(&tree.legs(index), &mut pricing)));
        }
        tree.grow(index, &mut pricing, |_, _| None);
    }
    None
}

/// Safe A*'s cost from `pose`. Unless the goal is `near`, a vehicle that faces the wrong way will also have to turn.
fn estimate<T: Terrain>(survey: &mut Survey<T>, pose: Pose, radius: Metres, near: Metres) -> Option<Metres> {
    let (cost, probe) = (survey.cost_from(pose.position)?, radius / 2.0);
    let ahead =
        (cost > near).then(|| survey.cost_from(pose.position + pose.heading.unit() * probe)).flatten();
    let wrongness = ahead.map_or(0.0, |ahead| (1.0 + (ahead - cost) / probe).clamp(0.0, 2.0));
    Some(GREED * (cost + wrongness * radius))
}

struct Search<'a, T, F> {
    pricing: Pricing<'a, T>,
    approach: Approach,
    goal: Goal,
    fits: F,
}

impl<T: Terrain, F: Fn(&Pose) -> bool> Search<'_, T, F> {
    fn run(mut self, start: Pose, budget: usize) -> Option<Path> {
        let vehicle = self.pricing.vehicle;
        let near = vehicle.shape.length + 5.0 * vehicle.radius;
        let mut tree = Tree::new(&vehicle, Growth::FromStart);
        let straight = start.position.distance(self.goal.position);
        let hope = self.pricing.survey.cost_from(start.position).unwrap_or(straight);
        tree.plant(start, 0.0, GREED * hope);
        let (mut best, mut to_beat, mut patience, mut gates) = (None, f64::INFINITY, SECOND_THOUGHTS, 0);
        for expansion in 0..budget {
            let Some((index, node)) = tree.take() else { break };
            if node.cost + node.remaining / GREED >= to_beat || patience == 0 {
                break;
            }
            let is_near = node.pose.position.distance(self.goal.position) < near;
            if is_near || expansion % LONG_SHOT_EVERY == 0 {
                if gates < MOST_GATES && self.approach.widen(&mut self.pricing, self.goal) {
                    gates += 1;
                }
                if let Some((tail, cost)) = self.finish(&node, to_beat - node.cost) {
                    (best, to_beat) = (Some([tree.legs(index), tail].concat()), node.cost + cost);
                }
            }
            if best.is_some() {
                patience = patience.saturating_sub(if to_beat < NEAR_ENOUGH * hope { 10 } else { 1 });
            }
            tree.grow(index, &mut self.pricing, |survey, pose| estimate(survey, pose, vehicle.radius, near));
        }
        Some(Path::new(start, smooth(&best?, &mut self.pricing)))
    }

    /// The cheapest way found from a node to the goal, directly or by a gate, if it costs less than `ceiling`.
    fn finish(&mut self, node: &Node, mut ceiling: Metres) -> Option<(Vec<Leg>, Metres)> {
        let mut best = None;
        let aim = (self.goal.position, self.goal.heading);
        for gear in [1.0, -1.0] {
            if let Some(legs) = Leg::joining(node.pose, aim, gear, self.pricing.vehicle.radius).next()
                && (self.fits)(&legs.last().map_or(node.pose, Leg::end))
                && let Some(cost) = self.pricing.price(node.leg, &legs, ceiling)
            {
                (best, ceiling) = (Some((legs, cost)), cost);
            }
        }
        self.approach.enter(node, &mut self.pricing, ceiling).or(best)
    }
}
