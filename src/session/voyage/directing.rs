//! Carries out directives at sea: on the world at once, and on the engine in its next step.

use super::VoyageRunner;
use super::environment::Environment;
use crate::autonomy::Objective;
use crate::autonomy::engine::{Amendment, Instruction};
use crate::geometry::{Angle, Metres, Point, Seconds};
use crate::session::planner_thread::PlannerThread;
use crate::sim::KEEP_OUT;
use crate::tick::Tick;
use crate::vessel::{ContactId, DEFAULT_RADIUS, Kinematics};
use crate::view::directive::{Change, NewObject, Place, SimCommand};

/// `ahead` is this far along her heading, or else this many of her turning radii.
const AHEAD: (Seconds, f64) = (60.0, 8.0);

/// Why a directive was not carried out. Nothing has changed.
type Refusal = String;

impl VoyageRunner {
    /// `text` is the words for `deed`, which is not one for the deck.
    pub fn direct(&mut self, deed: &SimCommand, text: &str) -> Result<(), Refusal> {
        let is_only_for_the_autonomy = matches!(
            deed,
            SimCommand::Auto
                | SimCommand::Abort
                | SimCommand::Replan
                | SimCommand::Set(_)
                | SimCommand::Add(NewObject::Waypoint | NewObject::KeepOut(_), _)
                | SimCommand::Move(..)
                | SimCommand::Remove(_)
        );
        if !self.environment.is_own_simulated() && !is_only_for_the_autonomy {
            return Err("own ship is real, and that is only for a simulation".into());
        }
        match *deed {
            SimCommand::Steer { ref name, course, speed } if name == "own" => {
                self.steer_own_ship(course, speed)
            }
            SimCommand::Steer { ref name, course, speed } => {
                let id = self.find_vessel(name)?;
                self.environment.traffic_mut(&self.voyage).steer(
                    id,
                    course,
                    speed,
                    &self.voyage.frame,
                    self.tick.time(),
                );
            }
            SimCommand::Auto => self.instructions.push(Instruction::Auto),
            SimCommand::Abort => self.instructions.push(Instruction::Abort),
            SimCommand::Replan => self.instructions.push(Instruction::Replan),
            SimCommand::Target(ref name) => self.change_target(name)?,
            SimCommand::Set(ref changes) => self.amend(changes.iter().map(ToString::to_string).collect())?,
            SimCommand::Add(thing, place) => self.add(thing, self.locate(place)?)?,
            SimCommand::Move(ref name, place) => self.displace(name, Some(self.locate(place)?))?,
            SimCommand::Remove(ref name) => self.displace(name, None)?,
            SimCommand::Fault(fault, duration) => {
                let until = duration.map(|duration| self.tick.after(Tick::at(duration).0));
                if let Environment::Simulated(world) = &mut self.environment {
                    world.faults.inject(fault, text.into(), until);
                }
            }
            SimCommand::Mend => {
                if let Environment::Simulated(world) = &mut self.environment {
                    world.faults.mend();
                }
            }
            SimCommand::Deck(_) => {}
        }
        Ok(())
    }

    fn locate(&self, place: Place) -> Result<Point, Refusal> {
        let (own, voyage) = (&self.environment.own().state, &self.voyage);
        let reach = (AHEAD.0 * own.speed()).max(AHEAD.1 * voyage.autonomy.vessel.turn_radius);
        Some(place.locate(&voyage.frame, own.pose().advanced(reach, 0.0).position))
            .filter(|point| point.length() <= 1.5e6)
            .ok_or("that is too far from the mission's area".into())
    }

    /// A change is from what was last ordered, so that a key can be pressed twice.
    fn steer_own_ship(&mut self, course: Change, speed: Change) {
        let (own, voyage) = (&self.environment.own().state, &self.voyage);
        let pending = self.instructions.iter().rev().find_map(|instruction| match *instruction {
            Instruction::Helm { heading_rad, speed_mps } => {
                Some((Angle::from_radians(heading_rad), speed_mps))
            }
            _ => None,
        });
        let (heading, making) = pending.or(self.engine.helm()).unwrap_or((own.heading, own.speed()));
        let heading =
            voyage.frame.direction(own.position, course.of(voyage.frame.true_degrees(own.position, heading)));
        let speed_mps = speed.of(making).clamp(0.0, voyage.autonomy.vessel.cruise);
        self.instructions.push(Instruction::Helm { heading_rad: heading.radians(), speed_mps });
    }

    fn find(&self, name: &str) -> Result<ContactId, Refusal> {
        let found = self.environment.traffic().and_then(|traffic| traffic.find(name));
        found.ok_or(format!("no simulated vessel is called {name}"))
    }

    fn keep_out_radius(&self, id: ContactId) -> Option<Metres> {
        self.environment.traffic()?.keep_out_radius(id)
    }

    fn find_vessel(&self, name: &str) -> Result<ContactId, Refusal> {
        let id = self.find(name)?;
        self.keep_out_radius(id).map_or(Ok(id), |_| Err(format!("{name} is an area, and no vessel")))
    }

    fn change_target(&mut self, name: &str) -> Result<(), Refusal> {
        self.find("target").map_err(|_| "this mission has no simulated target to change")?;
        let id = self.find_vessel(name)?;
        if id == ContactId::Target {
            return Err(format!("{name} cannot become the target"));
        }
        self.environment.traffic_mut(&self.voyage).make_target(id);
        let forgotten = [ContactId::Target, id].map(|id| Instruction::Forget(id.number()));
        self.instructions.extend(forgotten.into_iter().chain([Instruction::Replan]));
        Ok(())
    }

    fn add(&mut self, thing: NewObject, position: Point) -> Result<(), Refusal> {
        let frame = self.voyage.frame;
        let at_rest = Kinematics::straight(self.tick.time(), position, Angle::ZERO, 0.0);
        match thing {
            NewObject::Rock(radius) => {
                self.environment.traffic_mut(&self.voyage).add("rock", radius, at_rest)
            }
            NewObject::Vessel { course_deg, speed } => {
                let course = course_deg
                    .map_or(Angle::of(self.environment.own().state.position - position), |degrees| {
                        frame.direction(position, degrees)
                    });
                self.environment.traffic_mut(&self.voyage).add(
                    "vessel",
                    DEFAULT_RADIUS,
                    Kinematics { course, speed, ..at_rest },
                )
            }
            NewObject::KeepOut(radius) => {
                self.check_outside(position, radius)?;
                self.environment.traffic_mut(&self.voyage).add(KEEP_OUT, radius, at_rest)?;
                self.amend(Vec::new())
            }
            NewObject::Waypoint => self.change_waypoints(|waypoints, next| {
                waypoints.insert(next, position);
                Ok(())
            }),
        }
    }

    fn check_outside(&self, centre: Point, radius: Metres) -> Result<(), Refusal> {
        let is_within =
            centre.distance(self.environment.own().state.position) < radius + self.voyage.autonomy.radius;
        if is_within { Err("own ship is within it".into()) } else { Ok(()) }
    }

    /// To `position`, or with none away altogether.
    fn displace(&mut self, name: &str, position: Option<Point>) -> Result<(), Refusal> {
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
        let id = self.find(name)?;
        let area_radius = self.keep_out_radius(id);
        if let Some((centre, radius)) = position.zip(area_radius) {
            self.check_outside(centre, radius)?;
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

    /// `change` is given them, and the index of the next.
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

    fn amend(&mut self, set: Vec<String>) -> Result<(), Refusal> {
        let keep_outs =
            self.environment.traffic().into_iter().flat_map(|traffic| traffic.keep_outs(self.tick.time()));
        let amendment = Amendment { set, keep_outs: keep_outs.collect() };
        let mission = self.briefing.amend(&amendment).map_err(|error| error.problem)?;
        let voyage = mission.voyage.ok_or("the mission is only a deck")?;
        self.worker = PlannerThread::spawn(&voyage.autonomy).map_err(|error| error.to_string())?;
        self.engine.retask(voyage.autonomy.clone());
        self.voyage = voyage;
        self.awaited = None;
        self.instructions.push(Instruction::Amend(amendment));
        Ok(())
    }
}
