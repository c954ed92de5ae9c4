//! The simulated vessels other than own ship, and the changes that an operator can make to them.

use std::collections::BTreeMap;

use super::helmsman::{Helmsman, Surroundings};
use super::sensor::Sensors;
use crate::autonomy::engine::KeepOut;
use crate::geometry::{Angle, Frame, Metres, Point, Seconds};
use crate::mission::{MAX_CONTACTS, Movement, SensorSettings, SimulatedVessel, Voyage};
use crate::tick::Tick;
use crate::vessel::Outline;
use crate::vessel::{ContactId, Kinematics, MAX_CONTACT_SPEED, Report, VesselInfo};
use crate::view::directive::ValueChange;

/// The prefix of the name of each keep-out area that an operator adds.
pub const KEEP_OUT_NAME_PREFIX: &str = "keep-out";

/// The target, contacts and rocks that are simulated or replayed, and the sensors that report them.
#[derive(Debug)]
pub struct Traffic {
    /// The vessels in order of id, so the target is first.
    vessels: Vec<(ContactId, SimulatedVessel)>,
    /// The index, in [`ContactId::Other`], of the first object that an operator adds.
    first_added_index: usize,
    /// The index of the next object that an operator adds.
    next_contact_index: usize,
    /// The helmsman of each contact that has left her movement to avoid own ship.
    helmsmen: BTreeMap<ContactId, Helmsman>,
    pub(super) sensors: Sensors,
}

impl Traffic {
    pub fn new(voyage: &Voyage, seed: u64) -> Self {
        Self {
            vessels: voyage.simulated_vessels().map(|(id, vessel)| (id, vessel.clone())).collect(),
            first_added_index: voyage.contacts.len(),
            next_contact_index: voyage.contacts.len(),
            helmsmen: BTreeMap::new(),
            sensors: Sensors::new(voyage, seed),
        }
    }

    /// The true motion of each vessel at `now`. A contact on a recorded track is left out where the track has no data.
    pub fn at(&self, now: Seconds) -> impl Iterator<Item = (ContactId, &SimulatedVessel, Kinematics)> {
        self.vessels
            .iter()
            .filter(move |(id, vessel)| *id == ContactId::Target || vessel.movement.is_present_at(now))
            .map(move |(id, vessel)| (*id, vessel, vessel.movement.at(now)))
    }

    /// The true motion of the target at `now`, if the target is simulated.
    pub fn target_at(&self, now: Seconds) -> Option<Kinematics> {
        self.target().map(|target| target.movement.at(now))
    }

    /// Whether a simulated target will change course or speed after `now`.
    pub(super) fn target_will_manoeuvre(&self, now: Seconds) -> bool {
        self.target().is_some_and(|target| !target.movement.is_steady_from(now))
    }

    /// Lets each contact that reacts steer for one tick. `own` is own ship's motion over the ground.
    pub fn react(&mut self, own: Kinematics, voyage: &Voyage) {
        let autonomy = &voyage.autonomy;
        let around = Surroundings {
            own,
            own_length: autonomy.vessel.outline.length(),
            waters: &autonomy.waters,
            visibility: autonomy.avoidance.visibility,
        };
        for (id, vessel) in
            self.vessels.iter_mut().filter(|(id, vessel)| vessel.reacts && *id != ContactId::Target)
        {
            let motion = vessel.movement.at(own.time);
            if let Some(helmsman) = self.helmsmen.get_mut(id) {
                vessel.movement = Movement::Course(helmsman.steer(vessel, motion, &around));
            } else if let Some(helmsman) = Helmsman::take_over(vessel, &motion, &around) {
                self.helmsmen.insert(*id, helmsman);
            }
        }
    }

    /// The reports that `sensor`, at the position `own`, gives in `tick`.
    pub fn sense(&mut self, sensor: SensorSettings, own: Point, tick: Tick) -> Vec<Report> {
        self.sensors.settings = sensor;
        self.sensors.reports(&self.vessels, own, tick)
    }

    /// Finds a vessel by name, ignoring case, or by the word `target`.
    pub fn find(&self, name: &str) -> Option<ContactId> {
        let is_named = |(id, vessel): &&(ContactId, SimulatedVessel)| {
            vessel.info.name.to_lowercase() == name.to_lowercase()
                || (*id == ContactId::Target && name == "target")
        };
        self.vessels.iter().find(is_named).map(|&(id, _)| id)
    }

    /// Changes a vessel's true course and speed instantly. The vessel leaves any route or track that it was on.
    pub fn steer(
        &mut self,
        id: ContactId,
        course: ValueChange,
        speed: ValueChange,
        frame: &Frame,
        now: Seconds,
    ) {
        self.change_motion(id, now, |motion| Kinematics {
            course: frame.direction(
                motion.position,
                course.apply_to(frame.true_degrees(motion.position, motion.course)),
            ),
            speed: speed.apply_to(motion.speed).clamp(0.0, MAX_CONTACT_SPEED),
            turn_rate: Angle::ZERO,
            crab_angle: Angle::ZERO,
            ..motion
        });
    }

    pub fn move_to(&mut self, id: ContactId, position: Point, now: Seconds) {
        self.change_motion(id, now, |motion| Kinematics { position, ..motion });
    }

    /// Adds a circular object. Its name is `kind` and a number, such as `rock 1`.
    pub fn add(&mut self, kind: &str, radius: Metres, motion: Kinematics) -> Result<(), String> {
        if self.vessels.len() > MAX_CONTACTS {
            return Err(format!("there are {MAX_CONTACTS} contacts, which is the limit"));
        }
        let name = (1..)
            .map(|number| format!("{kind} {number}"))
            .find(|name| self.find(name).is_none())
            .unwrap_or_default();
        let id = ContactId::Other(self.next_contact_index);
        self.next_contact_index += 1;
        let movement = Movement::Course(motion);
        self.vessels
            .push((id, SimulatedVessel::new(VesselInfo::named(name), Outline::disc(radius), movement)));
        self.sensors.add_coverage(id, kind == KEEP_OUT_NAME_PREFIX);
        Ok(())
    }

    pub fn remove(&mut self, id: ContactId) {
        self.vessels.retain(|&(other, _)| other != id);
    }

    /// Makes a contact the target. The old target becomes a contact, and the two exchange ids.
    pub fn make_target(&mut self, id: ContactId) {
        let index_of = |sought| self.vessels.iter().position(|&(id, _)| id == sought);
        if let Some((old, new)) = index_of(ContactId::Target).zip(index_of(id)) {
            self.vessels.swap(old, new);
            self.vessels[old].0 = ContactId::Target;
            self.vessels[new].0 = id;
            self.sensors.restart_track(ContactId::Target);
            self.sensors.restart_track(id);
            self.helmsmen.remove(&id);
        }
    }

    /// The keep-out areas that an operator has added.
    pub fn keep_outs(&self, now: Seconds) -> impl Iterator<Item = KeepOut> {
        let areas = self.at(now).filter(|&(id, vessel, _)| self.is_keep_out(id, vessel));
        areas.map(|(_, vessel, motion)| KeepOut { centre: motion.position, radius: vessel.outline.radius })
    }

    /// The radius of a keep-out area that an operator has added. Any other `id` gives `None`.
    pub fn keep_out_radius(&self, id: ContactId) -> Option<Metres> {
        let (_, vessel) = self.vessels.iter().find(|(other, _)| *other == id)?;
        self.is_keep_out(id, vessel).then_some(vessel.outline.radius)
    }

    fn target(&self) -> Option<&SimulatedVessel> {
        self.vessels.first().filter(|(id, _)| *id == ContactId::Target).map(|(_, vessel)| vessel)
    }

    fn is_keep_out(&self, id: ContactId, vessel: &SimulatedVessel) -> bool {
        id >= ContactId::Other(self.first_added_index) && vessel.info.name.starts_with(KEEP_OUT_NAME_PREFIX)
    }

    fn change_motion(&mut self, id: ContactId, now: Seconds, change: impl FnOnce(Kinematics) -> Kinematics) {
        if let Some((_, vessel)) = self.vessels.iter_mut().find(|(other, _)| *other == id) {
            vessel.movement = Movement::Course(change(vessel.movement.at(now)));
            self.helmsmen.remove(&id);
        }
    }
}
