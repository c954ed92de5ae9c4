//! Checks a scenario for invalid starts and unreachable goals, before it is run.

use std::sync::Arc;

use super::bodies::Bodies;
use super::route::{GridResolution, SafeAStar, arrival_poses};
use super::scenario::{AgentGoal, AgentSpec, DeckScenario};
use super::walls::Walls;
use crate::geometry::{Metres, Point};

/// A smaller gap than this counts as contact.
const CONTACT_GAP: Metres = 1e-6;

/// A problem with one agent's start or goal.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{name} {kind}")]
pub struct ScenarioProblem {
    /// The agent's index in the scenario.
    pub agent: usize,
    pub name: Arc<str>,
    pub kind: ProblemKind,
}

/// What is wrong with a start or a goal. Goals are numbered from one.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum ProblemKind {
    #[error("starts off the deck, or over its edge")]
    StartsOffDeck,
    #[error("starts inside an obstacle, or touching one")]
    StartsInObstacle,
    #[error("starts overlapping {0}")]
    StartsOnAgent(Arc<str>),
    #[error("cannot reach goal {0}: it is off the deck")]
    GoalOffDeck(usize),
    #[error("cannot reach goal {0}: it is inside an obstacle")]
    GoalInObstacle(usize),
    #[error("cannot reach goal {0}: there is no room to stand there")]
    NoRoomAtGoal(usize),
    #[error("cannot reach goal {0}: no way to it is wide enough")]
    NoRouteToGoal(usize),
}

impl DeckScenario {
    /// The agents that start off the deck, in an obstacle or on another agent. A scenario with any must not be
    /// run.
    pub fn invalid_starts(&self) -> Vec<ScenarioProblem> {
        let walls = Walls::new(&self.layout);
        let bodies = Bodies::new(&self.agents, self.layout.bounds(), 0.0);
        self.problems(|agent, spec| {
            let footprint = &bodies[agent].footprint();
            let mut kind = None;
            bodies.visit(footprint.bounds().grown(CONTACT_GAP), agent, |other, body| {
                if other < agent && body.footprint().gap(footprint, CONTACT_GAP) < CONTACT_GAP {
                    kind = Some(ProblemKind::StartsOnAgent(self.agents[other].name.clone()));
                }
            });
            walls.visit(footprint.bounds().grown(CONTACT_GAP), |wall| {
                if wall.line.gap(footprint, CONTACT_GAP) < CONTACT_GAP {
                    kind = Some(if wall.is_deck_edge {
                        ProblemKind::StartsOffDeck
                    } else {
                        ProblemKind::StartsInObstacle
                    });
                }
            });
            let position = spec.start.position;
            let off_deck = (!self.layout.is_on_deck(position)).then_some(ProblemKind::StartsOffDeck);
            off_deck
                .or(self.layout.is_in_obstacle(position).then_some(ProblemKind::StartsInObstacle))
                .or(kind)
        })
    }

    /// The first goal of each agent that the layout alone makes unreachable. The scenario can still run: that
    /// agent gets stuck, and the others carry on.
    pub fn unreachable_goals(&self) -> Vec<ScenarioProblem> {
        let walls = Walls::new(&self.layout);
        let mut safe_astar = SafeAStar::new(self.layout.bounds(), self.cell_size);
        self.problems(|_, spec| {
            let mut from = spec.start.position;
            spec.goals.iter().zip(1..).find_map(|(&goal, number)| {
                let end = match self.arrival_position(spec, goal, &walls) {
                    Ok(end) => end,
                    Err(problem_at) => return Some(problem_at(number)),
                };
                let start = std::mem::replace(&mut from, end);
                let is_reachable = GridResolution::ALL.into_iter().any(|resolution| {
                    let mut grid_search =
                        safe_astar.start_search(&walls, spec.shape.half_lane_width(), resolution);
                    grid_search.is_direct(start, end) || grid_search.route(start, end).is_some()
                });
                (!is_reachable).then_some(ProblemKind::NoRouteToGoal(number))
            })
        })
    }

    /// A position at `goal` where the agent fits. The error is a constructor that takes the goal's number.
    fn arrival_position(
        &self,
        spec: &AgentSpec,
        goal: AgentGoal,
        walls: &Walls,
    ) -> Result<Point, fn(usize) -> ProblemKind> {
        if !self.layout.is_on_deck(goal.position) {
            return Err(ProblemKind::GoalOffDeck);
        }
        if self.layout.is_in_obstacle(goal.position) {
            return Err(ProblemKind::GoalInObstacle);
        }
        let fitting = arrival_poses(goal, walls)
            .flatten()
            .find(|&pose| walls.gap(&spec.shape.at(pose), CONTACT_GAP) >= CONTACT_GAP);
        fitting.map(|pose| pose.position).ok_or(ProblemKind::NoRoomAtGoal)
    }

    fn problems(
        &self,
        mut find_problem: impl FnMut(usize, &AgentSpec) -> Option<ProblemKind>,
    ) -> Vec<ScenarioProblem> {
        let agents = self.agents.iter().enumerate();
        agents
            .filter_map(|(agent, spec)| {
                Some(ScenarioProblem { agent, name: spec.name.clone(), kind: find_problem(agent, spec)? })
            })
            .collect()
    }
}
