//! The true world: how everything really moves, what sensors report of it, and how the mission really went.

pub mod deck;
mod encounters;
mod ending;
mod judge;
mod movement;
mod score;
mod sensor;

use std::sync::Arc;

pub use encounters::Encounter;
pub use ending::{Ending, Outcome};
pub use judge::Judge;
use sensor::Sensors;

use crate::engine::Tick;
use crate::mission::{Body, Voyage};
use crate::traffic::{ContactId, Fix, Report};
use crate::vessel::{Orders, ShipState};

#[derive(Debug)]
pub struct World {
    pub voyage: Arc<Voyage>,
    pub tick: Tick,
    pub own: ShipState,
    sensors: Sensors,
}

impl World {
    pub fn new(voyage: Arc<Voyage>, seed: u64) -> Self {
        Self { tick: Tick::default(), own: voyage.start, sensors: Sensors::new(&voyage, seed), voyage }
    }

    /// Own ship moves through her model and in no other way.
    pub fn advance(&mut self, orders: Orders) {
        self.own = self.voyage.autonomy.vessel.advance(&self.own, orders, Tick::LENGTH);
        self.tick = self.tick.after(1);
    }

    /// Where the target and each contact really are. A contact on a recorded track exists only while it lasts.
    pub fn truth(&self) -> impl Iterator<Item = (ContactId, &Body, Fix)> {
        let now = self.tick.time();
        let present = self
            .voyage
            .bodies()
            .filter(move |(id, body)| *id == ContactId::Target || body.movement.lasts_at(now));
        present.map(move |(id, body)| (id, body, body.movement.at(now)))
    }

    /// Own ship as her instruments have her.
    pub fn sense_own(&mut self) -> ShipState {
        self.sensors.own_ship(&self.own)
    }

    /// The reports that arrive in this tick.
    pub fn sense(&mut self) -> Vec<Report> {
        self.sensors.reports(&self.voyage, self.own.position, self.tick)
    }
}
