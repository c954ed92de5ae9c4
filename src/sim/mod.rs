//! The simulator: how vessels truly move, what sensors report of them, and the evaluation of a run.

pub mod evaluation;
mod faults;
mod helmsman;
mod model_error;
mod movement;
mod sensor;
mod traffic;
mod world;

pub use traffic::{KEEP_OUT_NAME_PREFIX, Traffic};
pub use world::World;
