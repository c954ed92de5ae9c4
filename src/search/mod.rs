//! Grid search and path simplification, which the sea and deck planners share.

mod astar;
mod frontier;
mod rrsip;
mod simplify;
#[cfg(test)]
mod tests;

pub use astar::AStar;
pub use rrsip::ReverseSearch;
pub use simplify::simplify;
