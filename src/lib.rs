//! A terminal mission console for vessels.
#![allow(dead_code, unused_imports)]

mod avoidance;
mod chart;
mod vessel;
mod traffic;
mod intercept;
mod engine;
mod geometry;
mod runtime;
mod search;
mod sim;
mod text;

/// Runs the command line.
pub fn main() -> std::process::ExitCode {
    std::process::ExitCode::SUCCESS
}
