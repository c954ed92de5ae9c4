//! consort and others on the same work. They take turns, so that noise on the machine falls on all alike.

pub mod ais;
pub mod coasts;
pub mod deck;
pub mod demo;
pub mod grid;
