//! The JSON messages of a recording. The doc comments of the stored types become the descriptions in their schemas.
//!
//! A type named `…Message` is the whole message of a channel, and a type named `Stored…` is a part of one. Arrays
//! and tables whose values are identified by position stay inside this module.
//!
//! Every later release must be able to read what these types write. A field may be added if it has a default.

pub mod command;
pub mod deck;
pub mod foxglove;
pub mod line;
pub mod mission;
pub mod plan;
pub mod scene;
pub mod state;
pub mod step;
pub mod table;
mod vessel;
pub mod voyage;

/// Why a message cannot be decoded although its JSON is valid.
pub type DecodeError = &'static str;

/// Rounds to three decimals, which is at least as fine as a display or a track file shows.
fn round_for_display(value: f64) -> f64 {
    (value * 1e3).round() / 1e3
}
