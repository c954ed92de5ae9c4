//! Hybrid A*: finds a path that a vehicle can drive with its true footprint. Safe A*'s costs are the heuristic.

use super::cost_map::CostMap;
use super::goal_tree::{GoalTree, arrival_poses};
use super::move_costs::{CLEARANCE, MoveCosts, VehicleGeometry};
use super::path::{DeckPath, PathLeg};
use super::safe_astar::{GridResolution, SafeAStar, SafeAStarSearch};
use super::smooth::smooth;
use super::tree::{SearchTree, TreeDirection, TreeNode};
use crate::deck::scenario::AgentGoal;
use crate::geometry::{Convex, Metres, Pose};

/// The weight on the heuristic. It saves most of the expansions, and smoothing removes most of the extra
/// length.
const HEURISTIC_WEIGHT: f64 = 1.5;
/// After the first path is found, the search looks for a better one for this many more expansions.
const IMPROVEMENT_EXPANSIONS: usize = 400;
/// If the best path costs less than this multiple of Safe A*'s cost, only a tenth of those expansions are made.
const GOOD_COST_RATIO: f64 = 1.3;
/// Far from the goal, a direct curve to it is tried only once in this many expansions.
const DIRECT_CURVE_INTERVAL: usize = 10;
/// The goal tree stops growing when it has this many entries.
const MAX_GOAL_ENTRIES: usize = 600;

/// How much effort one search may take.
#[derive(Debug, Clone, Copy)]
pub struct SearchLimits {
    /// The most expansions of Hybrid A*.
    pub expansions: usize,
    /// The finest grid that Safe A* may try.
    pub finest: GridResolution,
}

/// Where a route must end.
pub struct Destination<F> {
    pub goal: AgentGoal,
    /// Tests whether the vehicle may stop with a given footprint, which is already known to touch nothing.
    pub may_stop: F,
}

/// A path from `start` to the destination, if one is found within `limits`.
pub fn find_path_to_goal<T: CostMap>(
    safe_astar: &mut SafeAStar,
    cost_map: &T,
    vehicle: VehicleGeometry,
    start: Pose,
    destination: &Destination<impl Fn(&Convex) -> bool>,
    limits: SearchLimits,
) -> Option<DeckPath> {
    let goal = destination.goal;
    let fits = |pose: &Pose| {
        let footprint = vehicle.shape.at(*pose);
        cost_map.gap(&footprint, CLEARANCE) >= CLEARANCE && (destination.may_stop)(&footprint)
    };
    let ends = || arrival_poses(goal, cost_map.walls()).filter_map(|mut poses| poses.find(fits));
    let end = ends().next()?;
    let radius = vehicle.shape.half_lane_width();
    for &resolution in &GridResolution::ALL[..=limits.finest as usize] {
        let mut grid_search = safe_astar.start_search(cost_map, radius, resolution);
        if grid_search.route(start.position, end.position).is_some() {
            let move_costs = MoveCosts { vehicle, grid_search };
            let goal_tree = GoalTree::new(&move_costs, goal, ends());
            return HybridAStar { move_costs, goal_tree, goal, fits }.run(start, limits.expansions);
        }
    }
    None
}

/// A path to the nearest place where the vehicle `may_stop`, if one is found within `budget` expansions.
pub fn find_path_aside<T: CostMap>(
    safe_astar: &mut SafeAStar,
    cost_map: &T,
    vehicle: VehicleGeometry,
    start: Pose,
    may_stop: impl Fn(&Convex) -> bool,
    budget: usize,
) -> Option<DeckPath> {
    let mut move_costs = MoveCosts {
        vehicle,
        grid_search: safe_astar.start_search(
            cost_map,
            vehicle.shape.half_lane_width(),
            GridResolution::Coarse,
        ),
    };
    let mut tree = SearchTree::new(&vehicle, TreeDirection::FromStart);
    tree.add_root(start, 0.0, 0.0);
    for _ in 0..budget {
        let (index, node) = tree.pop_best()?;
        if node.leg.is_some() && may_stop(&vehicle.shape.at(node.pose)) {
            return Some(DeckPath::new(start, smooth(&tree.legs(index), &mut move_costs)));
        }
        tree.expand(index, &mut move_costs, |_, _| None);
    }
    None
}

/// The weighted heuristic: Safe A*'s cost from `pose`. When that exceeds `near`, a cost is added for facing the
/// wrong way.
fn estimate<T: CostMap>(
    grid_search: &mut SafeAStarSearch<T>,
    pose: Pose,
    radius: Metres,
    near: Metres,
) -> Option<Metres> {
    let cost = grid_search.cost_from(pose.position)?;
    let probe = radius / 2.0;
    let ahead =
        (cost > near).then(|| grid_search.cost_from(pose.position + pose.heading.unit() * probe)).flatten();
    let misalignment = ahead.map_or(0.0, |ahead| (1.0 + (ahead - cost) / probe).clamp(0.0, 2.0));
    Some(HEURISTIC_WEIGHT * (cost + misalignment * radius))
}

/// One Hybrid A* search to a goal.
struct HybridAStar<'a, T, F> {
    move_costs: MoveCosts<'a, T>,
    goal_tree: GoalTree,
    goal: AgentGoal,
    /// Tests whether the vehicle may stop at a given pose.
    fits: F,
}

impl<T: CostMap, F: Fn(&Pose) -> bool> HybridAStar<'_, T, F> {
    fn run(mut self, start: Pose, budget: usize) -> Option<DeckPath> {
        let vehicle = self.move_costs.vehicle;
        let near = vehicle.shape.length + 5.0 * vehicle.turning_radius;
        let mut tree = SearchTree::new(&vehicle, TreeDirection::FromStart);
        let straight = start.position.distance(self.goal.position);
        let grid_cost = self.move_costs.grid_search.cost_from(start.position).unwrap_or(straight);
        tree.add_root(start, 0.0, HEURISTIC_WEIGHT * grid_cost);
        let mut best = None;
        let mut best_cost = f64::INFINITY;
        let mut expansions_left = IMPROVEMENT_EXPANSIONS;
        let mut entries = 0;
        for expansion in 0..budget {
            let Some((index, node)) = tree.pop_best() else { break };
            if node.cost + node.remaining / HEURISTIC_WEIGHT >= best_cost || expansions_left == 0 {
                break;
            }
            let is_near = node.pose.position.distance(self.goal.position) < near;
            if is_near || expansion % DIRECT_CURVE_INTERVAL == 0 {
                if entries < MAX_GOAL_ENTRIES && self.goal_tree.add_entry(&mut self.move_costs, self.goal) {
                    entries += 1;
                }
                if let Some((tail, cost)) = self.finish(&node, best_cost - node.cost) {
                    best = Some([tree.legs(index), tail].concat());
                    best_cost = node.cost + cost;
                }
            }
            if best.is_some() {
                expansions_left = expansions_left
                    .saturating_sub(if best_cost < GOOD_COST_RATIO * grid_cost { 10 } else { 1 });
            }
            tree.expand(index, &mut self.move_costs, |grid_search, pose| {
                estimate(grid_search, pose, vehicle.turning_radius, near)
            });
        }
        Some(DeckPath::new(start, smooth(&best?, &mut self.move_costs)))
    }

    /// The cheapest legs found from `node` to the goal, directly or through the goal tree, and their cost. It
    /// is `None` unless the cost is below `max_cost`.
    fn finish(&mut self, node: &TreeNode, mut max_cost: Metres) -> Option<(Vec<PathLeg>, Metres)> {
        let mut best = None;
        let AgentGoal { position, heading, .. } = self.goal;
        for gear in [1.0, -1.0] {
            if let Some(legs) =
                PathLeg::curves_to(node.pose, position, heading, gear, self.move_costs.vehicle.turning_radius)
                    .next()
                && (self.fits)(&legs.last().map_or(node.pose, PathLeg::end))
                && let Some(cost) = self.move_costs.cost_of(node.leg, &legs, max_cost)
            {
                best = Some((legs, cost));
                max_cost = cost;
            }
        }
        self.goal_tree.try_connect(node, &mut self.move_costs, max_cost).or(best)
    }
}
