//! A terminal mission console for vessels.
//!
//! The product is the `consort` command, and its commands, mission keys and JSON are the stable interface.
//! `docs/architecture.md` is the map of the modules.

mod autonomy;
mod batch;
mod chart;
mod cli;
mod console;
mod deck;
mod formats;
mod geometry;
mod links;
mod mission;
#[doc(hidden)]
pub mod probe;
mod recording;
mod replay;
mod runtime;
mod search;
mod session;
mod sim;
mod text;
mod tick;
mod vessel;
mod view;

/// Runs the command that this process was started with, and returns its exit status.
pub fn main() -> std::process::ExitCode {
    cli::main()
}
