//! Compares consort with other software on the same work. They run in turn, so that machine noise affects all equally.

pub mod ais;
pub mod coasts;
pub mod deck;
pub mod demo;
pub mod grid;
