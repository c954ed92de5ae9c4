//! The tree of short moves that Hybrid A* grows.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::cost_map::CostMap;
use super::move_costs::{
    MoveCosts, PREFERRED_CLEARANCE, STEP_TURN, VehicleGeometry, gear_change_cost, low_clearance_cost,
};
use super::path::{CURVE_TEST_RANGE, PathLeg};
use super::safe_astar::SafeAStarSearch;
use crate::geometry::{Convex, Metres, Pose};

/// One expansion of the tree takes about as long as this many cell expansions of Safe A*.
const EXPANSION_WORK: usize = 12;

/// A pose that the search has reached.
#[derive(Debug, Clone, Copy)]
pub struct TreeNode {
    pub pose: Pose,
    /// The cost from the root.
    pub cost: Metres,
    /// The heuristic estimate of the remaining cost.
    pub remaining: Metres,
    /// The leg between this node and its parent, as the vehicle would drive it.
    pub leg: Option<PathLeg>,
    parent: usize,
    confinement: Confinement,
}

/// How confined the vehicle is at a node. The search uses smaller cells for a more confined vehicle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Confinement {
    Open,
    Cramped,
    /// No full move straight forwards or back has been possible since the root, so the shortest moves are tried
    /// too.
    Wedged,
}

/// A cell in position and heading. The size of the cell depends on `confinement`.
#[derive(PartialEq, Eq, Hash)]
struct NodeKey {
    x: i32,
    y: i32,
    heading: i32,
    confinement: Confinement,
}

/// Whether the vehicle drives away from a tree's roots or towards them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TreeDirection {
    FromStart,
    FromGoal,
}

/// The nodes of a Hybrid A* search, with its open and closed sets.
pub struct SearchTree {
    nodes: Vec<TreeNode>,
    /// The estimated total cost of each open node in millimetres, and the node's index.
    open: BinaryHeap<Reverse<(u64, usize)>>,
    closed: HashSet<NodeKey>,
    direction: TreeDirection,
    step: Metres,
}

impl SearchTree {
    pub fn new(vehicle: &VehicleGeometry, direction: TreeDirection) -> Self {
        Self {
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            closed: HashSet::new(),
            direction,
            step: vehicle.step(),
        }
    }

    pub fn add_root(&mut self, pose: Pose, cost: Metres, remaining: Metres) {
        self.add(TreeNode {
            pose,
            cost,
            remaining,
            leg: None,
            parent: self.nodes.len(),
            confinement: Confinement::Wedged,
        });
    }

    /// Closes and returns the cheapest open node whose key is not closed yet, with its index.
    pub fn pop_best(&mut self) -> Option<(usize, TreeNode)> {
        loop {
            let Reverse((_, index)) = self.open.pop()?;
            if self.closed.insert(self.key(&self.nodes[index])) {
                return Some((index, self.nodes[index]));
            }
        }
    }

    /// Adds a child for each move from the node `parent`. If `estimate` gives no remaining cost for a child,
    /// the parent's is used.
    pub fn expand<T: CostMap>(
        &mut self,
        parent: usize,
        move_costs: &mut MoveCosts<T>,
        mut estimate: impl FnMut(&mut SafeAStarSearch<T>, Pose) -> Option<Metres>,
    ) {
        move_costs.grid_search.count_work(EXPANSION_WORK);
        let from = self.nodes[parent];
        let full_lock = 1.0 / move_costs.vehicle.turning_radius;
        let alignment = move_costs.turn_to_wall(from.pose);
        // The test of every curve starts at the same pose, so the clearance there is measured once.
        let vehicle = move_costs.vehicle;
        let cost_map = move_costs.grid_search.cost_map();
        let here = vehicle.shape.at(from.pose);
        let gap_here = cost_map.gap(&here, PREFERRED_CLEARANCE + CURVE_TEST_RANGE);
        let gap = |shape: &Convex, limit| {
            if *shape == here { gap_here.min(limit) } else { cost_map.gap(shape, limit) }
        };
        let is_blocked = |distance| {
            vehicle.clearance(&PathLeg { start: from.pose, distance, curvature: 0.0 }, gap).is_none()
        };
        let is_wedged =
            from.confinement == Confinement::Wedged && is_blocked(self.step) && is_blocked(-self.step);
        for gear in [1.0, -1.0] {
            let aligning = alignment.map(|turn| turn.radians() / (self.step * gear));
            for curvature in [0.0, full_lock, -full_lock].into_iter().chain(aligning) {
                let legs = [1.0, 1.0 / 3.0, 1.0 / 10.0].map(|share| PathLeg {
                    start: from.pose,
                    distance: self.step * share * gear,
                    curvature,
                });
                let tried = if is_wedged { &legs[..] } else { &legs[..2] };
                let Some((leg, clearance)) =
                    tried.iter().find_map(|leg| Some((*leg, vehicle.clearance(leg, gap)?)))
                else {
                    continue;
                };
                let driven = if self.direction == TreeDirection::FromStart { leg } else { leg.reversed() };
                let cost = move_costs.driving_cost(&driven)
                    + move_costs.map_cost(&driven)
                    + low_clearance_cost(&leg, clearance);
                let mut node = TreeNode {
                    pose: leg.end(),
                    cost: from.cost + cost + gear_change_cost(from.leg, Some(driven)),
                    remaining: from.remaining,
                    leg: Some(driven),
                    parent,
                    confinement: if is_wedged {
                        Confinement::Wedged
                    } else if leg != legs[0] || clearance < PREFERRED_CLEARANCE / 2.0 {
                        Confinement::Cramped
                    } else {
                        Confinement::Open
                    },
                };
                if !self.closed.contains(&self.key(&node)) {
                    node.remaining =
                        estimate(&mut move_costs.grid_search, node.pose).unwrap_or(from.remaining);
                    self.add(node);
                }
            }
        }
    }

    /// The legs between a node and its root, in the order in which they are driven.
    pub fn legs(&self, index: usize) -> Vec<PathLeg> {
        let ancestors =
            std::iter::successors(Some(&self.nodes[index]), |node| Some(&self.nodes[node.parent]));
        let mut legs: Vec<PathLeg> = ancestors.map_while(|node| node.leg).collect();
        if self.direction == TreeDirection::FromStart {
            legs.reverse();
        }
        legs
    }

    fn add(&mut self, node: TreeNode) {
        self.open.push(Reverse((((node.cost + node.remaining) * 1000.0) as u64, self.nodes.len())));
        self.nodes.push(node);
    }

    /// The node's cell in position and heading. Only one node with each key is expanded.
    fn key(&self, node: &TreeNode) -> NodeKey {
        let share = match node.confinement {
            Confinement::Open => 0.68,
            Confinement::Cramped => 0.25,
            Confinement::Wedged => 0.07,
        };
        let place = (node.pose.position / (self.step * share)).floor();
        let heading = node.pose.heading.positive().radians() / (STEP_TURN.radians() * share);
        NodeKey {
            x: place.x as i32,
            y: place.y as i32,
            heading: heading as i32,
            confinement: node.confinement,
        }
    }
}
