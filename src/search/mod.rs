//! Grid search and path simplification.

mod astar;
mod frontier;

mod rrsip;
mod simplify;
#[cfg(test)]
mod tests;

pub use astar::AStar;
pub use rrsip::ReverseSearch;
pub use simplify::simplify;
