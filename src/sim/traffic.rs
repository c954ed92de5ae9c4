//! The simulated vessels other than own ship, and the changes that an operator can make to them.

use super::sensor::Sensors;
use crate::autonomy::engine::KeepOut;
use crate::geometry::{Angle, Frame, Metres, Point, Seconds};
use crate::mission::{MAX_CONTACTS, Movement, Sensor, SimulatedVessel, Voyage};
use crate::tick::Tick;
use crate::vessel::{ContactId, Kinematics, MAX_SPEED, Report, VesselInfo};
use crate::view::directive::Change;

/// The start of the name of each keep-out area that an operator adds.
pub const KEEP_OUT: &str = "keep-out";

/// The target, contacts and rocks that are simulated or replayed, and the sensors that report them.
#[derive(Debug)]
pub struct Traffic {
    /// In order of id.
    bodies: Vec<(ContactId, SimulatedVessel)>,
    /// The number of the first contact that an operator adds.
    first_added: usize,
    next_number: usize,
    pub(super) sensors: Sensors,
}

impl Traffic {
    pub fn new(voyage: &Voyage, seed: u64) -> Self {
        Self {
            bodies: voyage.simulated_vessels().map(|(id, body)| (id, body.clone())).collect(),
            first_added: voyage.contacts.len(),
            next_number: voyage.contacts.len(),
            sensors: Sensors::new(voyage, seed),
        }
    }

    /// The true motion of each vessel at `now`. A contact on a recorded track exists only while she reports.
    pub fn at(&self, now: Seconds) -> impl Iterator<Item = (ContactId, &SimulatedVessel, Kinematics)> {
        self.bodies
            .iter()
            .filter(move |(id, body)| *id == ContactId::Target || body.movement.is_present_at(now))
            .map(move |(id, body)| (*id, body, body.movement.at(now)))
    }

    /// The true motion of the target at `now`, if she is simulated.
    pub fn target_at(&self, now: Seconds) -> Option<Kinematics> {
        self.target().map(|target| target.movement.at(now))
    }

    /// Whether a simulated target will change her course or speed after `now`.
    pub(super) fn target_will_manoeuvre(&self, now: Seconds) -> bool {
        self.target().is_some_and(|target| !target.movement.is_steady_from(now))
    }

    /// The reports that `sensor`, at the position `own`, gives in `tick`.
    pub fn sense(&mut self, sensor: Sensor, own: Point, tick: Tick) -> Vec<Report> {
        self.sensors.sensor = sensor;
        self.sensors.reports(&self.bodies, own, tick)
    }

    /// Finds a vessel by her name, ignoring case, or by the word `target`.
    pub fn find(&self, name: &str) -> Option<ContactId> {
        let is_named = |(id, body): &&(ContactId, SimulatedVessel)| {
            body.info.name.to_lowercase() == name.to_lowercase()
                || (*id == ContactId::Target && name == "target")
        };
        self.bodies.iter().find(is_named).map(|&(id, _)| id)
    }

    /// Changes a vessel's true course and her speed at once. She leaves any route or track that she was on.
    pub fn steer(&mut self, id: ContactId, course: Change, speed: Change, frame: &Frame, now: Seconds) {
        self.change_motion(id, now, |motion| Kinematics {
            course: frame
                .direction(motion.position, course.of(frame.true_degrees(motion.position, motion.course))),
            speed: speed.of(motion.speed).clamp(0.0, MAX_SPEED),
            turn_rate: Angle::ZERO,
            ..motion
        });
    }

    pub fn move_to(&mut self, id: ContactId, position: Point, now: Seconds) {
        self.change_motion(id, now, |motion| Kinematics { position, ..motion });
    }

    /// Adds a circle that is named `kind` and a number, such as `rock 1`.
    pub fn add(&mut self, kind: &str, radius: Metres, motion: Kinematics) -> Result<(), String> {
        if self.bodies.len() > MAX_CONTACTS {
            return Err(format!("there are {MAX_CONTACTS} contacts, which is the limit"));
        }
        let name = (1..)
            .map(|number| format!("{kind} {number}"))
            .find(|name| self.find(name).is_none())
            .unwrap_or_default();
        let id = ContactId::Other(self.next_number);
        self.next_number += 1;
        let movement = Movement::Course(motion);
        self.bodies.push((
            id,
            SimulatedVessel { info: VesselInfo::named(name).into(), radius, half_length: 0.0, movement },
        ));
        self.sensors.cover(id, kind == KEEP_OUT);
        Ok(())
    }

    pub fn remove(&mut self, id: ContactId) {
        self.bodies.retain(|&(other, _)| other != id);
    }

    /// Makes a contact the target. The old target becomes a contact, and takes her id.
    pub fn make_target(&mut self, id: ContactId) {
        let index_of = |sought| self.bodies.iter().position(|&(id, _)| id == sought);
        if let Some((old, new)) = index_of(ContactId::Target).zip(index_of(id)) {
            self.bodies.swap(old, new);
            self.bodies[old].0 = ContactId::Target;
            self.bodies[new].0 = id;
            self.sensors.rewind(ContactId::Target);
            self.sensors.rewind(id);
        }
    }

    /// The keep-out areas that an operator has added.
    pub fn keep_outs(&self, now: Seconds) -> impl Iterator<Item = KeepOut> {
        let areas = self.at(now).filter(|&(id, body, _)| self.is_keep_out(id, body));
        areas.map(|(_, body, motion)| KeepOut { centre: motion.position, radius: body.radius })
    }

    /// `None` unless `id` is a keep-out area that an operator has added.
    pub fn keep_out_radius(&self, id: ContactId) -> Option<Metres> {
        let (_, body) = self.bodies.iter().find(|(other, _)| *other == id)?;
        self.is_keep_out(id, body).then_some(body.radius)
    }

    fn target(&self) -> Option<&SimulatedVessel> {
        self.bodies.first().filter(|(id, _)| *id == ContactId::Target).map(|(_, body)| body)
    }

    fn is_keep_out(&self, id: ContactId, body: &SimulatedVessel) -> bool {
        id >= ContactId::Other(self.first_added) && body.info.name.starts_with(KEEP_OUT)
    }

    fn change_motion(&mut self, id: ContactId, now: Seconds, change: impl FnOnce(Kinematics) -> Kinematics) {
        if let Some((_, body)) = self.bodies.iter_mut().find(|(other, _)| *other == id) {
            body.movement = Movement::Course(change(body.movement.at(now)));
        }
    }
}
