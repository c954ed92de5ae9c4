//! Aircraft, tractors and crew on a flight deck, after Sun and Li (2024). `docs/methods.md` describes the method.
//!
//! A [`Scenario`] says what is wanted, and a [`simulation::Deck`] made from it is stepped a [`TICK`] at a time. Positions are on
//! the deck's own plane, to and from which [`point`] and [`coordinates`] convert.

mod agent;
mod baseline;
mod body;
mod check;
mod control;
mod crowd;
pub mod event;
pub mod fatigue;
mod gamma;
pub mod layout;
mod method;
pub mod metrics;
mod motion;
mod nimitz;
mod random;
mod route;
mod scenario;
mod shape;
pub mod simulation;
#[cfg(test)]
mod tests;
pub mod view;
mod walls;
mod watchdog;

pub use layout::{Feature, Layout, Marking, coordinates, point};
pub use method::Method;
pub use random::Scatter;
pub use scenario::{Gait, Goal, Kind, Scenario, Spec};
pub use shape::Shape;

pub const TICK: crate::geometry::Seconds = 0.1;
