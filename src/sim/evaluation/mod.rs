//! Evaluates a run on the true positions, whatever the autonomy has estimated.

mod deck;
mod encounters;
mod expectations;
mod handling;
mod score;
mod truth;
mod voyage;

pub use deck::evaluate_deck;
pub use encounters::Encounter;
pub use expectations::{ExpectationChecker, ExpectationReport};
pub use truth::Truth;
pub use voyage::VoyageEvaluator;
