//! Reads and writes the formats of other programs, with a module for each format.

pub mod charts;
pub mod tracks;
