//! Detects that the rudder or the propulsion does not respond as own ship's model predicts.

use crate::geometry::{Angle, Seconds};
use crate::tick::Tick;
use crate::vessel::{DynamicState, Orders};

/// The rudder is assessed each time that its predicted travel adds up to this angle.
const ASSESSED_TRAVEL: Angle = Angle::from_degrees(2.0);
/// A rudder that makes less than this share of its predicted travel is jammed.
const JAMMED_TRAVEL_SHARE: f64 = 0.02;
/// A working rudder makes at least this share of its predicted travel. It may exceed the prediction by the same margin.
const WORKING_TRAVEL_SHARE: f64 = 0.9;
/// An acceleration that is less than predicted by more than this, in m/s², is a sign of lost thrust.
const MAX_ACCELERATION_SHORTFALL: f64 = 0.002;
/// Thrust counts as lost when the shortfall has lasted this long.
const THRUST_LOST_AFTER: Seconds = 1.0;
/// A jammed rudder is ordered to move by this angle, so that its recovery can be seen.
const TEST_RUDDER_MOVEMENT: Angle = Angle::from_degrees(5.0);

/// How well the rudder follows its orders.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum RudderStatus {
    #[default]
    Working,
    Slow,
    Jammed,
}

/// Monitors the rudder and the propulsion, by comparing own ship's measured response with her model's.
#[derive(Debug, Default)]
pub struct ActuatorMonitor {
    pub rudder: RudderStatus,
    pub has_lost_thrust: bool,
    /// The rudder's predicted travel since it was last assessed, in radians.
    predicted_travel: f64,
    /// The rudder's measured travel in the predicted direction over the same time, in radians.
    measured_travel: f64,
    /// How long the acceleration has been less than predicted.
    shortfall_duration: Seconds,
}

impl ActuatorMonitor {
    /// Compares the `measured` state with the one that was `predicted` from the `previous` state and its `orders`.
    pub fn observe(
        &mut self,
        previous: &DynamicState,
        orders: Orders,
        predicted: &DynamicState,
        measured: &DynamicState,
    ) {
        let predicted_step = (predicted.rudder - previous.rudder).radians();
        let measured_step = (measured.rudder - previous.rudder).radians();
        self.predicted_travel += predicted_step.abs();
        self.measured_travel += measured_step * predicted_step.signum();
        if self.predicted_travel >= ASSESSED_TRAVEL.radians() {
            self.rudder = match self.measured_travel / self.predicted_travel {
                ..JAMMED_TRAVEL_SHARE => RudderStatus::Jammed,
                share if (WORKING_TRAVEL_SHARE..=2.0 - WORKING_TRAVEL_SHARE).contains(&share) => {
                    RudderStatus::Working
                }
                _ => RudderStatus::Slow,
            };
            self.predicted_travel = 0.0;
            self.measured_travel = 0.0;
        }

        let shortfall = (predicted.body_velocity.surge - measured.body_velocity.surge)
            * orders.thrust.signum()
            / Tick::LENGTH;
        // A rudder at the wrong angle adds drag, which must not be mistaken for a new loss of thrust.
        let has_shortfall = shortfall > MAX_ACCELERATION_SHORTFALL
            && (self.has_lost_thrust || measured.rudder == predicted.rudder);
        self.shortfall_duration = if has_shortfall { self.shortfall_duration + Tick::LENGTH } else { 0.0 };
        self.has_lost_thrust = self.shortfall_duration >= THRUST_LOST_AFTER
            || (self.has_lost_thrust && (has_shortfall || orders.thrust < 0.1));
    }

    /// Changes `orders` so that a failed actuator is always asked to do something. Otherwise its recovery would
    /// not be seen.
    pub fn with_recovery_test(&self, mut orders: Orders, own: &DynamicState) -> Orders {
        if self.rudder == RudderStatus::Jammed {
            orders.rudder =
                own.rudder - TEST_RUDDER_MOVEMENT * if own.rudder.radians() < 0.0 { -1.0 } else { 1.0 };
        }
        if self.has_lost_thrust {
            orders.thrust = orders.thrust.max(0.2);
        }
        orders
    }
}
