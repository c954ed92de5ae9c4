//! The experiments of the three papers, with their figures beside ours.

pub mod avoidance;
pub mod deck;
pub mod intercept;
mod jump_points;
pub mod routes;
