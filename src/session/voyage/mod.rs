//! The part of a running mission that is at sea.
//!
//! `runner.rs` holds [`VoyageRunner`] and its tick. `commands.rs`, `alarm_causes.rs`, `link_output.rs` and `view.rs`
//! each add the methods for one other job.

mod alarm_causes;
mod commands;
mod environment;
mod link_output;
mod log_entries;
mod runner;
mod scene;
mod view;

pub use runner::{VoyageRunner, plan_once};
