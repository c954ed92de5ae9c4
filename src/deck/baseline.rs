//! The paper's methods, which plan once for each goal and take no notice of other agents in doing so.

use super::agent::Agent;
use super::body::Body;
use super::method::Method;
use super::motion::{has_come_to, velocity_along};
use super::route::{Fineness, Surveyor};
use super::scenario::{ARRIVAL_DISTANCE, Scenario, Wheels};
use super::walls::Walls;
use crate::geometry::{Metres, Point, Seconds, Vector};
use crate::vessel::flight_deck::{AgentState, StuckReason};

/// Plain A* plans for a point, which only must not cross a wall.
const POINT: Metres = 0.01;
/// This near its goal, a vehicle stops.
const STOPS_WITHIN: Metres = 0.8 * ARRIVAL_DISTANCE;
/// A goal that is no further inside a vehicle's turning circle is reached by going round it.
const NEAR_ENOUGH: Metres = 0.7 * ARRIVAL_DISTANCE;
/// In turning radii: how far from the circle's centre any other is left, before the vehicle turns for it again.
const TURNING_ROOM: f64 = 2.0;

#[derive(Debug)]
pub struct Baseline {
    method: Method,
    largest_radius: Metres,
    surveyor: Surveyor,
}

impl Baseline {
    pub fn new(scenario: &Scenario) -> Self {
        Self {
            method: scenario.method,
            largest_radius: scenario.agents.iter().fold(0.0, |largest, spec| spec.safe_radius.max(largest)),
            surveyor: Surveyor::new(scenario.layout.bounds(), scenario.cell),
        }
    }

    /// Takes an agent through its route, and gives the velocity that it would like.
    pub fn guide(&mut self, agent: &mut Agent, body: &Body, walls: &Walls, now: Seconds) -> Vector {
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
        let wheels = self.method.wheels(&agent.spec);
        let distance = position.distance(goal.position);
        if has_come_to(position, goal.position) || (distance < ARRIVAL_DISTANCE && body.speed == 0.0) {
            agent.reach_goal(now);
            return Vector::ZERO;
        }
        match wheels {
            Some(_) if distance < STOPS_WITHIN => Vector::ZERO,
            Some(wheels) => driving_velocity(agent, body, &wheels),
            None => velocity_along(agent, position),
        }
    }

    fn route(&mut self, start: Point, goal: Point, own_radius: Metres, walls: &Walls) -> Option<Vec<Point>> {
        let (radius, prunes) = match self.method {
            Method::Orca | Method::Gamma => return Some(vec![goal]),
            Method::AStar => (POINT, false),
            Method::GrownAStar => (self.largest_radius, false),
            Method::Sa | Method::SaKg | Method::Coordinated => (own_radius, true),
        };
        let mut survey = self.surveyor.survey(walls, radius, Fineness::Coarse);
        let route = survey.route(start, goal)?;
        Some(if prunes { survey.prune(&route) } else { route }.split_off(1))
    }
}

/// A vehicle turns for its next waypoint early, and slows for its last.
fn driving_velocity(agent: &mut Agent, body: &Body, wheels: &Wheels) -> Vector {
    let (position, radius) = (body.ray.pose.position, wheels.turning_radius);
    while agent.waypoints.len() > 1 && position.distance(agent.waypoints[0]) < radius / 2.0 {
        agent.waypoints.remove(0);
    }
    let left = agent.waypoints.last().map_or(0.0, |goal| goal.distance(position));
    let velocity = velocity_along(agent, position).clamp_length_max((wheels.acceleration * left).sqrt());
    // The least radius is ours and not the paper's. A vehicle would circle a goal that lies inside it for ever, so it
    // first draws straight away.
    let is_encircled = |&goal: &Point| {
        let is_drawing_away = body.velocity.dot(goal - position) < 0.0;
        let reach = if is_drawing_away { TURNING_ROOM * radius } else { radius - NEAR_ENOUGH };
        let centres = body.ray.pose.turning_centres(radius);
        centres.iter().any(|(_, centre)| centre.distance(goal) < reach)
    };
    match &agent.waypoints[..] {
        [goal] if is_encircled(goal) => {
            body.ray.ahead() * -velocity.length().copysign(velocity.dot(body.ray.ahead()))
        }
        _ => velocity,
    }
}
