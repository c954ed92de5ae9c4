//! Detects that the rudder or the propulsion does not respond as own ship's model predicts.

use crate::geometry::{Angle, Seconds};
use crate::tick::Tick;
use crate::vessel::{DynamicState, Orders, VesselModel};

/// The rudder is assessed each time that its predicted travel adds up to this angle.
const ASSESSED_TRAVEL: Angle = Angle::from_degrees(2.0);
/// A rudder that makes less than this share of its predicted travel is jammed.
const JAMMED_TRAVEL_SHARE: f64 = 0.02;
/// A working rudder makes at least this share of its predicted travel. A real one may be much slower than its model.
const WORKING_TRAVEL_SHARE: f64 = 0.52;
/// A jammed rudder must be seen working in this many assessments in a row. It may run towards its jammed angle just
/// when it is ordered that way.
const ASSESSMENTS_TO_RECOVER: u8 = 8;
/// A sound vessel's acceleration may differ from her model's by this share.
const MODEL_TOLERANCE: f64 = 0.5;
/// Thrust may be lost if the acceleration lacks this share of what the thrust should add, beyond the model's tolerance.
const LOST_THRUST_SHARE: f64 = 0.4;
/// A shortfall of acceleration that is less than this, in m/s², is too small to measure.
const MIN_ACCELERATION_SHORTFALL: f64 = 0.002;
/// Thrust counts as lost when the shortfall has lasted this long.
const THRUST_LOST_AFTER: Seconds = 1.0;
/// A jammed rudder is ordered to move by this angle, so that its recovery can be seen.
const TEST_RUDDER_MOVEMENT: Angle = Angle::from_degrees(5.0);
/// A failed engine is ordered to give at least this thrust, and enough to hold the speed, so that its recovery can be seen.
const TEST_THRUST: f64 = 0.2;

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
    /// The number of assessments in a row in which a jammed rudder has followed its orders.
    good_assessments: u8,
    /// How long the acceleration has been less than predicted.
    shortfall_duration: Seconds,
}

impl ActuatorMonitor {
    /// Compares the `measured` state with the one that was `predicted` from the `previous` state and its `orders`.
    pub fn observe(
        &mut self,
        vessel: &VesselModel,
        previous: &DynamicState,
        orders: Orders,
        predicted: &DynamicState,
        measured: &DynamicState,
    ) {
        self.check_rudder(previous, predicted, measured);
        self.check_thrust(vessel, previous, orders.thrust, measured);
    }

    fn check_rudder(&mut self, previous: &DynamicState, predicted: &DynamicState, measured: &DynamicState) {
        let predicted_step = (predicted.rudder - previous.rudder).radians();
        let measured_step = (measured.rudder - previous.rudder).radians();
        self.predicted_travel += predicted_step.abs();
        self.measured_travel += measured_step * predicted_step.signum();
        if self.predicted_travel < ASSESSED_TRAVEL.radians() {
            return;
        }
        let seen = match self.measured_travel / self.predicted_travel {
            ..JAMMED_TRAVEL_SHARE => RudderStatus::Jammed,
            ..WORKING_TRAVEL_SHARE => RudderStatus::Slow,
            _ => RudderStatus::Working,
        };
        self.predicted_travel = 0.0;
        self.measured_travel = 0.0;
        let is_recovering = self.rudder == RudderStatus::Jammed && seen != RudderStatus::Jammed;
        self.good_assessments = if is_recovering { self.good_assessments + 1 } else { 0 };
        if !is_recovering || self.good_assessments >= ASSESSMENTS_TO_RECOVER {
            self.rudder = seen;
        }
    }

    /// Compares the measured acceleration with the model's, with the ordered `thrust` and with none.
    fn check_thrust(
        &mut self,
        vessel: &VesselModel,
        previous: &DynamicState,
        thrust: f64,
        measured: &DynamicState,
    ) {
        let acceleration =
            |state: &DynamicState| (state.body_velocity.surge - previous.body_velocity.surge) / Tick::LENGTH;
        let modelled = |from: &DynamicState, thrust| {
            acceleration(&vessel.advance(from, Orders { rudder: from.rudder, thrust }, Tick::LENGTH))
        };
        // The measured rudder angle is used, so that the drag of a faulty rudder is not taken for a loss of thrust.
        let from = DynamicState { rudder: measured.rudder, ..*previous };
        let expected = modelled(&from, thrust);
        let shortfall = (expected - acceleration(measured)) * thrust.signum();
        let exceeds_tolerance = || {
            let straight = DynamicState::steady(from.position, from.heading, from.body_velocity.surge);
            let turning_drag = modelled(&straight, thrust) - expected;
            let from_thrust = expected - modelled(&from, 0.0);
            shortfall
                > MODEL_TOLERANCE * (expected.abs() + turning_drag.abs())
                    + LOST_THRUST_SHARE * from_thrust.abs()
        };
        let has_shortfall = shortfall > MIN_ACCELERATION_SHORTFALL && exceeds_tolerance();
        self.shortfall_duration = if has_shortfall { self.shortfall_duration + Tick::LENGTH } else { 0.0 };
        // The test thrust holds own ship's speed. If the thrust is still lost, she slows nearly as the model does.
        let has_recovered = || {
            let coasting = modelled(&from, 0.0);
            thrust > 0.0 && acceleration(measured) > MODEL_TOLERANCE / 2.0 * (coasting + expected.max(0.0))
        };
        self.has_lost_thrust =
            self.shortfall_duration >= THRUST_LOST_AFTER || (self.has_lost_thrust && !has_recovered());
    }

    /// Changes `orders` so that a failed actuator is always asked to do something. Otherwise its recovery would
    /// not be seen.
    pub fn with_recovery_test(&self, mut orders: Orders, vessel: &VesselModel, own: &DynamicState) -> Orders {
        if self.rudder == RudderStatus::Jammed {
            orders.rudder =
                own.rudder - TEST_RUDDER_MOVEMENT * if own.rudder.radians() < 0.0 { -1.0 } else { 1.0 };
        }
        if self.has_lost_thrust {
            orders.thrust = orders.thrust.max(TEST_THRUST).max(vessel.thrust_for(own, own.speed()));
        }
        orders
    }
}
