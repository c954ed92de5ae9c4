//! Injected faults, and their effects on sensors, steering and the planner.

use std::mem::discriminant;

use crate::geometry::{Frame, Point, Seconds, Vector};
use crate::mission::SensorSettings;
use crate::tick::Tick;
use crate::vessel::{ContactId, DynamicState, Orders, VesselModel};
use crate::view::directive::Fault;

/// The injected faults that are active. There is at most one of each kind.
#[derive(Debug, Default)]
pub struct Faults {
    active: Vec<InjectedFault>,
}

#[derive(Debug)]
struct InjectedFault {
    fault: Fault,
    /// The command that injected the fault, as it was typed.
    text: String,
    /// When the fault ends. With `None` it lasts until the `clear` command.
    until: Option<Tick>,
}

impl Faults {
    /// Starts a fault, which replaces any other of the same kind.
    pub fn inject(&mut self, fault: Fault, text: String, until: Option<Tick>) {
        self.active.retain(|other| discriminant(&other.fault) != discriminant(&fault));
        self.active.push(InjectedFault { fault, text, until });
    }

    /// Ends the faults that have expired by `tick`, and returns their descriptions.
    pub fn expire(&mut self, tick: Tick) -> Vec<String> {
        let is_over = |injected: &mut InjectedFault| injected.until.is_some_and(|until| until <= tick);
        self.active.extract_if(.., is_over).map(|injected| injected.text).collect()
    }

    pub fn clear(&mut self) {
        self.active.clear();
    }

    pub fn descriptions(&self) -> impl Iterator<Item = &str> {
        self.active.iter().map(|injected| injected.text.as_str())
    }

    /// Whether the reports of a vessel are withheld.
    pub fn hides(&self, id: ContactId) -> bool {
        id == ContactId::Target && self.all().any(|fault| fault == Fault::TargetLost)
    }

    /// Returns `sensor` with any injected position noise.
    pub fn apply_to_sensor(&self, sensor: SensorSettings) -> SensorSettings {
        let noise =
            self.all().find_map(|fault| if let Fault::Noise(noise) = fault { Some(noise) } else { None });
        SensorSettings { position_noise: noise.unwrap_or(sensor.position_noise), ..sensor }
    }

    /// How long a plan takes to come into effect, if a slow planner has been injected.
    pub fn plan_latency(&self) -> Option<Seconds> {
        self.all()
            .find_map(|fault| if let Fault::SlowPlanner(latency) = fault { Some(latency) } else { None })
    }

    /// The velocity of an injected current.
    pub fn current(&self, frame: &Frame) -> Option<Vector> {
        self.all().find_map(|fault| match fault {
            Fault::Current { set_deg, drift } => Some(frame.direction(Point::ZERO, set_deg).unit() * drift),
            _ => None,
        })
    }

    /// Returns the orders as the faulty steering gear and propulsion carry them out.
    pub fn apply_to_orders(&self, mut orders: Orders, state: &DynamicState, vessel: &VesselModel) -> Orders {
        for fault in self.all() {
            match fault {
                Fault::RudderJam(Some(angle)) => orders.rudder = angle,
                Fault::RudderJam(None) => orders.rudder = state.rudder,
                // The rudder's time constant is one second, so limiting the order's distance from the present angle
                // limits the rudder's rate.
                Fault::RudderSlow(fraction) => {
                    orders.rudder = state.rudder
                        + (orders.rudder.clamped(vessel.characteristics.max_rudder) - state.rudder)
                            .clamped(vessel.characteristics.rudder_rate)
                            * fraction
                }
                Fault::ThrustLost => orders.thrust = 0.0,
                _ => {}
            }
        }
        orders
    }

    /// Returns `state` as the faulty instruments measure it, or `None` if the position is lost.
    pub fn apply_to_own_state(&self, mut state: DynamicState) -> Option<DynamicState> {
        for fault in self.all() {
            match fault {
                Fault::PositionLost => return None,
                Fault::PositionJump(east) => state.position.x += east,
                Fault::Compass(bias) => state.heading += bias,
                _ => {}
            }
        }
        Some(state)
    }

    fn all(&self) -> impl Iterator<Item = Fault> {
        self.active.iter().map(|injected| injected.fault)
    }
}
