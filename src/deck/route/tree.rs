//! The tree of short moves that Hybrid A* grows, and what moves cost.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::Terrain;
use super::path::{LOOK_AHEAD, Leg, least_gap};
use super::safe::Survey;
use crate::geometry::{Angle, Convex, Metres, Pose};
use crate::vessel::flight_deck::Footprint;

/// A vehicle's route keeps at least this from everything, and pays for having less than `ELBOW_ROOM`.
pub const CLEARANCE: Metres = 0.2;
const ELBOW_ROOM: Metres = 1.2;
/// Costs of a metre beyond its length: with no room at all, in reverse, and at full lock.
const SQUEEZE_COST: f64 = 1.0;
const REVERSE_COST: f64 = 1.0;
const TURN_COST: f64 = 0.15;
/// The distance that could be driven while stopping and changing gear.
const GEAR_CHANGE_COST: Metres = 6.0;
/// A move at full lock turns this far, if there is room.
const STEP_TURN: Angle = Angle::from_degrees(24.0);
/// Tolls are looked up this often along a leg.
const TOLL_SPACING: Metres = 3.0;
/// An expansion takes about as long as this many of a grid's.
const EXPANSION_WORK: usize = 12;

#[derive(Debug, Clone, Copy)]
pub struct Vehicle {
    pub shape: Footprint,
    /// The radius on which routes turn.
    pub radius: Metres,
}

impl Vehicle {
    fn step(&self) -> Metres {
        self.radius * STEP_TURN.radians()
    }

    /// The least `gap` along `leg`, up to the elbow room, if it can be driven.
    fn room(&self, leg: &Leg, gap: impl Fn(&Convex, Metres) -> Metres) -> Option<Metres> {
        least_gap(leg, &self.shape, (CLEARANCE, ELBOW_ROOM), gap)
    }
}

/// Prices a vehicle's moves over surveyed ground.
pub struct Pricing<'a, T> {
    pub vehicle: Vehicle,
    pub survey: Survey<'a, T>,
}

impl<T: Terrain> Pricing<'_, T> {
    /// The cost of `legs` after the leg `before`, if they can be driven for less than `ceiling`.
    pub fn price(&mut self, before: Option<Leg>, legs: &[Leg], ceiling: Metres) -> Option<Metres> {
        let (mut cost, mut last) = (0.0, before);
        for leg in legs {
            cost += self.effort(leg) + gear_change(last, Some(*leg));
            last = Some(*leg);
        }
        let terrain = self.survey.terrain();
        for leg in legs {
            if cost >= ceiling {
                return None;
            }
            cost += squeeze(leg, self.vehicle.room(leg, |shape, limit| terrain.gap(shape, limit))?)
                + self.tolls(leg);
        }
        (cost < ceiling).then_some(cost)
    }

    fn effort(&self, leg: &Leg) -> Metres {
        let reverse = if leg.distance < 0.0 { REVERSE_COST } else { 0.0 };
        leg.length() * (1.0 + reverse + TURN_COST * leg.curvature.abs() * self.vehicle.radius)
    }

    fn tolls(&mut self, leg: &Leg) -> Metres {
        let count = (leg.length() / TOLL_SPACING).ceil();
        let costs = (0..count as u32).map(|index| {
            let pose = leg.pose_at(leg.length() * (f64::from(index) + 0.5) / count);
            self.survey.cost_at(pose.position, pose.heading.unit() * leg.gear(), leg.length() / count)
        });
        costs.sum::<Metres>() - leg.length()
    }

    /// The turn that would lay the vehicle along the nearest wall. No fixed move lines up with a narrow lane.
    fn turn_to_wall(&self, pose: Pose) -> Option<Angle> {
        let side = self
            .survey
            .terrain()
            .walls()
            .direction_near(pose.position, 2.0 * self.vehicle.shape.outer_radius())?;
        // Modulo a right angle, since the walls round a lane's mouth lie across it.
        let turn = ((side - pose.heading) * 4.0).wrapped() * 0.25;
        (turn.abs() < STEP_TURN && turn.abs().radians() > 1e-6).then_some(turn)
    }
}

pub fn gear_change(before: Option<Leg>, after: Option<Leg>) -> Metres {
    if before.zip(after).is_some_and(|(a, b)| a.gear() != b.gear()) { GEAR_CHANGE_COST } else { 0.0 }
}

fn squeeze(leg: &Leg, room: Metres) -> Metres {
    leg.length() * SQUEEZE_COST * (1.0 - room / ELBOW_ROOM)
}

#[derive(Debug, Clone, Copy)]
pub struct Node {
    pub pose: Pose,
    pub cost: Metres,
    /// The estimate of what is left.
    pub remaining: Metres,
    /// The leg between this node and its parent, as the vehicle would drive it.
    pub leg: Option<Leg>,
    parent: usize,
    space: Space,
}

/// How much room a node has. The less there is, the smaller the moves and differences that matter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Space {
    Open,
    Cramped,
    /// No whole move straight on or back has been possible since the root, so the vehicle may have to shuffle.
    Wedged,
}

/// Whether the vehicle drives away from a tree's roots or towards them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    FromStart,
    FromGoal,
}

pub struct Tree {
    nodes: Vec<Node>,
    open: BinaryHeap<Reverse<(u64, usize)>>,
    closed: HashSet<[i32; 4]>,
    growth: Growth,
    step: Metres,
}

impl Tree {
    pub fn new(vehicle: &Vehicle, growth: Growth) -> Self {
        Self {
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            closed: HashSet::new(),
            growth,
            step: vehicle.step(),
        }
    }

    pub fn plant(&mut self, pose: Pose, cost: Metres, remaining: Metres) {
        self.add(Node { pose, cost, remaining, leg: None, parent: self.nodes.len(), space: Space::Wedged });
    }

    /// The most promising node that is unlike any taken before, and its number.
    pub fn take(&mut self) -> Option<(usize, Node)> {
        loop {
            let Reverse((_, index)) = self.open.pop()?;
            if self.closed.insert(self.key(&self.nodes[index])) {
                return Some((index, self.nodes[index]));
            }
        }
    }

    /// Adds the moves from a node. `estimate` gives what remains from a pose, if it can tell.
    pub fn grow<T: Terrain>(
        &mut self,
        parent: usize,
        pricing: &mut Pricing<T>,
        mut estimate: impl FnMut(&mut Survey<T>, Pose) -> Option<Metres>,
    ) {
        pricing.survey.charge(EXPANSION_WORK);
        let from = self.nodes[parent];
        let lock = 1.0 / pricing.vehicle.radius;
        let alignment = pricing.turn_to_wall(from.pose);
        // Every curve begins with a look from the same place.
        let (vehicle, terrain) = (pricing.vehicle, pricing.survey.terrain());
        let here = vehicle.shape.at(from.pose);
        let gap_here = terrain.gap(&here, ELBOW_ROOM + LOOK_AHEAD);
        let gap = |shape: &Convex, limit| {
            if *shape == here { gap_here.min(limit) } else { terrain.gap(shape, limit) }
        };
        let is_blocked =
            |distance| vehicle.room(&Leg { start: from.pose, distance, curvature: 0.0 }, gap).is_none();
        let is_wedged = from.space == Space::Wedged && is_blocked(self.step) && is_blocked(-self.step);
        for gear in [1.0, -1.0] {
            let aligning = alignment.map(|turn| turn.radians() / (self.step * gear));
            for curvature in [0.0, lock, -lock].into_iter().chain(aligning) {
                let legs = [1.0, 1.0 / 3.0, 1.0 / 10.0].map(|share| Leg {
                    start: from.pose,
                    distance: self.step * share * gear,
                    curvature,
                });
                let tried = if is_wedged { &legs[..] } else { &legs[..2] };
                let Some((leg, room)) = tried.iter().find_map(|leg| Some((*leg, vehicle.room(leg, gap)?)))
                else {
                    continue;
                };
                let driven = if self.growth == Growth::FromStart { leg } else { leg.retraced() };
                let cost = pricing.effort(&driven) + pricing.tolls(&driven) + squeeze(&leg, room);
                let mut node = Node {
                    pose: leg.end(),
                    cost: from.cost + cost + gear_change(from.leg, Some(driven)),
                    remaining: from.remaining,
                    leg: Some(driven),
                    parent,
                    space: if is_wedged {
                        Space::Wedged
                    } else if leg != legs[0] || room < ELBOW_ROOM / 2.0 {
                        Space::Cramped
                    } else {
                        Space::Open
                    },
                };
                if !self.closed.contains(&self.key(&node)) {
                    node.remaining = estimate(&mut pricing.survey, node.pose).unwrap_or(from.remaining);
                    self.add(node);
                }
            }
        }
    }

    /// The legs between a node and its root, in the order in which they are driven.
    pub fn legs(&self, index: usize) -> Vec<Leg> {
        let lineage = std::iter::successors(Some(&self.nodes[index]), |node| Some(&self.nodes[node.parent]));
        let mut legs: Vec<Leg> = lineage.map_while(|node| node.leg).collect();
        if self.growth == Growth::FromStart {
            legs.reverse();
        }
        legs
    }

    fn add(&mut self, node: Node) {
        self.open.push(Reverse((((node.cost + node.remaining) * 1000.0) as u64, self.nodes.len())));
        self.nodes.push(node);
    }

    /// Nodes with one key count as alike.
    fn key(&self, node: &Node) -> [i32; 4] {
        let share = match node.space {
            Space::Open => 0.68,
            Space::Cramped => 0.25,
            Space::Wedged => 0.07,
        };
        let place = (node.pose.position / (self.step * share)).floor();
        let heading = node.pose.heading.positive().radians() / (STEP_TURN.radians() * share);
        [place.x as i32, place.y as i32, heading as i32, node.space as i32]
    }
}
