//! Runs one mission a tick at a time: its voyage and its deck, with one clock, one log and one set of alarms.
//!
//! [`Session::tick`], in `lifecycle.rs`, runs one tick:
//!
//! 1. Read the live inputs, if there are any.
//! 2. `VoyageRunner::decide` takes the measurements and steps the engine, which gives the orders.
//! 3. Send the steering advice to a real autopilot, if there is one.
//! 4. `VoyageRunner::evaluate` checks the true positions for a collision, a grounding or success.
//! 5. Every half second, update the alarms and record a snapshot.
//! 6. Move own ship and the deck to the next tick, and apply the mission's events that are due.
//!
//! A typed command, such as `steer target +60`, arrives between ticks at [`Session::handle_request`], in
//! `operator.rs`. It is parsed into a `Directive`, applied by `voyage/commands.rs` or `deck_commands.rs`, and then
//! logged and recorded.

pub mod alarms;
pub mod contact_view;
mod deck;
pub mod deck_commands;
mod event_log;
mod lifecycle;
mod operator;
mod outputs;
pub mod planner_thread;
pub mod script;
mod summary;
mod takeover;
mod timings;
mod voyage;

pub use lifecycle::{Pacing, Session};
pub use outputs::{LogTo, OutputFiles, WriteWait};
pub use summary::RunSummary;
pub use takeover::TakeoverReplay;
pub use timings::milliseconds;
pub use voyage::plan_once;
