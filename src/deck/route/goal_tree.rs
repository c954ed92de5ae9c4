//! The poses in which an agent can arrive at a goal, and a search tree grown backwards from them.
//!
//! The tree finds the way into a goal that has little room round it or a required heading.

use super::cost_map::CostMap;
use super::move_costs::{MoveCosts, gear_change_cost};
use super::path::PathLeg;
use super::tree::{SearchTree, TreeDirection, TreeNode};
use crate::deck::scenario::{ARRIVAL_DISTANCE, AgentGoal};
use crate::deck::walls::Walls;
use crate::geometry::{Angle, Convex, Metres, Pose, Vector};

/// The number of headings tried at a goal that does not require one.
const HEADINGS: u32 = 36;
/// A wall within this distance of a goal decides the first heading tried.
const WALL_RANGE: Metres = 15.0;
/// The distances from a goal at which an agent may stop, as fractions of [`ARRIVAL_DISTANCE`].
const OFFSETS: [f64; 2] = [0.45, 0.9];
/// The cost of each metre between the goal and where the vehicle stops.
const OFFSET_COST: f64 = 10.0;
/// The cost that is added to an entry each time that it is tried, so that other entries are tried too.
const RETRY_PENALTY: Metres = 1.5;

/// For each heading that a goal allows, the poses that count as arriving, nearest the goal first. If any
/// heading is allowed, the first is parallel to the nearest wall, because no other fits in a narrow place.
pub fn arrival_poses(goal: AgentGoal, walls: &Walls) -> impl Iterator<Item = impl Iterator<Item = Pose>> {
    let first = goal.heading.or_else(|| walls.direction_near(goal.position, WALL_RANGE)).unwrap_or_default();
    let all_round = |count: u32| {
        (0..count).map(move |index| Angle::from_degrees(360.0 * f64::from(index) / f64::from(count)))
    };
    let headings = all_round(if goal.heading.is_some() { 1 } else { HEADINGS });
    headings.map(move |turn| {
        let heading = first + turn;
        let around = OFFSETS.into_iter().flat_map(move |share| {
            all_round(8).map(move |bearing| (heading + bearing).unit() * share * ARRIVAL_DISTANCE)
        });
        let is_on_same_side = move |offset: &Vector| {
            walls.gap(&Convex::segment(goal.position, goal.position + offset), 1.0) > 0.0
        };
        [Vector::ZERO]
            .into_iter()
            .chain(around.filter(is_on_same_side))
            .map(move |offset| Pose { position: goal.position + offset, heading })
    })
}

/// A node of the goal tree: a pose from which the path to the goal is known.
struct GoalEntry {
    index: usize,
    node: TreeNode,
    ahead: Vector,
    retry_penalty: Metres,
}

/// A tree grown backwards from the goal. The search from the start can finish by joining any of its entries.
pub struct GoalTree {
    tree: SearchTree,
    entries: Vec<GoalEntry>,
}

impl GoalTree {
    pub fn new<T: CostMap>(
        move_costs: &MoveCosts<T>,
        goal: AgentGoal,
        ends: impl Iterator<Item = Pose>,
    ) -> Self {
        let mut tree = SearchTree::new(&move_costs.vehicle, TreeDirection::FromGoal);
        for pose in ends {
            tree.add_root(pose, OFFSET_COST * pose.position.distance(goal.position), 0.0);
        }
        Self { tree, entries: Vec::new() }
    }

    /// Adds one entry, preferring poses further from `goal`. Returns false if the tree cannot grow.
    pub fn add_entry<T: CostMap>(&mut self, move_costs: &mut MoveCosts<T>, goal: AgentGoal) -> bool {
        let Some((index, node)) = self.tree.pop_best() else { return false };
        let span = 2.0 * move_costs.vehicle.shape.length;
        self.tree.expand(index, move_costs, |_, pose| {
            Some(1.5 * (span - pose.position.distance(goal.position)).max(0.0))
        });
        self.entries.push(GoalEntry { index, node, ahead: node.pose.heading.unit(), retry_penalty: 0.0 });
        true
    }

    /// Tries a curve from the node `from` to the most promising entry. Returns the legs to the goal and their
    /// cost, if that is below `max_cost`.
    pub fn try_connect<T: CostMap>(
        &mut self,
        from: &TreeNode,
        move_costs: &mut MoveCosts<T>,
        max_cost: Metres,
    ) -> Option<(Vec<PathLeg>, Metres)> {
        let ahead = from.pose.heading.unit();
        let radius = move_costs.vehicle.turning_radius;
        let cost_and_gear = |entry: &GoalEntry| {
            let offset = entry.node.pose.position - from.pose.position;
            let distance = offset.length().max(1e-6);
            let alignment = (ahead + entry.ahead).dot(offset) / distance;
            // A curve must turn onto the line between the poses and off it again, which is harder when they are
            // close.
            let turning = radius * (2.0 - alignment.abs()).max(0.0).sqrt() * (2.0 + 6.0 * radius / distance);
            let driving = distance * if alignment < 0.0 { 2.0 } else { 1.0 };
            (entry.node.cost + entry.retry_penalty + driving + turning, alignment.signum())
        };
        let ranked = self.entries.iter_mut().map(|entry| (cost_and_gear(entry), entry));
        let ((_, gear), entry) = ranked.min_by(|(a, _), (b, _)| a.0.total_cmp(&b.0))?;
        entry.retry_penalty += RETRY_PENALTY;
        let Pose { position, heading } = entry.node.pose;
        let mut legs = PathLeg::curves_to(from.pose, position, Some(heading), gear, radius).next()?;
        let rest = entry.node.cost + gear_change_cost(legs.last().copied(), entry.node.leg);
        let cost = move_costs.cost_of(from.leg, &legs, max_cost - rest)? + rest;
        legs.extend(self.tree.legs(entry.index));
        Some((legs, cost))
    }
}
