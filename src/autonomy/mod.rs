//! Everything that decides what own ship does. It does no I/O, reads no clock, and sees only what sensors report.
//!
//! The [`engine`] steps the other parts once a tick.

pub mod avoidance;
pub mod engine;
pub mod failsafe;
mod profile;
pub mod route;
mod settings;
pub mod station;
pub mod tracking;

pub use profile::Profile;
pub use settings::{AutonomySettings, Objective};
