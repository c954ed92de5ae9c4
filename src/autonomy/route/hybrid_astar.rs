//! Hybrid A*: a search over rudder angles that runs the manoeuvring model.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::analytic_expansion::AnalyticExpansion;
use super::heuristic::{CostToGo, Heuristic};
use super::interception::turn_loss;
use super::rollout::{MAX_RUDDER_SHARE, PathGoal, PathRollout, SLOW_SPEED_SHARE};
use crate::autonomy::station::StationApproach;
use crate::chart::LegChecker;
use crate::geometry::{Angle, Metres, Seconds};
use crate::vessel::{Demand, Orders, ROUND_TURN, ROUND_TURN_TIME, TimedState};

/// The length of one motion primitive, in turning radii. It is about 20° of a hard turn.
const STEP_TURN_RADII: f64 = 0.35;
/// The paper's kr: the cost of full rudder, as a share of the step's length.
const RUDDER_COST: f64 = 0.05;
/// The paper's kcr: the cost of moving the rudder from amidships to full, as a share of the step's length.
const RUDDER_CHANGE_COST: f64 = 0.05;
/// The weight of the heuristic, as in weighted A*. It lengthens a window's path by a few percent, and saves most of
/// the expansions.
const HEURISTIC_WEIGHT: f64 = 1.1;
/// After the first solution, the search looks for a better one for this many more expansions.
const IMPROVEMENT_EXPANSIONS: usize = 800;
/// A solution is nearly optimal if it is within this many turning radii of the cost with no obstacles. The search
/// then uses up [`IMPROVEMENT_EXPANSIONS`] ten times as fast.
const NEAR_OPTIMAL_TURN_RADII: f64 = 1.5;
/// The times for which an analytic expansion may go slowly to let the target pass. The unit is the time needed to
/// run one turning radius.
const WAITS: [f64; 3] = [0.0, 3.0, 7.0];
/// On the way to a station, each radian of turning costs this many turning radii of distance. Otherwise a boat that
/// gains a little speed by skidding would weave.
const TURN_COST_RADII: f64 = 0.08;
/// The cost is higher for a close or stopped station, where a smooth path matters more than a few seconds.
const CLOSE_TURN_COST_RADII: f64 = 0.4;
/// A round turn on the way to any station costs this much delay, so that own ship slows or turns the other way if
/// that takes only a little longer.
const ROUND_TURN_DELAY: Seconds = 25.0;
/// For the budget, this many model steps of an analytic expansion count as one expansion.
const STEPS_PER_EXPANSION: usize = 100;

/// A motion primitive.
#[derive(Debug, Clone, Copy)]
enum Action {
    /// Holds a share of full rudder, at a share of cruising speed.
    FixedRudder { rudder: f64, speed: f64 },
    /// Lets the autopilot steer for the heuristic's aim point. This gives straight legs, which a fixed rudder angle
    /// would not.
    SteerForAim,
}

const ACTIONS: [Action; 8] = [
    Action::SteerForAim,
    Action::FixedRudder { rudder: 0.0, speed: 1.0 },
    Action::FixedRudder { rudder: 0.4, speed: 1.0 },
    Action::FixedRudder { rudder: -0.4, speed: 1.0 },
    Action::FixedRudder { rudder: 1.0, speed: 1.0 },
    Action::FixedRudder { rudder: -1.0, speed: 1.0 },
    Action::FixedRudder { rudder: 1.0, speed: SLOW_SPEED_SHARE },
    Action::FixedRudder { rudder: -1.0, speed: SLOW_SPEED_SHARE },
];

#[derive(Debug, Clone, Copy)]
struct Node {
    sample: TimedState,
    cost: Metres,
    cost_to_go: CostToGo,
    /// The index of the parent node, and the action that led from it to this one.
    origin: Option<(usize, Action)>,
}

/// A path to the goal: through the search tree to `node`, and then along `tail`, its analytic expansion.
struct Solution {
    node: usize,
    cost: Metres,
    tail: Vec<TimedState>,
}

/// A cell of the discretised state space.
#[derive(PartialEq, Eq, Hash)]
struct StateKey {
    east: i32,
    north: i32,
    heading: i32,
    turn_rate: i32,
    speed: i32,
}

/// When the search ends, once it has found a path to the goal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StopRule {
    FirstPath,
    /// The search looks for a quicker path, for a bounded number of expansions.
    SeekQuicker,
}

/// One Hybrid A* search, over one window of the route.
pub struct HybridSearch<'a> {
    pub rollout: &'a PathRollout<'a>,
    pub goal: PathGoal<'a>,
    pub heuristic: Heuristic<'a>,
    pub leg_checker: LegChecker<'a>,
    pub stop: StopRule,
    /// The path up to the start, which may hold the first part of a round turn. It is `None` if turning costs only
    /// its time.
    pub path_so_far: Option<&'a [TimedState]>,
}

impl HybridSearch<'_> {
    /// Returns the states after `start` that lead to the goal. Each expansion, and the equivalent work of analytic
    /// expansions, is subtracted from `budget`.
    pub fn run(mut self, start: TimedState, budget: &mut usize) -> Option<Vec<TimedState>> {
        let mut nodes =
            vec![Node { sample: start, cost: 0.0, cost_to_go: self.cost_to_go(&start, 0)?, origin: None }];
        let mut open = BinaryHeap::from([Reverse((0, 0))]);
        let mut closed = HashSet::new();
        let mut best: Option<Solution> = None;
        let mut improvement_budget = IMPROVEMENT_EXPANSIONS;
        let mut lower_bound = f64::INFINITY;
        while let Some(Reverse((priority, index))) =
            open.pop().filter(|_| *budget > 0 && improvement_budget > 0)
        {
            let node = nodes[index];
            if best.as_ref().is_some_and(|solution| centimetres(solution.cost) <= priority) {
                break;
            }
            if !closed.insert(self.state_key(&node.sample)) {
                continue;
            }
            *budget -= 1;

            let best_cost = best.as_ref().map_or(f64::INFINITY, |solution| solution.cost);
            best = self.expand_analytically(index, &node, best_cost, &mut lower_bound, budget).or(best);
            if let Some(solution) = &best {
                if self.stop == StopRule::FirstPath {
                    break;
                }
                let is_near_optimal =
                    solution.cost < lower_bound + NEAR_OPTIMAL_TURN_RADII * self.rollout.vessel.turn_radius;
                improvement_budget = improvement_budget.saturating_sub(if is_near_optimal { 10 } else { 1 });
            }
            for action in ACTIONS {
                if let Some(child) = self
                    .child(index, &node, action)
                    .filter(|child| !closed.contains(&self.state_key(&child.sample)))
                {
                    open.push(Reverse((
                        centimetres(child.cost + HEURISTIC_WEIGHT * self.estimated_cost(&child)),
                        nodes.len(),
                    )));
                    nodes.push(child);
                }
            }
        }
        let solution = best?;
        let mut steps: Vec<_> =
            std::iter::successors(nodes[solution.node].origin, |&(parent, _)| nodes[parent].origin).collect();
        let mut path = Vec::new();
        while let Some((parent, action)) = steps.pop() {
            self.apply(&nodes[parent], action, |sample| path.push(sample))?;
        }
        path.extend(solution.tail);
        Some(path)
    }

    /// Tries to reach the goal from `node` along one curve, for less than `best_cost`. It also reduces `lower_bound`
    /// to the cost of the cheapest curve, whether or not that curve is clear.
    fn expand_analytically(
        &self,
        index: usize,
        node: &Node,
        best_cost: Metres,
        lower_bound: &mut Metres,
        budget: &mut usize,
    ) -> Option<Solution> {
        let vessel = self.rollout.vessel;
        // No single curve will reach the goal while this much of the route lies beyond the next bend.
        if node.cost_to_go.remaining > 12.0 * vessel.turn_radius {
            return None;
        }
        let cost_at = |arrival| node.cost + (arrival - node.sample.time) * vessel.cruise_speed;
        let deadline = node.sample.time + (best_cost - node.cost) / vessel.cruise_speed;
        let waits = if matches!(self.goal, PathGoal::Station(track) if track.motion.speed > 0.0) {
            &WAITS[..]
        } else {
            &WAITS[..1]
        };
        let clear_candidates = waits.iter().map(|wait| {
            let mut candidates = self.rollout.analytic_expansions(
                &node.sample,
                self.goal,
                wait * vessel.turn_radius / vessel.cruise_speed,
                deadline,
            );
            let total_cost = |candidate: &AnalyticExpansion| {
                let turns = candidate
                    .curve
                    .pieces()
                    .map(|(length, curvature)| Angle::from_radians(length * curvature));
                cost_at(candidate.arrival) + self.final_turns_cost(node, candidate.arrival, turns.into_iter())
            };
            *lower_bound = candidates.iter().map(total_cost).fold(*lower_bound, f64::min);
            candidates
                .retain(|candidate| total_cost(candidate) < best_cost && self.rollout.looks_clear(candidate));
            candidates.sort_by(|a, b| total_cost(a).total_cmp(&total_cost(b)));
            candidates
        });
        // A longer wait is tried only if a curve with a shorter one looked clear of land and still failed.
        let mut candidates = clear_candidates
            .take_while(|candidates| !candidates.is_empty())
            .flat_map(|candidates| candidates.into_iter().take(3));
        let tail = candidates.find_map(|candidate| {
            let mut tail = Vec::new();
            let arrived = self.rollout.follow_curve(
                node.sample,
                &candidate.curve,
                candidate.wait,
                self.goal,
                &mut tail,
            );
            *budget = budget.saturating_sub(tail.len() / STEPS_PER_EXPANSION);
            arrived.map(|()| tail)
        })?;
        let turns = tail.windows(2).map(|pair| pair[1].state.heading - pair[0].state.heading);
        let arrival = tail.last().unwrap_or(&node.sample).time;
        let cost = cost_at(arrival) + self.final_turns_cost(node, arrival, turns);
        (cost < best_cost).then_some(Solution { node: index, cost, tail })
    }

    /// The extra cost of the `turns` that lead from `node` to the goal, at the mission time `arrival`.
    fn final_turns_cost(&self, node: &Node, arrival: Seconds, turns: impl Iterator<Item = Angle>) -> Metres {
        let Some(path) = self.path_so_far else { return 0.0 };
        let recent = path.get(path.partition_point(|sample| sample.time < arrival - ROUND_TURN_TIME));
        // A state's heading is not wrapped, so it counts whole circles.
        let mut swing = node.sample.state.heading - recent.unwrap_or(&node.sample).state.heading;
        let mut cost = 0.0;
        for turn in turns {
            swing += turn;
            cost += self.turn_cost(turn);
        }
        cost + f64::from(swing.abs() > ROUND_TURN) * ROUND_TURN_DELAY * self.rollout.vessel.cruise_speed
    }

    fn turn_cost(&self, turn: Angle) -> Metres {
        let radii = match self.goal {
            _ if self.path_so_far.is_none() => 0.0,
            PathGoal::Station(track) if track.is_close() || track.motion.speed == 0.0 => {
                CLOSE_TURN_COST_RADII
            }
            _ => TURN_COST_RADII,
        };
        radii * self.rollout.vessel.turn_radius * turn.radians().abs()
    }

    fn child(&mut self, index: usize, parent: &Node, action: Action) -> Option<Node> {
        let vessel = self.rollout.vessel;
        let sample = self.apply(parent, action, |_| ())?;
        let rudder_share =
            |at: TimedState| at.state.rudder.radians() / vessel.characteristics.max_rudder.radians();
        let before = rudder_share(parent.sample);
        let after = rudder_share(sample);
        // Length is time multiplied by cruising speed, so that speed lost in a turn or by going slowly adds to the
        // cost.
        let length = (sample.time - parent.sample.time) * vessel.cruise_speed;
        let cost = parent.cost
            + length * (1.0 + RUDDER_COST * after.abs() + RUDDER_CHANGE_COST * (after - before).abs())
            + self.turn_cost(sample.state.heading - parent.sample.state.heading);
        Some(Node {
            sample,
            cost,
            cost_to_go: self.cost_to_go(&sample, parent.cost_to_go.route_index)?,
            origin: Some((index, action)),
        })
    }

    /// Simulates one action, and passes each state to `record`. Returns `None` if own ship comes too near land or
    /// the target, or the action takes an hour.
    fn apply(&self, from: &Node, action: Action, mut record: impl FnMut(TimedState)) -> Option<TimedState> {
        let vessel = self.rollout.vessel;
        let mut now = from.sample;
        let bearing = LazyCell::new(|| Angle::of(from.cost_to_go.aim - from.sample.state.position));
        while now.state.position.distance(from.sample.state.position) < STEP_TURN_RADII * vessel.turn_radius {
            let state = &now.state;
            let orders = match action {
                Action::SteerForAim => vessel.orders(
                    state,
                    Demand::new(vessel.yaw_rate_towards(state, *bearing), vessel.cruise_speed),
                ),
                Action::FixedRudder { rudder, speed } => {
                    // The autopilot's maximum rate of turn also applies, because a small boat with full rudder would
                    // spin on the spot.
                    let yaw_rate = rudder * MAX_RUDDER_SHARE * vessel.characteristics.max_yaw_rate;
                    let ordered = vessel.orders(state, Demand::new(yaw_rate, speed * vessel.cruise_speed));
                    let rudder_limit =
                        vessel.characteristics.max_rudder * if rudder == 0.0 { 1.0 } else { rudder.abs() };
                    Orders { rudder: ordered.rudder.clamped(rudder_limit), ..ordered }
                }
            };
            now = self.rollout.step(&now, orders).filter(|next| next.time - from.sample.time < 3600.0)?;
            record(now);
        }
        Some(now)
    }

    fn cost_to_go(&mut self, at: &TimedState, previous_index: usize) -> Option<CostToGo> {
        let position = at.state.position;
        let cost_to_go = self.heuristic.cost_to_go(
            &mut self.leg_checker,
            position,
            self.rollout.margin_at(position),
            previous_index,
        )?;
        let PathGoal::Station(track) = self.goal else { return Some(cost_to_go) };
        // The route ends at the estimated meeting point. Once that is visible, the moving station gives a better
        // estimate.
        let approach = (cost_to_go.remaining == 0.0)
            .then(|| track.approach(position, at.time, self.rollout.vessel.cruise_speed))
            .flatten();
        Some(approach.map_or(cost_to_go, |StationApproach { aim, remaining }| CostToGo {
            aim,
            remaining,
            ..cost_to_go
        }))
    }

    /// The heuristic cost from `node` to the goal, including the turn towards its aim point.
    fn estimated_cost(&self, node: &Node) -> Metres {
        let vessel = self.rollout.vessel;
        let state = &node.sample.state;
        let to_aim = node.cost_to_go.aim - state.position;
        // A turn that has begun continues for about one response time, whatever the rudder does.
        let heading = state.heading
            + Angle::from_radians(state.body_velocity.yaw_rate * vessel.characteristics.response_time);
        let turn = heading.abs_diff(Angle::of(to_aim));
        to_aim.length()
            + node.cost_to_go.remaining
            + turn_loss(turn) * vessel.turn_radius
            + self.turn_cost(turn)
    }

    /// Discretises a state. Of the states that share a key, only the cheapest is expanded.
    fn state_key(&self, TimedState { state, .. }: &TimedState) -> StateKey {
        let vessel = self.rollout.vessel;
        let place = state.position / (0.6 * STEP_TURN_RADII * vessel.turn_radius);
        let turn_rate = state.body_velocity.yaw_rate * vessel.turn_radius / vessel.cruise_speed;
        let bin = |value: f64| value.round() as i32;
        StateKey {
            east: bin(place.x),
            north: bin(place.y),
            heading: bin(state.heading.positive().degrees() / 7.5),
            turn_rate: bin(turn_rate),
            speed: bin(1.5 * state.speed() / vessel.cruise_speed),
        }
    }
}

fn centimetres(length: Metres) -> u64 {
    (length * 100.0) as u64
}
