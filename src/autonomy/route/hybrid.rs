//! Hybrid A*: a search over rudder angles that runs the manoeuvring model.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use super::direct::{Goal, RUDDER_SHARE, SLOW, SeaTrial};
use super::guide::{Guide, Lead};
use super::iteration::turn_loss;
use crate::chart::Sight;
use crate::geometry::{Angle, Metres};
use crate::vessel::{Demand, Orders, TimedState};

/// In turning radii: about 20° of a hard turn.
const STEP_LENGTH: f64 = 0.35;
/// The paper's kr and kcr, as shares of a step's length for full rudder and for a full rudder's change.
const RUDDER_COST: f64 = 0.05;
const RUDDER_CHANGE_COST: f64 = 0.05;
/// Inflating the heuristic costs a few percent of a window's length and saves most of the expansions.
const GREED: f64 = 1.1;
/// Once one way to the goal is known, a better one is sought for this many more expansions, or for a tenth
/// of them while the known way is within `NEAR_ENOUGH` turning radii of what open water would allow.
const SECOND_THOUGHTS: usize = 800;
const NEAR_ENOUGH: f64 = 1.5;
/// How long a shot may go slowly to let the target pass, in the time of a turning radius's run.
const WAITS: [f64; 3] = [0.0, 3.0, 7.0];
/// Sailing a shot costs as much as this many planning steps do in one expansion.
const STEPS_PER_EXPANSION: usize = 100;

#[derive(Debug, Clone, Copy)]
enum Action {
    /// Hold a share of full rudder, and make a share of cruising speed.
    Helm { rudder: f64, speed: f64 },
    /// Let the autopilot steer for the guide's aim, which gives straight legs that no fixed rudder would.
    Aim,
}

const ACTIONS: [Action; 8] = [
    Action::Aim,
    Action::Helm { rudder: 0.0, speed: 1.0 },
    Action::Helm { rudder: 0.4, speed: 1.0 },
    Action::Helm { rudder: -0.4, speed: 1.0 },
    Action::Helm { rudder: 1.0, speed: 1.0 },
    Action::Helm { rudder: -1.0, speed: 1.0 },
    Action::Helm { rudder: 1.0, speed: SLOW },
    Action::Helm { rudder: -1.0, speed: SLOW },
];

#[derive(Debug, Clone, Copy)]
struct Node {
    sample: TimedState,
    cost: Metres,
    lead: Lead,
    /// The node before, and the action that led from it.
    origin: Option<(usize, Action)>,
}

/// A way to the goal: through the search tree to a node, and on from there directly.
struct Finish {
    node: usize,
    cost: Metres,
    tail: Vec<TimedState>,
}

/// When the search ends, once it has found a path to the goal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StopRule {
    FirstPath,
    /// It looks for a quicker path, for a bounded number of expansions.
    SeekQuicker,
}

pub struct HybridSearch<'a> {
    pub trial: &'a SeaTrial<'a>,
    pub goal: Goal<'a>,
    pub guide: Guide<'a>,
    pub sight: Sight<'a>,
    pub stop: StopRule,
}

impl HybridSearch<'_> {
    /// The samples after `start` that lead to the goal. Each expansion, and the like work of shots, is taken from `budget`.
    pub fn run(mut self, start: TimedState, budget: &mut usize) -> Option<Vec<TimedState>> {
        let mut nodes = vec![Node { sample: start, cost: 0.0, lead: self.lead(&start, 0)?, origin: None }];
        let mut open = BinaryHeap::from([Reverse((0, 0))]);
        let mut closed = HashSet::new();
        let mut best: Option<Finish> = None;
        let mut patience = SECOND_THOUGHTS;
        let mut hope = f64::INFINITY;
        while let Some(Reverse((priority, index))) = open.pop().filter(|_| *budget > 0 && patience > 0) {
            let node = nodes[index];
            if best.as_ref().is_some_and(|finish| centimetres(finish.cost) <= priority) {
                break;
            }
            if !closed.insert(self.key(&node.sample)) {
                continue;
            }
            *budget -= 1;

            let to_beat = best.as_ref().map_or(f64::INFINITY, |finish| finish.cost);
            best = self.finish_from(index, &node, to_beat, &mut hope, budget).or(best);
            if let Some(finish) = &best {
                if self.stop == StopRule::FirstPath {
                    break;
                }
                let near_enough = finish.cost < hope + NEAR_ENOUGH * self.trial.vessel.turn_radius;
                patience = patience.saturating_sub(if near_enough { 10 } else { 1 });
            }
            for action in ACTIONS {
                if let Some(child) = self
                    .child(index, &node, action)
                    .filter(|child| !closed.contains(&self.key(&child.sample)))
                {
                    open.push(Reverse((
                        centimetres(child.cost + GREED * self.estimate(&child)),
                        nodes.len(),
                    )));
                    nodes.push(child);
                }
            }
        }
        let finish = best?;
        let mut steps: Vec<_> =
            std::iter::successors(nodes[finish.node].origin, |&(parent, _)| nodes[parent].origin).collect();
        let mut path = Vec::new();
        while let Some((parent, action)) = steps.pop() {
            self.perform(&nodes[parent], action, |sample| path.push(sample))?;
        }
        path.extend(finish.tail);
        Some(path)
    }

    /// `hope` is lowered to the least cost of any shot, whether or not it is clear.
    fn finish_from(
        &self,
        index: usize,
        node: &Node,
        to_beat: Metres,
        hope: &mut Metres,
        budget: &mut usize,
    ) -> Option<Finish> {
        let vessel = self.trial.vessel;
        // With more than one bend to come, no single curve will reach the goal.
        if node.lead.beyond > 12.0 * vessel.turn_radius {
            return None;
        }
        let cost_at = |arrival| node.cost + (arrival - node.sample.time) * vessel.cruise;
        let deadline = node.sample.time + (to_beat - node.cost) / vessel.cruise;
        let waits = if matches!(self.goal, Goal::Station(track) if track.point.speed > 0.0) {
            &WAITS[..]
        } else {
            &WAITS[..1]
        };
        let promising = waits.iter().map(|wait| {
            let mut shots = self.trial.shots(
                &node.sample,
                self.goal,
                wait * vessel.turn_radius / vessel.cruise,
                deadline,
            );
            *hope = shots.first().map_or(*hope, |shot| hope.min(cost_at(shot.arrival)));
            shots.retain(|shot| cost_at(shot.arrival) < to_beat && self.trial.looks_clear(shot));
            shots
        });
        // Waiting helps only where a shot looked clear of land and still failed.
        let mut shots =
            promising.take_while(|shots| !shots.is_empty()).flat_map(|shots| shots.into_iter().take(3));
        let tail = shots.find_map(|shot| {
            let mut tail = Vec::new();
            let arrived = self.trial.sail(node.sample, &shot.curve, shot.wait, self.goal, &mut tail);
            *budget = budget.saturating_sub(tail.len() / STEPS_PER_EXPANSION);
            arrived.map(|()| tail)
        })?;
        let cost = cost_at(tail.last().unwrap_or(&node.sample).time);
        (cost < to_beat).then_some(Finish { node: index, cost, tail })
    }

    fn child(&mut self, index: usize, parent: &Node, action: Action) -> Option<Node> {
        let vessel = self.trial.vessel;
        let sample = self.perform(parent, action, |_| ())?;
        let [before, after] = [parent.sample, sample]
            .map(|at| at.state.rudder.radians() / vessel.characteristics.max_rudder.radians());
        // Length is counted at cruising speed, so that what a turn or a slow bell loses is paid for.
        let length = (sample.time - parent.sample.time) * vessel.cruise;
        let cost = parent.cost
            + length * (1.0 + RUDDER_COST * after.abs() + RUDDER_CHANGE_COST * (after - before).abs());
        Some(Node {
            sample,
            cost,
            lead: self.lead(&sample, parent.lead.index)?,
            origin: Some((index, action)),
        })
    }

    fn perform(&self, from: &Node, action: Action, mut record: impl FnMut(TimedState)) -> Option<TimedState> {
        let vessel = self.trial.vessel;
        let mut now = from.sample;
        let bearing = LazyCell::new(|| Angle::of(from.lead.aim - from.sample.state.position));
        while now.state.position.distance(from.sample.state.position) < STEP_LENGTH * vessel.turn_radius {
            let state = &now.state;
            let orders = match action {
                Action::Aim => {
                    vessel.orders(state, Demand::new(vessel.turn_towards(state, *bearing), vessel.cruise))
                }
                Action::Helm { rudder, speed } => {
                    // The autopilot's rate of turn is a limit too: a boat hard over would spin on the spot.
                    let yaw_rate = rudder * RUDDER_SHARE * vessel.characteristics.max_yaw_rate;
                    let held = vessel.orders(state, Demand::new(yaw_rate, speed * vessel.cruise));
                    let most =
                        vessel.characteristics.max_rudder * if rudder == 0.0 { 1.0 } else { rudder.abs() };
                    Orders { rudder: held.rudder.limited(most), ..held }
                }
            };
            now = self.trial.step(&now, orders).filter(|next| next.time - from.sample.time < 3600.0)?;
            record(now);
        }
        Some(now)
    }

    fn lead(&mut self, at: &TimedState, last_index: usize) -> Option<Lead> {
        let position = at.state.position;
        let lead = self.guide.lead(&mut self.sight, position, self.trial.margin_at(position), last_index)?;
        let Goal::Station(track) = self.goal else { return Some(lead) };
        // The route ends where the station was expected. Once that is in sight, the station itself is a better guide.
        let closing = (lead.beyond == 0.0)
            .then(|| track.approach(position, at.time, self.trial.vessel.cruise))
            .flatten();
        Some(closing.map_or(lead, |(aim, beyond)| Lead { aim, beyond, ..lead }))
    }

    fn estimate(&self, node: &Node) -> Metres {
        let (vessel, state) = (self.trial.vessel, &node.sample.state);
        let to_aim = node.lead.aim - state.position;
        // A swing that has begun will carry on for a while, whatever the helm does.
        let heading =
            state.heading + Angle::from_radians(state.motion.yaw_rate * vessel.characteristics.response);
        to_aim.length() + node.lead.beyond + turn_loss(heading.apart(Angle::of(to_aim))) * vessel.turn_radius
    }

    /// States with the same key are alike enough for only the cheapest to be expanded.
    fn key(&self, TimedState { state, .. }: &TimedState) -> [i32; 5] {
        let vessel = self.trial.vessel;
        let place = state.position / (0.6 * STEP_LENGTH * vessel.turn_radius);
        let swing = state.motion.yaw_rate * vessel.turn_radius / vessel.cruise;
        [
            place.x,
            place.y,
            state.heading.positive().degrees() / 7.5,
            swing,
            1.5 * state.speed() / vessel.cruise,
        ]
        .map(|part| part.round() as i32)
    }
}

fn centimetres(length: Metres) -> u64 {
    (length * 100.0) as u64
}
