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
mod method;
pub mod metrics;
mod motion;
mod nimitz;
mod random;
mod route;
mod scenario;
pub mod simulation;
#[cfg(test)]
mod tests;
pub mod view;
mod walls;
mod watchdog;

pub use method::Method;
pub use random::Scatter;
pub use scenario::{AgentSpec, Gait, Goal, Scenario};

pub const TICK: crate::geometry::Seconds = crate::tick::Tick::LENGTH;
