//! Evaluates a run on the true positions, whatever the autonomy has estimated.

pub mod deck;
mod encounters;
mod expectations;
mod score;
mod voyage;

pub use encounters::Encounter;
pub use expectations::{ExpectationChecker, ExpectationReport};
pub use voyage::{Truth, VoyageEvaluator};
