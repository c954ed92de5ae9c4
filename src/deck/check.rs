//! What can be found wrong with a scenario before it is run.

use std::sync::Arc;

use super::crowd::Crowd;
use super::route::{Fineness, Surveyor, resting_poses};
use super::scenario::{AgentSpec, Goal, Scenario};
use super::walls::Walls;
use crate::geometry::{Metres, Point};

/// A gap of less than this is contact.
const HAIR: Metres = 1e-6;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{name} {flaw}")]
pub struct Problem {
    /// The agent's place in the scenario.
    pub agent: usize,
    pub name: Arc<str>,
    pub flaw: Flaw,
}

/// Goals are counted from one.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Flaw {
    #[error("starts off the deck, or over its edge")]
    StartsOffDeck,
    #[error("starts inside an obstacle, or touching one")]
    StartsInObstacle,
    #[error("starts overlapping {0}")]
    StartsOn(Arc<str>),
    #[error("cannot reach goal {0}: it is off the deck")]
    GoalOffDeck(usize),
    #[error("cannot reach goal {0}: it is inside an obstacle")]
    GoalInObstacle(usize),
    #[error("cannot reach goal {0}: there is no room to stand there")]
    GoalCramped(usize),
    #[error("cannot reach goal {0}: no way to it is wide enough")]
    GoalCutOff(usize),
}

impl Scenario {
    /// The starts that are impossible. A scenario that has any must not be run.
    pub fn faults(&self) -> Vec<Problem> {
        let (walls, crowd) = (Walls::new(&self.layout), Crowd::new(&self.agents, self.layout.bounds(), 0.0));
        self.problems(|agent, spec| {
            let (footprint, mut flaw) = (&crowd[agent].footprint(), None);
            crowd.visit(footprint.bounds().grown(HAIR), agent, |other, body| {
                if other < agent && body.footprint().gap(footprint, HAIR) < HAIR {
                    flaw = Some(Flaw::StartsOn(self.agents[other].name.clone()));
                }
            });
            walls.visit(footprint.bounds().grown(HAIR), |wall| {
                if wall.line.gap(footprint, HAIR) < HAIR {
                    flaw = Some(if wall.is_deck_edge { Flaw::StartsOffDeck } else { Flaw::StartsInObstacle });
                }
            });
            let position = spec.start.position;
            let off_deck = (!self.layout.is_on_deck(position)).then_some(Flaw::StartsOffDeck);
            off_deck.or(self.layout.is_in_obstacle(position).then_some(Flaw::StartsInObstacle)).or(flaw)
        })
    }

    /// Each agent's first goal that the layout alone puts out of reach. It will get stuck, and the rest go on.
    pub fn unreachable_goals(&self) -> Vec<Problem> {
        let (walls, mut surveyor) =
            (Walls::new(&self.layout), Surveyor::new(self.layout.bounds(), self.cell));
        self.problems(|_, spec| {
            let mut from = spec.start.position;
            spec.goals.iter().zip(1..).find_map(|(&goal, number)| {
                let end = match self.place_to_stand(spec, goal, &walls) {
                    Ok(end) => end,
                    Err(flaw) => return Some(flaw(number)),
                };
                let start = std::mem::replace(&mut from, end);
                let is_joined = Fineness::ALL.into_iter().any(|fineness| {
                    let mut survey = surveyor.survey(&walls, spec.shape.half_breadth(), fineness);
                    survey.is_direct(start, end) || survey.route(start, end).is_some()
                });
                (!is_joined).then_some(Flaw::GoalCutOff(number))
            })
        })
    }

    fn place_to_stand(
        &self,
        spec: &AgentSpec,
        goal: Goal,
        walls: &Walls,
    ) -> Result<Point, fn(usize) -> Flaw> {
        if !self.layout.is_on_deck(goal.position) {
            return Err(Flaw::GoalOffDeck);
        }
        if self.layout.is_in_obstacle(goal.position) {
            return Err(Flaw::GoalInObstacle);
        }
        let fitting =
            resting_poses(goal, walls).flatten().find(|&pose| walls.gap(&spec.shape.at(pose), HAIR) >= HAIR);
        fitting.map(|pose| pose.position).ok_or(Flaw::GoalCramped)
    }

    fn problems(&self, mut flaw: impl FnMut(usize, &AgentSpec) -> Option<Flaw>) -> Vec<Problem> {
        let agents = self.agents.iter().enumerate();
        agents
            .filter_map(|(agent, spec)| {
                Some(Problem { agent, name: spec.name.clone(), flaw: flaw(agent, spec)? })
            })
            .collect()
    }
}
