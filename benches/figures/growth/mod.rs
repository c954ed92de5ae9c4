//! How time and memory grow with the work.

pub mod avoidance;
pub mod charts;
pub mod crowds;
pub mod csv;
pub mod deck;
pub mod missions;
