//! The ways into a goal that has little room round it, or a heading to take.

use super::Terrain;
use super::path::Leg;
use super::tree::{Growth, Node, Pricing, Tree, gear_change};
use crate::deck::scenario::{ARRIVAL_DISTANCE, Goal};
use crate::deck::walls::Walls;
use crate::geometry::{Angle, Convex, Metres, Pose, Vector};

const HEADINGS: u32 = 36;
const WALL_RANGE: Metres = 15.0;
/// How far off a goal an agent may stop, in shares of the distance that counts as arriving.
const OFFSETS: [f64; 2] = [0.45, 0.9];
/// The cost of each metre off the goal.
const OFFSET_COST: f64 = 10.0;
/// A gate that could not be reached looks this much dearer next time, so that others get their turn.
const DISCOURAGEMENT: Metres = 1.5;

/// For each heading that a goal allows, the poses that count as arriving, from the goal itself outwards.
/// The first heading is along the nearest wall, since in a narrow place no other will fit.
pub fn resting_poses(goal: Goal, walls: &Walls) -> impl Iterator<Item = impl Iterator<Item = Pose>> {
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

/// A pose from which the way in is known.
struct Gate {
    index: usize,
    node: Node,
    ahead: Vector,
    discouragement: Metres,
}

/// A tree grown outwards from the goal, whose nodes a search from the start can aim for.
pub struct Approach {
    tree: Tree,
    gates: Vec<Gate>,
}

impl Approach {
    pub fn new<T: Terrain>(pricing: &Pricing<T>, goal: Goal, ends: impl Iterator<Item = Pose>) -> Self {
        let mut tree = Tree::new(&pricing.vehicle, Growth::FromGoal);
        ends.for_each(|pose| tree.plant(pose, OFFSET_COST * pose.position.distance(goal.position), 0.0));
        Self { tree, gates: Vec::new() }
    }

    /// Adds a gate, favouring those that lead away from `goal`. False if there are no more to be found.
    pub fn widen<T: Terrain>(&mut self, pricing: &mut Pricing<T>, goal: Goal) -> bool {
        let Some((index, node)) = self.tree.take() else { return false };
        let span = 2.0 * pricing.vehicle.shape.length;
        self.tree.grow(index, pricing, |_, pose| {
            Some(1.5 * (span - pose.position.distance(goal.position)).max(0.0))
        });
        self.gates.push(Gate { index, node, ahead: node.pose.heading.unit(), discouragement: 0.0 });
        true
    }

    /// Tries a curve from a node to the gate that suits it best. Gives the legs to the goal, and their cost.
    pub fn enter<T: Terrain>(
        &mut self,
        from: &Node,
        pricing: &mut Pricing<T>,
        ceiling: Metres,
    ) -> Option<(Vec<Leg>, Metres)> {
        let (ahead, radius) = (from.pose.heading.unit(), pricing.vehicle.radius);
        let outlook = |gate: &Gate| {
            let offset = gate.node.pose.position - from.pose.position;
            let distance = offset.length().max(1e-6);
            let alignment = (ahead + gate.ahead).dot(offset) / distance;
            // A curve must turn to the line between the poses and off it again, which needs distance.
            let turning = radius * (2.0 - alignment.abs()).max(0.0).sqrt() * (2.0 + 6.0 * radius / distance);
            let driving = distance * if alignment < 0.0 { 2.0 } else { 1.0 };
            (gate.node.cost + gate.discouragement + driving + turning, alignment.signum())
        };
        let ranked = self.gates.iter_mut().map(|gate| (outlook(gate), gate));
        let ((_, gear), gate) = ranked.min_by(|(a, _), (b, _)| a.0.total_cmp(&b.0))?;
        gate.discouragement += DISCOURAGEMENT;
        let Pose { position, heading } = gate.node.pose;
        let mut legs = Leg::joining(from.pose, (position, Some(heading)), gear, radius).next()?;
        let rest = gate.node.cost + gear_change(legs.last().copied(), gate.node.leg);
        let cost = pricing.price(from.leg, &legs, ceiling - rest)? + rest;
        legs.extend(self.tree.legs(gate.index));
        Some((legs, cost))
    }
}
