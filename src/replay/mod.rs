//! Plays recordings and track files, turns a moment of a track file into a mission, and verifies recordings.

mod player;
mod tracks;
mod verify;

pub use player::{Player, ReplaySource};
pub use tracks::TrackReplay;
pub use verify::{VerifyOutcome, verify};
