//! What an operator can do to the other vessels.

use super::World;
use crate::geometry::{Angle, Metres, MetresPerSecond, Point};
use crate::mission::directive::Change;
use crate::mission::{Body, MAX_CONTACTS, MAX_SPEED, Movement};
use crate::traffic::{ContactId, Fix};

/// How the names of an operator's keep-out areas begin.
pub const KEEP_OUT: &str = "keep-out";

impl World {
    /// By her name in either case, or `target`.
    pub fn find(&self, name: &str) -> Result<ContactId, String> {
        let is_hers = |(id, body): &&(ContactId, Body)| {
            body.name.to_lowercase() == name.to_lowercase() || (*id == ContactId::Target && name == "target")
        };
        self.bodies
            .iter()
            .find(is_hers)
            .map(|&(id, _)| id)
            .ok_or(format!("no simulated vessel is called {name}"))
    }

    /// She turns at once, and leaves any route or track that she was on.
    pub fn steer(&mut self, id: ContactId, course: Change, speed: Change) {
        let frame = self.voyage.frame;
        self.change_fix(id, |fix| Fix {
            course: frame.direction(fix.position, course.of(frame.true_degrees(fix.position, fix.course))),
            speed: speed.of(fix.speed).clamp(0.0, MAX_SPEED),
            turn_rate: Angle::ZERO,
            ..fix
        });
    }

    pub fn shift(&mut self, id: ContactId, position: Point) {
        self.change_fix(id, |fix| Fix { position, ..fix });
    }

    /// Her name is `kind` and a number.
    pub fn add(
        &mut self,
        kind: &str,
        radius: Metres,
        position: Point,
        (course, speed): (Angle, MetresPerSecond),
    ) -> Result<(), String> {
        if self.bodies.len() > MAX_CONTACTS {
            return Err(format!("there are {MAX_CONTACTS} contacts, which is the limit"));
        }
        let name = (1..)
            .map(|number| format!("{kind} {number}"))
            .find(|name| self.find(name).is_err())
            .unwrap_or_default();
        let movement = Movement::Course(Fix::straight(self.tick.time(), position, course, speed));
        let id = ContactId::Other(self.next_number);
        self.next_number += 1;
        self.bodies.push((id, Body { name: name.as_str().into(), radius, half_length: 0.0, movement }));
        self.sensors.cover(id, kind == KEEP_OUT);
        Ok(())
    }

    pub fn remove(&mut self, id: ContactId) {
        self.bodies.retain(|&(other, _)| other != id);
    }

    /// She and the target change ids, and so places in the list.
    pub fn make_target(&mut self, id: ContactId) {
        let place = |sought| self.bodies.iter().position(|&(id, _)| id == sought);
        if let Some((old, new)) = place(ContactId::Target).zip(place(id)) {
            self.bodies.swap(old, new);
            (self.bodies[old].0, self.bodies[new].0) = (ContactId::Target, id);
            [ContactId::Target, id].into_iter().for_each(|id| self.sensors.rewind(id));
        }
    }

    /// East, north and radius.
    pub fn keep_outs(&self) -> Vec<[Metres; 3]> {
        let areas = self.truth().filter(|&(id, body, _)| self.is_keep_out(id, body));
        areas.map(|(_, body, fix)| [fix.position.x, fix.position.y, body.radius]).collect()
    }

    /// `None` unless `id` is one of an operator's keep-out areas.
    pub fn keep_out_radius(&self, id: ContactId) -> Option<Metres> {
        let (_, body) = self.bodies.iter().find(|(other, _)| *other == id)?;
        self.is_keep_out(id, body).then_some(body.radius)
    }

    fn is_keep_out(&self, id: ContactId, body: &Body) -> bool {
        id >= ContactId::Other(self.first_added) && body.name.starts_with(KEEP_OUT)
    }

    fn change_fix(&mut self, id: ContactId, change: impl FnOnce(Fix) -> Fix) {
        if let Some((_, body)) = self.bodies.iter_mut().find(|(other, _)| *other == id) {
            body.movement = Movement::Course(change(body.movement.at(self.tick.time())));
        }
    }
}
