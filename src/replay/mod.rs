//! Plays recordings and track files, hands a moment of either over to a simulation, and verifies recordings.

mod player;
mod tracks;
mod verify;

pub use player::{Player, ReplaySource};
pub use tracks::TrackReplay;
pub use verify::{Verdict, verify};
