//! Integrates a vessel's motion under rudder and thrust orders.

use super::models::Characteristics;
use super::{BodyVelocity, Demand, DynamicState, Dynamics, Orders, Outline};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds};

/// The time constant of the steering gear.
pub const RUDDER_LAG: Seconds = 1.0;
/// Planned turns are 6% wider than the tightest possible, so that guidance has some rudder left for corrections.
const TURN_RADIUS_MARGIN: f64 = 1.06;
/// The speed of the second turning trial, as a share of the cruise speed.
const SLOW_TRIAL_SHARE: f64 = 0.3;

/// A manoeuvring model set up for one mission, with its cruise speed and its turning radius at that speed.
///
/// Its autopilot is in `autopilot.rs`, and its path following is in `guidance.rs`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct VesselModel {
    pub(super) dynamics: Dynamics,
    pub characteristics: Characteristics,
    /// The highest speed that the mission allows.
    pub cruise_speed: MetresPerSecond,
    /// The radius of the tightest turn that a plan may use.
    pub turn_radius: Metres,
    /// The same at [`SLOW_TRIAL_SHARE`] of the cruise speed. A boat that steers by thrust turns tighter when slow.
    slow_turn_radius: Metres,
    /// The hull, pointing north.
    pub outline: Outline,
}

impl VesselModel {
    /// Sets up the model, and measures its turning radius by simulating a turn to each side.
    pub fn new(dynamics: Dynamics, cruise_speed: MetresPerSecond) -> Self {
        let characteristics = dynamics.characteristics();
        let outline = Outline::hull(characteristics.length, Some(characteristics.beam));
        let mut vessel = Self {
            dynamics,
            characteristics,
            cruise_speed,
            turn_radius: 0.0,
            slow_turn_radius: 0.0,
            outline,
        };
        [vessel.turn_radius, vessel.slow_turn_radius] =
            [cruise_speed, SLOW_TRIAL_SHARE * cruise_speed].map(|speed| {
                TURN_RADIUS_MARGIN
                    * vessel.trial_turn_radius(1.0, speed).max(vessel.trial_turn_radius(-1.0, speed))
            });
        vessel
    }

    /// The turning radius at `speed`, interpolated between the two trials.
    pub fn turn_radius_at(&self, speed: MetresPerSecond) -> Metres {
        let fraction = (speed / self.cruise_speed - SLOW_TRIAL_SHARE) / (1.0 - SLOW_TRIAL_SHARE);
        self.slow_turn_radius + (self.turn_radius - self.slow_turn_radius) * fraction.clamp(0.0, 1.0)
    }

    pub fn with_outline(self, outline: Outline) -> Self {
        Self { outline, ..self }
    }

    /// Half the tactical diameter in the hardest turn that the autopilot makes. `side` is -1 for port and 1 for
    /// starboard.
    fn trial_turn_radius(&self, side: f64, speed: MetresPerSecond) -> Metres {
        let mut state = DynamicState::steady(Point::ZERO, Angle::ZERO, speed);
        let step = self.characteristics.planning_step;
        for _ in 0..100_000 {
            if state.heading.abs() >= Angle::HALF_TURN {
                break;
            }
            state = self.advance(&state, self.orders(&state, Demand::new(side, speed)), step);
        }
        (state.position.x.abs() / 2.0).max(1.0)
    }

    /// The state one `step` later, by the midpoint rule. The orders are clamped to the vessel's limits.
    pub fn advance(&self, state: &DynamicState, orders: Orders, step: Seconds) -> DynamicState {
        let Characteristics { max_rudder, rudder_rate, astern_thrust, .. } = self.characteristics;
        let thrust = orders.thrust.clamp(-astern_thrust, 1.0);
        let moved = |rates_at: &DynamicState, time: Seconds| {
            let rudder_speed = (orders.rudder.clamped(max_rudder) - rates_at.rudder) * (1.0 / RUDDER_LAG);
            let acceleration = self.dynamics.accelerations(rates_at.body_velocity, rates_at.rudder, thrust);
            DynamicState {
                position: state.position + rates_at.velocity() * time,
                heading: state.heading + Angle::from_radians(rates_at.body_velocity.yaw_rate * time),
                body_velocity: BodyVelocity {
                    // Astern thrust only brakes, because none of the models is valid when moving astern.
                    surge: (state.body_velocity.surge + acceleration.surge * time).max(0.0),
                    sway: state.body_velocity.sway + acceleration.sway * time,
                    yaw_rate: state.body_velocity.yaw_rate + acceleration.yaw_rate * time,
                },
                rudder: state.rudder + rudder_speed.clamped(rudder_rate) * time,
            }
        };
        moved(&moved(state, step / 2.0), step)
    }
}
