//! Runs a session against the clock, and serves it to attached consoles.

mod pacer;
pub mod remote;
mod run;

pub use pacer::SPEED_RANGE;
pub use run::Run;
