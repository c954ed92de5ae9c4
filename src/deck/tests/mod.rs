//! Whole decks, run and then judged from their tracks.

mod judge;
mod orders;
mod scenes;
