//! Integrates a vessel's motion under rudder and thrust orders.

use super::models::Characteristics;
use super::{BodyVelocity, Demand, DynamicState, Dynamics, Orders};
use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Seconds};

/// The time constant of the steering gear.
pub const RUDDER_LAG: Seconds = 1.0;
/// Planned turns are 6% wider than the tightest possible, so that guidance has some rudder left for corrections.
const TURN_RADIUS_MARGIN: f64 = 1.06;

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
}

impl VesselModel {
    /// Sets up the model, and measures its turning radius by simulating a turn to each side.
    pub fn new(dynamics: Dynamics, cruise_speed: MetresPerSecond) -> Self {
        let mut vessel =
            Self { dynamics, characteristics: dynamics.characteristics(), cruise_speed, turn_radius: 0.0 };
        vessel.turn_radius =
            TURN_RADIUS_MARGIN * vessel.trial_turn_radius(1.0).max(vessel.trial_turn_radius(-1.0));
        vessel
    }

    /// Half the tactical diameter in the hardest turn that the autopilot makes. `side` is -1 for port and 1 for
    /// starboard.
    fn trial_turn_radius(&self, side: f64) -> Metres {
        let mut state = DynamicState::steady(Point::ZERO, Angle::ZERO, self.cruise_speed);
        let step = self.characteristics.planning_step;
        for _ in 0..100_000 {
            if state.heading.abs() >= Angle::HALF_TURN {
                break;
            }
            state = self.advance(&state, self.orders(&state, Demand::new(side, self.cruise_speed)), step);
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
