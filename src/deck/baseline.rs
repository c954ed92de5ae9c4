//! Guidance for the paper's methods, which plan once for each goal and ignore other agents while planning.

use super::agent::Agent;
use super::body::AgentBody;
use super::method::DeckMethod;
use super::motion::{is_at_point, velocity_to_waypoint};
use super::route::{GridResolution, SafeAStar};
use super::scenario::{ARRIVAL_DISTANCE, DeckScenario, VehicleLimits};
use super::walls::Walls;
use crate::geometry::{Metres, Point, Seconds, Vector};
use crate::vessel::flight_deck::{AgentState, StuckReason};

/// The radius for plain A*, which treats an agent as a point that must not cross a wall.
const POINT_RADIUS: Metres = 0.01;
/// A vehicle stops when it is this near its goal.
const STOP_DISTANCE: Metres = 0.8 * ARRIVAL_DISTANCE;
/// A vehicle reaches a goal that is at most this far inside its turning circle by driving round the circle.
const TURNING_CIRCLE_TOLERANCE: Metres = 0.7 * ARRIVAL_DISTANCE;
/// If the goal is deeper inside the turning circle, the vehicle drives away until the goal is this many turning radii
/// from the circle's centre.
const DRIVE_AWAY_RADII: f64 = 2.0;

/// Plans and follows routes for every method except `coordinated`.
#[derive(Debug)]
pub struct Baseline {
    method: DeckMethod,
    largest_radius: Metres,
    safe_astar: SafeAStar,
}

impl Baseline {
    pub fn new(scenario: &DeckScenario) -> Self {
        Self {
            method: scenario.method,
            largest_radius: scenario.agents.iter().fold(0.0, |largest, spec| spec.safe_radius.max(largest)),
            safe_astar: SafeAStar::new(scenario.layout.bounds(), scenario.cell_size),
        }
    }

    /// Plans the agent's route if it has none, updates its progress, and returns its preferred velocity.
    pub fn guide(&mut self, agent: &mut Agent, body: &AgentBody, walls: &Walls, now: Seconds) -> Vector {
        let position = body.ray.pose.position;
        let Some(goal) = agent.next_goal().filter(|_| agent.state().is_under_way()) else {
            return Vector::ZERO;
        };
        if agent.waypoints.is_empty() {
            let route = self.route(position, goal.position, agent.spec.safe_radius, walls);
            agent.enter(if route.is_some() {
                AgentState::Moving
            } else {
                AgentState::Stuck(StuckReason::NoRoute)
            });
            agent.waypoints = route.unwrap_or_default();
        }
        let limits = agent.spec.limits_under(self.method);
        let distance = position.distance(goal.position);
        if is_at_point(position, goal.position) || (distance < ARRIVAL_DISTANCE && body.speed == 0.0) {
            agent.reach_goal(now);
            return Vector::ZERO;
        }
        match limits {
            Some(_) if distance < STOP_DISTANCE => Vector::ZERO,
            Some(limits) => driving_velocity(agent, body, &limits),
            None => velocity_to_waypoint(agent, position),
        }
    }

    fn route(&mut self, start: Point, goal: Point, own_radius: Metres, walls: &Walls) -> Option<Vec<Point>> {
        let (radius, prunes) = match self.method {
            DeckMethod::Orca | DeckMethod::Gamma => return Some(vec![goal]),
            DeckMethod::AStar => (POINT_RADIUS, false),
            DeckMethod::GrownAStar => (self.largest_radius, false),
            DeckMethod::Sa | DeckMethod::SaKg | DeckMethod::Coordinated => (own_radius, true),
        };
        let mut grid_search = self.safe_astar.start_search(walls, radius, GridResolution::Coarse);
        let route = grid_search.route(start, goal)?;
        Some(if prunes { grid_search.prune(&route) } else { route }.split_off(1))
    }
}

/// A vehicle's preferred velocity. The vehicle turns early for its next waypoint, and slows for the last.
fn driving_velocity(agent: &mut Agent, body: &AgentBody, limits: &VehicleLimits) -> Vector {
    let position = body.ray.pose.position;
    let radius = limits.turning_radius;
    while agent.waypoints.len() > 1 && position.distance(agent.waypoints[0]) < radius / 2.0 {
        agent.waypoints.remove(0);
    }
    let to_goal = agent.waypoints.last().map_or(0.0, |goal| goal.distance(position));
    let velocity =
        velocity_to_waypoint(agent, position).clamp_length_max((limits.acceleration * to_goal).sqrt());
    // The paper has no minimum turning radius. With one, a vehicle would circle for ever round a goal inside
    // its turning circle, so it first drives straight away from that goal.
    let is_inside_turning_circle = |&goal: &Point| {
        let is_driving_away = body.velocity.dot(goal - position) < 0.0;
        let reach =
            if is_driving_away { DRIVE_AWAY_RADII * radius } else { radius - TURNING_CIRCLE_TOLERANCE };
        let centres = body.ray.pose.turning_centres(radius);
        centres.iter().any(|(_, centre)| centre.distance(goal) < reach)
    };
    match &agent.waypoints[..] {
        [goal] if is_inside_turning_circle(goal) => {
            body.ray.ahead() * -velocity.length().copysign(velocity.dot(body.ray.ahead()))
        }
        _ => velocity,
    }
}
