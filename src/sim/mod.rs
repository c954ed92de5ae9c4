//! The true world: how everything really moves, what sensors report of it, and how the mission really went.

mod judge;
mod movement;

use std::sync::Arc;

pub use judge::{Judge, Outcome};

use crate::engine::Tick;
use crate::mission::{Body, Mission, Movement};
use crate::traffic::{ContactId, Fix, Report};
use crate::vessel::{Orders, ShipState};

#[derive(Debug)]
pub struct World {
    pub mission: Arc<Mission>,
    pub tick: Tick,
    pub own: ShipState,
    /// For each body on a recorded track, how many of her reports have been delivered.
    delivered: Vec<usize>,
}

impl World {
    pub fn new(mission: Arc<Mission>) -> Self {
        Self {
            tick: Tick::default(),
            own: mission.start,
            delivered: vec![0; bodies(&mission).count()],
            mission,
        }
    }

    /// Own ship moves through her model and in no other way.
    pub fn advance(&mut self, orders: Orders) {
        self.own = self.mission.autonomy.vessel.advance(&self.own, orders, Tick::LENGTH);
        self.tick = self.tick.after(1);
    }

    /// Where the target and each contact really are. A contact on a recorded track exists only while it lasts.
    pub fn truth(&self) -> impl Iterator<Item = (ContactId, &Body, Fix)> {
        let now = self.tick.time();
        let present = bodies(&self.mission)
            .filter(move |(id, body)| *id == ContactId::Target || body.movement.lasts_at(now));
        present.map(move |(id, body)| (id, body, body.movement.at(now)))
    }

    /// The reports that arrive in this tick. The target is heard at any range.
    pub fn sense(&mut self) -> Vec<Report> {
        let now = self.tick.time();
        let mut reports = Vec::new();
        for ((id, body), delivered) in bodies(&self.mission).zip(&mut self.delivered) {
            let mut report = |time, position, course, speed| {
                if id == ContactId::Target
                    || self.own.position.distance(position) - body.radius <= self.mission.sensor_range
                {
                    reports.push(Report {
                        id,
                        name: body.name.clone(),
                        radius: body.radius,
                        time,
                        position,
                        course,
                        speed,
                    });
                }
            };
            if let Movement::Track(points) = &body.movement {
                for point in points[*delivered..].iter().take_while(|point| point.time <= now) {
                    report(point.time, point.position, point.course, point.speed);
                    *delivered += 1;
                }
            } else {
                let fix = body.movement.at(now);
                report(now, fix.position, Some(fix.course), Some(fix.speed));
            }
        }
        reports
    }
}

fn bodies(mission: &Mission) -> impl Iterator<Item = (ContactId, &Body)> {
    let contacts = mission.contacts.iter().enumerate().map(|(index, body)| (ContactId::Other(index), body));
    mission.target.iter().map(|body| (ContactId::Target, body)).chain(contacts)
}
