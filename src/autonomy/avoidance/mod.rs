//! Local collision avoidance: a state machine that steers round contacts by way of a buffer waypoint.
//!
//! [`AvoidanceFsm`] has the paper's states, and asks a [`LocalPlanner`] where to steer. [`SamplingPlanner`] is the
//! default, and tests each manoeuvre through own ship's model. [`BlockedArcPlanner`] is the paper's method.

mod blocked;
mod encounters;
mod fsm;
mod goal;
mod helm;
mod lookout;
mod paper;
mod planner;
mod reefs;
mod risk;
mod sampling;
mod search;
mod settings;
mod situation;
mod track;
mod trial;
mod zones;

pub use fsm::{AvoidanceFsm, Transition};
pub use goal::{End, Goal, Mark};
pub use paper::BlockedArcPlanner;
pub use planner::{Decision, Detour, LocalPlanner, Proposal};
pub use sampling::SamplingPlanner;
pub use settings::AvoidanceSettings;
pub use situation::Situation;
pub use zones::Obstacle;
