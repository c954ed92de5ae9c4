//! Grid search and path simplification.

mod astar;
mod frontier;
mod grid;
mod rrsip;
mod simplify;
#[cfg(test)]
mod tests;

pub use astar::AStar;
pub use grid::{Cell, Grid, Lattice, Place, Step, octile_distance};
pub use rrsip::ReverseSearch;
pub use simplify::simplify;
