//! Where each agent is likely to park, settled at the outset so that near neighbours leave each other room.

use super::Scene;
use super::register::Register;
use crate::deck::route::resting_poses;
use crate::deck::scenario::Goal;
use crate::geometry::{Angle, Convex, Metres, Pose};
use crate::vessel::flight_deck::Footprint;

/// No more room than this is sought.
const AMPLE: Metres = 1.0;
/// In the first round an agent knows only the ground that later ones cover on any heading.
const ROUNDS: usize = 3;
/// What a metre off the goal is worth in room.
const OFFSET_COST: f64 = 0.6;

pub fn allot(scene: &Scene) -> Register<Convex> {
    let mut berths = Register::new(scene.agents.len());
    let mut open: Vec<(usize, Footprint, Goal)> = Vec::new();
    for (index, agent) in scene.agents.iter().enumerate() {
        let (shape, start) = (agent.spec.shape, agent.spec.start);
        match agent.spec.goals.last() {
            _ if agent.state().is_final() => berths.set(index, shape.at(start)),
            Some(&goal) if !agent.spec.leaves => {
                // Crew arrive on any heading, so theirs holds them all.
                let is_vehicle = agent.spec.wheels().is_some();
                let side = if is_vehicle {
                    std::f64::consts::SQRT_2 * shape.inner_radius()
                } else {
                    2.0 * shape.outer_radius()
                };
                let core = Footprint { length: side, width: side, has_nose: false };
                berths.set(index, core.at(Pose { position: goal.position, heading: Angle::ZERO }));
                if is_vehicle {
                    open.push((index, shape, goal));
                }
            }
            _ => {}
        }
    }
    for _ in 0..ROUNDS {
        for &(agent, shape, goal) in &open {
            let room = |footprint: &Convex| {
                let others = berths.near(footprint.bounds().grown(AMPLE), agent);
                others
                    .fold(scene.walls.gap(footprint, AMPLE), |room, (_, other, _)| footprint.gap(other, room))
            };
            let mut best = (f64::NEG_INFINITY, None);
            for pose in resting_poses(goal, scene.walls).flatten() {
                if best.0 >= AMPLE {
                    break;
                }
                let penalty = OFFSET_COST * pose.position.distance(goal.position);
                if AMPLE - penalty > best.0 {
                    let footprint = shape.at(pose);
                    let room = room(&footprint);
                    if room > 0.0 && room - penalty > best.0 {
                        best = (room - penalty, Some(footprint));
                    }
                }
            }
            if let Some(footprint) = best.1 {
                berths.set(agent, footprint);
            }
        }
    }
    berths
}
