//! Plays recordings and track files, hands a moment of either over to a simulation, and verifies recordings.

mod player;
mod tracks;
mod verify;

pub use player::{Footage, Player};
pub use tracks::Logbook;
pub use verify::{Verdict, verify};
