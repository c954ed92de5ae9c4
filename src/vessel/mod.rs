//! The vessel types that all parts of the program share, and the models and autopilot that move own ship.
//!
//! A sensor gives a [`Report`] of another vessel. A [`VesselState`] is that vessel's [`VesselInfo`] and
//! [`Kinematics`] at one moment.
//!
//! Own ship has a [`DynamicState`]. Guidance makes a [`Demand`], the autopilot converts it to [`Orders`] for rudder
//! and thrust, and the [`VesselModel`] computes the next state.

mod autopilot;
mod category;
mod colregs;
mod cpa;
mod dynamic_state;
pub mod flight_deck;
mod guidance;
mod info;
mod kinematics;
mod models;
mod orders;
mod outline;
mod reduced_model;
mod report;
mod state;
mod status;
#[cfg(test)]
mod tests;
mod vessel_model;
mod zone;

pub use category::{NavStatus, ShipType};
pub use colregs::{Aspect, Role, has_precedence};
pub use cpa::Cpa;
pub use dynamic_state::{DynamicState, ROUND_TURN, ROUND_TURN_TIME};
pub use guidance::{PathFollower, TimedState};
pub use info::{VesselInfo, normalise_name};
pub use kinematics::{CourseAndSpeed, Kinematics, MAX_CONTACT_SPEED, STOPPED_SPEED, is_making_way};
pub use models::{BodyVelocity, Dynamics, Norrbin, typical_beam};
pub use orders::{Demand, Orders};
pub use outline::{DEFAULT_RADIUS, Outline, radius_subtending};
pub use reduced_model::{ReducedModel, ReducedState};
pub use report::{ContactId, Fix, Report, Uncertainty};
pub use state::VesselState;
pub use status::{AvoidanceState, FixState, OwnShipStatus, Phase};
pub use vessel_model::VesselModel;
pub use zone::{Zone, ZoneRadii};
