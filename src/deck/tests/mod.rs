//! Tests that run whole decks and check the resulting tracks.

mod behaviours;
mod judge;
mod missions;
