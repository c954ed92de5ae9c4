//! The faults that have been injected, for as long as each lasts.

use std::mem::discriminant;

use crate::geometry::{Frame, Point, Seconds, Vector};
use crate::mission::Sensor;
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Orders, VesselModel};
use crate::view::directive::Fault;

#[derive(Debug, Default)]
pub struct Faults(Vec<Injected>);

#[derive(Debug)]
struct Injected {
    fault: Fault,
    /// The words by which it was injected.
    text: String,
    until: Option<Tick>,
}

impl Faults {
    /// It takes the place of another of its kind.
    pub fn inject(&mut self, fault: Fault, text: String, until: Option<Tick>) {
        self.0.retain(|other| discriminant(&other.fault) != discriminant(&fault));
        self.0.push(Injected { fault, text, until });
    }

    /// Ends those whose time is up at `tick`, and names them.
    pub fn expire(&mut self, tick: Tick) -> Vec<String> {
        let is_over = |injected: &mut Injected| injected.until.is_some_and(|until| until <= tick);
        self.0.extract_if(.., is_over).map(|injected| injected.text).collect()
    }

    pub fn mend(&mut self) {
        self.0.clear();
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|injected| injected.text.as_str())
    }

    /// Whether the reports of a vessel are withheld.
    pub fn hides(&self, id: ContactId) -> bool {
        id == ContactId::Target && self.all().any(|fault| fault == Fault::TargetLost)
    }

    /// Returns `sensor` with any injected position noise.
    pub fn spoil_sensor(&self, sensor: Sensor) -> Sensor {
        let noise =
            self.all().find_map(|fault| if let Fault::Noise(noise) = fault { Some(noise) } else { None });
        Sensor { position_noise: noise.unwrap_or(sensor.position_noise), ..sensor }
    }

    pub fn plan_latency(&self) -> Option<Seconds> {
        self.all()
            .find_map(|fault| if let Fault::SlowPlanner(latency) = fault { Some(latency) } else { None })
    }

    pub fn current(&self, frame: &Frame) -> Option<Vector> {
        self.all().find_map(|fault| match fault {
            Fault::Current { set_deg, drift } => Some(frame.direction(Point::ZERO, set_deg).unit() * drift),
            _ => None,
        })
    }

    /// What the steering gear and the engine of a ship in `state` make of `orders`.
    pub fn spoil_orders(&self, mut orders: Orders, state: &DynamicState, vessel: &VesselModel) -> Orders {
        for fault in self.all() {
            match fault {
                Fault::RudderJam(Some(angle)) => orders.rudder = angle,
                Fault::RudderJam(None) => orders.rudder = state.rudder,
                // The gear closes the gap to its order in about a second.
                Fault::RudderSlow(share) => {
                    orders.rudder = state.rudder
                        + (orders.rudder - state.rudder).limited(vessel.characteristics.rudder_rate) * share
                }
                Fault::ThrustLost => orders.thrust = 0.0,
                _ => {}
            }
        }
        orders
    }

    /// What the instruments make of `state`.
    pub fn spoil_reading(&self, mut state: DynamicState) -> Option<DynamicState> {
        for fault in self.all() {
            match fault {
                Fault::PositionLost => return None,
                Fault::PositionJump(east) => state.position.x += east,
                Fault::Compass(bias) => state.heading = state.heading + bias,
                _ => {}
            }
        }
        Some(state)
    }

    fn all(&self) -> impl Iterator<Item = Fault> {
        self.0.iter().map(|injected| injected.fault)
    }
}
