//! Predicts at the start where each agent will park, so that neighbours leave room for each other.

use super::context::TickContext;
use super::spatial_table::SpatialTable;
use crate::deck::route::arrival_poses;
use crate::deck::scenario::AgentGoal;
use crate::geometry::{Angle, Convex, Metres, Pose};
use crate::vessel::flight_deck::Footprint;

/// More clearance than this does not improve a parking spot's score.
const ENOUGH_CLEARANCE: Metres = 1.0;
/// How many times each vehicle chooses its spot. In the first round, a vehicle that has not chosen yet is
/// represented by the square that it covers on any heading.
const ROUNDS: usize = 3;
/// Each metre between a parking spot and the goal lowers its score as much as losing this much clearance.
const OFFSET_COST: f64 = 0.6;

/// The expected final footprint of each agent that stays on deck.
pub fn predict_spots(context: &TickContext) -> SpatialTable<Convex> {
    let mut parking_spots = SpatialTable::new(context.agents.len());
    let mut vehicles: Vec<(usize, Footprint, AgentGoal)> = Vec::new();
    for (index, agent) in context.agents.iter().enumerate() {
        let shape = agent.spec.shape;
        let start = agent.spec.start;
        match agent.spec.goals.last() {
            _ if agent.state().is_final() => parking_spots.set(index, shape.at(start)),
            Some(&goal) if !agent.spec.leaves => {
                // Crew may arrive on any heading, so their square contains the footprint on every heading.
                let is_vehicle = agent.spec.vehicle_limits().is_some();
                let side = if is_vehicle {
                    std::f64::consts::SQRT_2 * shape.inner_radius()
                } else {
                    2.0 * shape.outer_radius()
                };
                let square = Footprint { length: side, width: side, has_nose: false };
                parking_spots.set(index, square.at(Pose { position: goal.position, heading: Angle::ZERO }));
                if is_vehicle {
                    vehicles.push((index, shape, goal));
                }
            }
            _ => {}
        }
    }
    for _ in 0..ROUNDS {
        for &(agent, shape, goal) in &vehicles {
            let clearance_of = |footprint: &Convex| {
                let others = parking_spots.near(footprint.bounds().grown(ENOUGH_CLEARANCE), agent);
                others.fold(context.walls.gap(footprint, ENOUGH_CLEARANCE), |clearance, (_, other, _)| {
                    footprint.gap(other, clearance)
                })
            };
            let mut best_score = f64::NEG_INFINITY;
            let mut best_spot = None;
            for pose in arrival_poses(goal, context.walls).flatten() {
                if best_score >= ENOUGH_CLEARANCE {
                    break;
                }
                let penalty = OFFSET_COST * pose.position.distance(goal.position);
                if ENOUGH_CLEARANCE - penalty > best_score {
                    let footprint = shape.at(pose);
                    let clearance = clearance_of(&footprint);
                    if clearance > 0.0 && clearance - penalty > best_score {
                        best_score = clearance - penalty;
                        best_spot = Some(footprint);
                    }
                }
            }
            if let Some(footprint) = best_spot {
                parking_spots.set(agent, footprint);
            }
        }
    }
    parking_spots
}
