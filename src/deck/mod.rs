//! Aircraft, tractors and crew on a flight deck, after Sun and Li (2024). `docs/methods.md` describes the method.
//!
//! An *agent* is a crew member or a *vehicle* (an aircraft or a tractor). A [`DeckScenario`] lists the agents and
//! their goals, and a [`simulation::DeckSimulation`] runs it. Positions are in the deck's own frame: see
//! [`crate::vessel::flight_deck::point`].
//!
//! One step of the simulation lasts one tick:
//!
//! 1. `agent` starts each agent whose start time has come, or whose dwell is over.
//! 2. `control` plans routes with the searches in `route`, and decides who waits. Under the paper's methods,
//!    `baseline` plans each route once instead.
//! 3. If nothing has moved for a long time, `watchdog` reports a standstill and the simulation breaks it.
//! 4. `gamma` limits each agent's velocity to avoid its neighbours, and `motion` chooses within those limits.
//! 5. `motion` moves each agent's `body`. A move is allowed only if the agent can still stop clear of the `walls`
//!    and of the other `bodies`.
//! 6. `fatigue` and `metrics` are updated, and the step returns the tick's events (`event`).
//!
//! Before a run, `scenario` and `method` hold the input, `nimitz` and `random` help to build it, and `check`
//! validates it. During a run, `view` gives the state of each agent.

mod agent;
mod baseline;
mod bodies;
mod body;
mod check;
mod control;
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

pub use method::DeckMethod;
pub use random::RandomPlacement;
pub use scenario::{AgentGoal, AgentSpec, DeckScenario, Locomotion};
