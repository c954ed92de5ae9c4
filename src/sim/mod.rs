//! The true world: how everything really moves, what sensors report of it, and how the mission really went.

pub mod deck;
mod encounters;
mod ending;
mod examiner;
mod faults;
mod judge;
mod meddling;
mod movement;
mod score;
mod sensor;

use std::sync::Arc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use encounters::Encounter;
pub use ending::{Ending, Outcome};
pub use examiner::{Appraisal, Examiner};
pub use faults::Faults;
pub use judge::Judge;
pub use meddling::KEEP_OUT;
use sensor::Sensors;

use crate::geometry::{Seconds, Vector};
use crate::mission::directive::Fault;
use crate::mission::{Body, Helm, Sensor, Tick, Voyage};
use crate::traffic::{ContactId, Fix, Report};
use crate::vessel::{Orders, ShipState};

/// How well own ship's position is known.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum FixState {
    Good,
    /// For so many seconds.
    Lost(Seconds),
    Never,
}

/// Of what is live, it knows only what it is told.
#[derive(Debug)]
pub struct World {
    /// With its settings as they have been amended. Its vessels are only those that it began with.
    pub voyage: Arc<Voyage>,
    pub tick: Tick,
    pub helm: Helm,
    /// Without a good fix, as she last was.
    pub own: ShipState,
    pub fix: FixState,
    pub live_target: Option<Fix>,
    pub faults: Faults,
    /// In order of id.
    bodies: Vec<(ContactId, Body)>,
    /// The numbers of the first contact that an operator adds, and of the next.
    first_added: usize,
    next_number: usize,
    sensors: Sensors,
}

impl World {
    pub fn new(voyage: Arc<Voyage>, seed: u64) -> Self {
        let (helm, sensors) = (voyage.helm.clone(), Sensors::new(&voyage, seed));
        let fix = if matches!(helm, Helm::Simulated) { FixState::Good } else { FixState::Never };
        let mut world = Self {
            tick: Tick::default(),
            helm,
            own: voyage.start,
            fix,
            live_target: None,
            faults: Faults::default(),
            bodies: voyage.bodies().map(|(id, body)| (id, body.clone())).collect(),
            first_added: voyage.contacts.len(),
            next_number: voyage.contacts.len(),
            sensors,
            voyage,
        };
        world.follow_track();
        world
    }

    /// A simulated own ship moves through her model and in no other way.
    pub fn advance(&mut self, orders: Orders) {
        if self.is_simulated() {
            let vessel = &self.voyage.autonomy.vessel;
            self.own =
                vessel.advance(&self.own, self.faults.spoil_orders(orders, &self.own, vessel), Tick::LENGTH);
            self.own.position += self.current() * Tick::LENGTH;
        }
        self.tick = self.tick.after(1);
        self.follow_track();
    }

    pub fn current(&self) -> Vector {
        self.faults.current(&self.voyage.frame).unwrap_or(self.voyage.current)
    }

    /// In still water her heading stands for her course, as it does on the bridge.
    pub fn own_over_ground(&self) -> ShipState {
        self.own.carried_by(if self.is_simulated() { self.current() } else { Vector::ZERO })
    }

    pub fn is_simulated(&self) -> bool {
        matches!(self.helm, Helm::Simulated)
    }

    /// From now on own ship obeys the engine.
    pub fn take_helm(&mut self) {
        (self.helm, self.fix) = (Helm::Simulated, FixState::Good);
    }

    /// Where a live own ship is now; `None` if there is no good fix.
    pub fn hear_own(&mut self, own: Option<ShipState>) {
        self.own = own.unwrap_or(self.own);
        self.fix = match self.fix {
            _ if own.is_some() => FixState::Good,
            FixState::Good => FixState::Lost(0.0),
            FixState::Lost(age) => FixState::Lost(Tick::at(age).after(1).time()),
            FixState::Never => FixState::Never,
        };
    }

    fn follow_track(&mut self) {
        let Helm::Recorded(track) = &self.helm else { return };
        let now = self.tick.time();
        let fix = track.is_present_at(now).then(|| track.at(now));
        self.hear_own(fix.map(|fix| ShipState::steady(fix.position, fix.course, fix.speed)));
    }

    pub fn target(&self) -> Option<Fix> {
        self.target_body().map(|target| target.movement.at(self.tick.time())).or(self.live_target)
    }

    fn target_body(&self) -> Option<&Body> {
        self.bodies.first().filter(|(id, _)| *id == ContactId::Target).map(|(_, body)| body)
    }

    /// Where the target and each contact really are. A contact on a recorded track exists only while she is heard.
    pub fn truth(&self) -> impl Iterator<Item = (ContactId, &Body, Fix)> {
        let now = self.tick.time();
        let present = self
            .bodies
            .iter()
            .map(|(id, body)| (*id, body))
            .filter(move |(id, body)| *id == ContactId::Target || body.movement.is_present_at(now));
        present.map(move |(id, body)| (id, body, body.movement.at(now)))
    }

    /// Without her instruments' errors.
    pub fn known_own(&self) -> Option<ShipState> {
        (self.fix == FixState::Good).then_some(self.own)
    }

    /// Own ship as her instruments have her.
    pub fn sense_own(&mut self) -> Option<ShipState> {
        let own = self.known_own()?;
        self.faults.spoil_reading(self.sensors.own_ship(&own))
    }

    /// The reports that arrive in this tick.
    pub fn sense(&mut self) -> Vec<Report> {
        let usual = self.voyage.sensor;
        self.sensors.sensor =
            Sensor { position_noise: self.faults.noise().unwrap_or(usual.position_noise), ..usual };
        let mut reports = self.sensors.reports(&self.bodies, self.own.position, self.tick);
        reports.retain(|report| report.id != ContactId::Target || !self.faults.has(Fault::TargetLost));
        reports
    }
}
