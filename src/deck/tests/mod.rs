//! Whole decks, run and then judged from their tracks.

mod judge;
mod orders;
#[cfg(not(debug_assertions))]
mod scaling;
mod scenes;
