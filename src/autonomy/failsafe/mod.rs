//! Detects faults in own ship and in her information, and chooses the response to each.
//!
//! In each tick the engine predicts own ship's state from her model and her last orders. `actuators` compares the
//! prediction with the measured rudder angle and speed, and `dead_reckoning` compares it with the position fix.
//! `selection` then lists the [`Failsafe`]s that apply, and the engine acts on them.

mod actuators;
mod dead_reckoning;
mod selection;

pub use actuators::ActuatorMonitor;
pub use dead_reckoning::PositionEstimator;
pub use selection::{Failsafe, FailsafeInputs, PendingPlan};
