//! Grid search and path simplification.

mod astar;
mod grid;
mod rrsip;
mod simplify;
#[cfg(test)]
mod tests;

pub use astar::AStar;
pub use grid::{Cell, Grid, Lattice};
pub use rrsip::ReverseSearch;
pub use simplify::simplify;
