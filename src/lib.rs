//! A terminal mission console for vessels.
//!
//! The product is the `consort` command, and its commands, mission keys and JSON are the stable interface.
//! `docs/architecture.md` is the map of the modules.

mod avoidance;
mod batch;
mod chart;
mod cli;
mod console;
mod deck;
mod engine;
mod geometry;
mod import;
mod intercept;
mod mission;
#[doc(hidden)]
pub mod probe;
mod recording;
mod runtime;
mod search;
mod sim;
mod snapshot;
mod text;
mod tracks;
mod traffic;
mod vessel;

/// Runs the command line of this process, and gives its exit status.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
