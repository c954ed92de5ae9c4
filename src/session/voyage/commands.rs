//! Applies an operator's command or a scheduled event at sea.
//!
//! A change to the simulated world takes effect at once. An instruction to the engine waits for its next step.

use super::VoyageRunner;
use super::environment::Environment;
use crate::autonomy::Objective;
use crate::autonomy::engine::{Amendment, Instruction};
use crate::geometry::{Angle, Metres, Point, Seconds};
use crate::session::planner_thread::PlannerThread;
use crate::sim::KEEP_OUT_NAME_PREFIX;
use crate::tick::Tick;
use crate::vessel::{ContactId, CourseAndSpeed, DEFAULT_RADIUS, Kinematics};
use crate::view::directive::{NewObject, Place, SimCommand, ValueChange};

/// The place `ahead` is where own ship would be after this time on her present heading and speed.
const AHEAD_TIME: Seconds = 60.0;
/// The place `ahead` is at least this many turning radii from own ship.
const MIN_AHEAD_TURN_RADII: f64 = 8.0;
/// A command cannot put anything further than this from the origin of the plane.
const MAX_DISTANCE_FROM_ORIGIN: Metres = 1.5e6;

/// The reason why a command was not applied. A refused command changes nothing.
type Refusal = String;

impl VoyageRunner {
    /// Applies any command except a deck's. `text` is the command as it was typed.
    pub fn apply_command(&mut self, command: &SimCommand, text: &str) -> Result<(), Refusal> {
        let works_on_a_real_ship = matches!(
            command,
            SimCommand::Auto
                | SimCommand::Abort
                | SimCommand::Replan
                | SimCommand::Set(_)
                | SimCommand::Add(NewObject::Waypoint | NewObject::KeepOut(_), _)
                | SimCommand::Move(..)
                | SimCommand::Remove(_)
        );
        if !self.environment.is_own_simulated() && !works_on_a_real_ship {
            return Err("own ship is real, and that command needs a simulated one".into());
        }
        match *command {
            SimCommand::Steer { ref name, course, speed } if name == "own" => {
                self.steer_own_ship(course, speed)
            }
            SimCommand::Steer { ref name, course, speed } => {
                let id = self.find_vessel(name)?;
                let traffic = self.environment.traffic_mut(&self.voyage);
                traffic.steer(id, course, speed, &self.voyage.frame, self.tick.time());
            }
            SimCommand::Auto => self.instructions.push(Instruction::Auto),
            SimCommand::Abort => self.instructions.push(Instruction::Abort),
            SimCommand::Replan => self.instructions.push(Instruction::Replan),
            SimCommand::Target(ref name) => self.change_target(name)?,
            SimCommand::Set(ref changes) => self.amend(changes.iter().map(ToString::to_string).collect())?,
            SimCommand::Add(object, place) => self.add(object, self.locate(place)?)?,
            SimCommand::Move(ref name, place) => self.move_or_remove(name, Some(self.locate(place)?))?,
            SimCommand::Remove(ref name) => self.move_or_remove(name, None)?,
            SimCommand::Fault(fault, duration) => {
                let until = duration.map(|duration| self.tick.after(Tick::at(duration).0));
                if let Environment::Simulated(world) = &mut self.environment {
                    world.faults.inject(fault, text.into(), until);
                }
            }
            SimCommand::ClearFaults => {
                if let Environment::Simulated(world) = &mut self.environment {
                    world.faults.clear();
                }
            }
            SimCommand::Deck(_) => {}
        }
        Ok(())
    }

    /// Converts a place in a command, which may be the word `ahead`, to a point on the plane.
    fn locate(&self, place: Place) -> Result<Point, Refusal> {
        let own = &self.environment.own().state;
        let turn_radius = self.voyage.autonomy.vessel.turn_radius;
        let distance_ahead = (AHEAD_TIME * own.speed()).max(MIN_AHEAD_TURN_RADII * turn_radius);
        Some(place.locate(&self.voyage.frame, own.pose().advanced(distance_ahead, 0.0).position))
            .filter(|point| point.length() <= MAX_DISTANCE_FROM_ORIGIN)
            .ok_or("that is too far from the mission's area".into())
    }

    /// Puts own ship under manual helm. A relative change adds to the last order, so repeated key presses add up.
    fn steer_own_ship(&mut self, course: ValueChange, speed: ValueChange) {
        let own = &self.environment.own().state;
        let frame = &self.voyage.frame;
        let queued = self.instructions.iter().rev().find_map(|instruction| match *instruction {
            Instruction::Helm { heading_rad, speed_mps } => {
                Some(CourseAndSpeed { course: Angle::from_radians(heading_rad), speed: speed_mps })
            }
            _ => None,
        });
        let last = queued
            .or(self.engine.helm_order())
            .unwrap_or(CourseAndSpeed { course: own.heading, speed: own.speed() });
        let heading =
            frame.direction(own.position, course.apply_to(frame.true_degrees(own.position, last.course)));
        let speed_mps = speed.apply_to(last.speed).clamp(0.0, self.voyage.autonomy.vessel.cruise_speed);
        self.instructions.push(Instruction::Helm { heading_rad: heading.radians(), speed_mps });
    }

    /// Finds a simulated vessel, rock or keep-out area by name.
    fn find_object(&self, name: &str) -> Result<ContactId, Refusal> {
        let found = self.environment.traffic().and_then(|traffic| traffic.find(name));
        found.ok_or(format!("no simulated vessel is called {name}"))
    }

    fn keep_out_radius(&self, id: ContactId) -> Option<Metres> {
        self.environment.traffic()?.keep_out_radius(id)
    }

    fn find_vessel(&self, name: &str) -> Result<ContactId, Refusal> {
        let id = self.find_object(name)?;
        if self.keep_out_radius(id).is_some() {
            return Err(format!("{name} is an area, not a vessel"));
        }
        Ok(id)
    }

    fn change_target(&mut self, name: &str) -> Result<(), Refusal> {
        self.find_object("target").map_err(|_| "this mission has no simulated target to change")?;
        let id = self.find_vessel(name)?;
        if id == ContactId::Target {
            return Err(format!("{name} cannot become the target"));
        }
        self.environment.traffic_mut(&self.voyage).make_target(id);
        // The two vessels have exchanged ids, so the tracker's history of both is wrong.
        self.instructions.push(Instruction::Forget(ContactId::Target.number()));
        self.instructions.push(Instruction::Forget(id.number()));
        self.instructions.push(Instruction::Replan);
        Ok(())
    }

    fn add(&mut self, object: NewObject, position: Point) -> Result<(), Refusal> {
        let frame = self.voyage.frame;
        let at_rest = Kinematics::straight(self.tick.time(), position, Angle::ZERO, 0.0);
        match object {
            NewObject::Rock(radius) => {
                self.environment.traffic_mut(&self.voyage).add("rock", radius, at_rest)
            }
            NewObject::Vessel { course_deg, speed } => {
                let course = match course_deg {
                    Some(degrees) => frame.direction(position, degrees),
                    // By default the new vessel heads for own ship.
                    None => Angle::of(self.environment.own().state.position - position),
                };
                self.environment.traffic_mut(&self.voyage).add(
                    "vessel",
                    DEFAULT_RADIUS,
                    Kinematics { course, speed, ..at_rest },
                )
            }
            NewObject::KeepOut(radius) => {
                self.check_own_ship_is_outside(position, radius)?;
                self.environment.traffic_mut(&self.voyage).add(KEEP_OUT_NAME_PREFIX, radius, at_rest)?;
                self.amend(Vec::new())
            }
            NewObject::Waypoint => self.change_waypoints(|waypoints, next| {
                waypoints.insert(next, position);
                Ok(())
            }),
        }
    }

    fn check_own_ship_is_outside(&self, centre: Point, radius: Metres) -> Result<(), Refusal> {
        let is_within =
            centre.distance(self.environment.own().state.position) < radius + self.voyage.autonomy.radius;
        if is_within { Err("own ship is within it".into()) } else { Ok(()) }
    }

    /// Moves the named waypoint or object to `position`. With no position, it is removed.
    fn move_or_remove(&mut self, name: &str, position: Option<Point>) -> Result<(), Refusal> {
        if let Some(number) =
            name.to_lowercase().strip_prefix("wp").and_then(|number| number.parse::<usize>().ok())
        {
            return self.change_waypoints(|waypoints, next| {
                let index = number.checked_sub(1).filter(|index| (next..waypoints.len()).contains(index));
                let index = index.ok_or(format!("{name} is not a waypoint that is still to be reached"))?;
                waypoints.splice(index..=index, position);
                if waypoints.len() > next { Ok(()) } else { Err("it is the last waypoint left".into()) }
            });
        }
        let id = self.find_object(name)?;
        let area_radius = self.keep_out_radius(id);
        if let Some((centre, radius)) = position.zip(area_radius) {
            self.check_own_ship_is_outside(centre, radius)?;
        }
        match position {
            Some(position) => {
                self.environment.traffic_mut(&self.voyage).move_to(id, position, self.tick.time())
            }
            None if id == ContactId::Target => {
                return Err("the target cannot be removed; choose another first".into());
            }
            None => self.environment.traffic_mut(&self.voyage).remove(id),
        }
        self.instructions.push(Instruction::Forget(id.number()));
        if area_radius.is_some() { self.amend(Vec::new()) } else { Ok(()) }
    }

    /// Edits the waypoints of a transit. `change` is given the list, and the index of the next one to reach.
    fn change_waypoints(
        &mut self,
        change: impl FnOnce(&mut Vec<Point>, usize) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let next = self.engine.navigator().next_waypoint.max(self.evaluator.waypoints_reached);
        let mut waypoints = match &self.voyage.autonomy.objective {
            Objective::Transit { waypoints, .. } if next < waypoints.len() => waypoints.to_vec(),
            _ => return Err("only a transit that is under way has waypoints".into()),
        };
        change(&mut waypoints, next)?;
        let list = Vec::from_iter(
            waypoints.iter().map(|point| format!("{{ east_m = {:?}, north_m = {:?} }}", point.x, point.y)),
        );
        self.amend(vec![format!("transit.waypoints=[{}]", list.join(", "))])
    }

    /// Reloads the mission with the `KEY=VALUE` changes in `set` and the current keep-out areas.
    ///
    /// The engine gets the new settings, and a new planner replaces the old one and its pending plan.
    fn amend(&mut self, set: Vec<String>) -> Result<(), Refusal> {
        let keep_outs =
            self.environment.traffic().into_iter().flat_map(|traffic| traffic.keep_outs(self.tick.time()));
        let amendment = Amendment { set, keep_outs: keep_outs.collect() };
        let mission = self.amended_source.amend(&amendment).map_err(|error| error.problem)?;
        let voyage = mission.voyage.ok_or("the mission is only a deck")?;
        self.planner = PlannerThread::spawn(&voyage.autonomy).map_err(|error| error.to_string())?;
        self.engine.change_settings(voyage.autonomy.clone());
        self.voyage = voyage;
        self.pending_plan = None;
        self.instructions.push(Instruction::Amend(amendment));
        Ok(())
    }
}
