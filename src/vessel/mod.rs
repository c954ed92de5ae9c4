//! Manoeuvring models, and the autopilot and guidance that steer them.

mod autopilot;
mod colregs;
pub mod flight_deck;
mod guidance;
mod info;
mod kinematics;
mod models;
mod outline;
mod report;
mod state;
mod status;
#[cfg(test)]
mod tests;
mod zone;

pub use autopilot::Demand;
pub use colregs::{Aspect, Role};
pub use guidance::{PathFollower, TimedState};
pub use info::{VesselInfo, tidied};
pub use kinematics::{CourseAndSpeed, Cpa, Kinematics, MAX_SPEED};
pub use models::{BodyVelocity, Dynamics, Norrbin};
pub use outline::{DEFAULT_RADIUS, Outline, radius_subtending};
pub use report::{ContactId, Fix, Report, Uncertainty};
pub use state::VesselState;
pub use status::{AvoidanceState, FixState, OwnShipStatus, Phase};
pub use zone::{Zone, ZoneRadii};

use crate::geometry::{Angle, Metres, MetresPerSecond, Point, Pose, Seconds, Vector};
use models::Characteristics;

/// The time constant of the steering gear.
const RUDDER_LAG: Seconds = 1.0;

/// Everything that a manoeuvring model knows of a vessel at one moment.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct DynamicState {
    pub position: Point,
    pub heading: Angle,
    pub motion: BodyVelocity,
    /// Positive turns the bow to starboard.
    pub rudder: Angle,
}

impl DynamicState {
    pub fn steady(position: Point, heading: Angle, speed: MetresPerSecond) -> Self {
        Self {
            position,
            heading,
            motion: BodyVelocity { surge: speed, ..BodyVelocity::default() },
            rudder: Angle::ZERO,
        }
    }

    /// The state `share` of the way from this one to `next`.
    fn towards(&self, next: &Self, share: f64) -> Self {
        let blend = |part: fn(&BodyVelocity) -> f64| {
            part(&self.motion) + (part(&next.motion) - part(&self.motion)) * share
        };
        Self {
            position: self.position.lerp(next.position, share),
            heading: self.heading + self.heading.turn_to(next.heading) * share,
            motion: BodyVelocity {
                surge: blend(|m| m.surge),
                sway: blend(|m| m.sway),
                yaw_rate: blend(|m| m.yaw_rate),
            },
            rudder: self.rudder + (next.rudder - self.rudder) * share,
        }
    }

    /// The same ship in still water, heading and going as `current` makes her go over the ground.
    pub fn carried_by(&self, current: Vector) -> Self {
        // With little way on she is not so much crabbing as drifting.
        const MOST_CRAB: Angle = Angle::from_degrees(45.0);
        if current == Vector::ZERO {
            return *self;
        }
        let (ahead, BodyVelocity { surge, sway, yaw_rate }) = (self.heading.unit(), self.motion);
        let made_good = ahead * surge + current;
        let crab = self.heading.turn_to(Angle::of(made_good)).limited(MOST_CRAB)
            * (surge / current.length()).min(1.0);
        let heading = self.heading + crab;
        Self {
            heading,
            motion: BodyVelocity { surge: made_good.dot(heading.unit()).max(0.0), sway, yaw_rate },
            ..*self
        }
    }

    pub fn pose(&self) -> Pose {
        Pose { position: self.position, heading: self.heading }
    }

    pub fn speed(&self) -> MetresPerSecond {
        Vector::new(self.motion.surge, self.motion.sway).length()
    }

    pub fn velocity(&self) -> Vector {
        let ahead = self.heading.unit();
        ahead * self.motion.surge - ahead.perp() * self.motion.sway
    }
}

/// What the steering gear and the engine are told to do.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Orders {
    pub rudder: Angle,
    /// The share of full ahead; negative astern.
    pub thrust: f64,
}

/// A model, the most speed that a mission allows it, and how it handles at that speed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct VesselModel {
    model: Dynamics,
    pub characteristics: Characteristics,
    pub cruise: MetresPerSecond,
    /// The radius of the tightest turn that is planned, which leaves guidance some rudder in hand.
    pub turn_radius: Metres,
}

impl VesselModel {
    pub fn new(model: Dynamics, cruise: MetresPerSecond) -> Self {
        let mut vessel = Self { model, characteristics: model.characteristics(), cruise, turn_radius: 0.0 };
        vessel.turn_radius = 1.06 * vessel.trial_turn_radius(1.0).max(vessel.trial_turn_radius(-1.0));
        vessel
    }

    /// Half the tactical diameter with the helm hard over to `side`.
    fn trial_turn_radius(&self, side: f64) -> Metres {
        let mut state = DynamicState::steady(Point::ZERO, Angle::ZERO, self.cruise);
        let step = self.characteristics.planning_step;
        for _ in 0..100_000 {
            if state.heading.abs() >= Angle::HALF_TURN {
                break;
            }
            state = self.advance(&state, self.orders(&state, Demand::new(side, self.cruise)), step);
        }
        (state.position.x.abs() / 2.0).max(1.0)
    }

    /// The state `step` later, by the midpoint rule. Orders beyond the vessel's limits are held to them.
    pub fn advance(&self, state: &DynamicState, orders: Orders, step: Seconds) -> DynamicState {
        let Characteristics { max_rudder, rudder_rate, astern_thrust, .. } = self.characteristics;
        let thrust = orders.thrust.clamp(-astern_thrust, 1.0);
        let moved = |rates_at: &DynamicState, time: Seconds| {
            let swing = (orders.rudder.limited(max_rudder) - rates_at.rudder) * (1.0 / RUDDER_LAG);
            let change = self.model.accelerations(rates_at.motion, rates_at.rudder, thrust);
            DynamicState {
                position: state.position + rates_at.velocity() * time,
                heading: state.heading + Angle::from_radians(rates_at.motion.yaw_rate * time),
                motion: BodyVelocity {
                    // Astern thrust only brakes: none of the models is valid with sternway.
                    surge: (state.motion.surge + change.surge * time).max(0.0),
                    sway: state.motion.sway + change.sway * time,
                    yaw_rate: state.motion.yaw_rate + change.yaw_rate * time,
                },
                rudder: state.rudder + swing.limited(rudder_rate) * time,
            }
        };
        moved(&moved(state, step / 2.0), step)
    }
}
