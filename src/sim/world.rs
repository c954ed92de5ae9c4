//! The simulated world: own ship, the injected faults and the traffic.

use std::sync::Arc;

use super::Traffic;
use super::faults::Faults;
use super::model_error::ModelError;
use crate::geometry::Vector;
use crate::mission::{Movement, Voyage};
use crate::tick::Tick;
use crate::vessel::{DynamicState, FixState, Orders, OwnShipStatus, Report};

/// The true state of a mission whose own ship is simulated or follows a recorded track.
#[derive(Debug)]
pub struct World {
    pub own: OwnShipStatus,
    pub traffic: Traffic,
    pub faults: Faults,
    model_error: ModelError,
    /// The recorded track that own ship follows. Without one, her manoeuvring model moves her by the orders.
    own_track: Option<Arc<Movement>>,
}

impl World {
    /// A world in which own ship starts at `own` and obeys orders.
    pub fn new(own: DynamicState, traffic: Traffic, seed: u64) -> Self {
        let own = OwnShipStatus { state: own, fix: FixState::Good };
        Self { own, traffic, faults: Faults::default(), model_error: ModelError::draw(seed), own_track: None }
    }

    /// A world in which own ship follows `track`. She is shown at `start` until the track begins.
    pub fn with_own_track(track: Arc<Movement>, start: DynamicState, traffic: Traffic, seed: u64) -> Self {
        let own = OwnShipStatus::without_fix(start);
        let mut world = Self { own, own_track: Some(track), ..Self::new(start, traffic, seed) };
        world.follow_track(Tick::default());
        world
    }

    /// Whether own ship obeys orders.
    pub fn is_own_simulated(&self) -> bool {
        self.own_track.is_none()
    }

    /// Makes own ship leave her recorded track and obey orders.
    pub fn simulate_own_ship(&mut self) {
        self.own_track = None;
        self.own.fix = FixState::Good;
    }

    /// Moves own ship by one tick, to `tick`.
    pub fn advance(&mut self, orders: Orders, voyage: &Voyage, tick: Tick) {
        if self.is_own_simulated() {
            let vessel = &voyage.autonomy.vessel;
            let orders = self.faults.apply_to_orders(orders, &self.own.state, vessel);
            self.own.state = self.model_error.advance(vessel, voyage.model_error, &self.own.state, orders);
            self.own.state.position += self.current(voyage) * Tick::LENGTH;
        }
        self.follow_track(tick);
        if let Some(own) = self.own.known() {
            let current = if self.is_own_simulated() { self.current(voyage) } else { Vector::ZERO };
            self.traffic.react(own.over_ground(current).motion_at(tick.time()), voyage);
        }
    }

    /// The velocity of the water: that of an injected fault, or else the mission's.
    pub fn current(&self, voyage: &Voyage) -> Vector {
        self.faults.current(&voyage.frame).unwrap_or(voyage.current)
    }

    /// Own ship's state as her instruments measure it, with noise and faults. It is `None` without a fix.
    pub fn sense_own(&mut self) -> Option<DynamicState> {
        let own = self.own.known()?;
        self.faults.apply_to_own_state(self.traffic.sensors.measure_own_ship(&own))
    }

    /// The reports of other vessels that arrive in `tick`, with noise and faults.
    pub fn sense_traffic(&mut self, voyage: &Voyage, tick: Tick) -> Vec<Report> {
        let sensor = self.faults.apply_to_sensor(voyage.sensor);
        let mut reports = self.traffic.sense(sensor, self.own.state.position, tick);
        reports.retain(|report| !self.faults.hides(report.id));
        reports
    }

    fn follow_track(&mut self, tick: Tick) {
        let Some(track) = &self.own_track else { return };
        let now = tick.time();
        let motion = track.is_present_at(now).then(|| track.at(now));
        self.own
            .update(motion.map(|motion| DynamicState::steady(motion.position, motion.course, motion.speed)));
    }
}
