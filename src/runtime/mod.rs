//! Runs a session against the clock, and serves it to attached consoles.

mod pace;
pub mod remote;
mod run;

pub use pace::SPEEDS;
pub use run::Run;
