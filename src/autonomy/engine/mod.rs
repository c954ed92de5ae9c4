//! Runs the autonomy one tick at a time. It does no I/O, reads no clock, and knows other vessels only by their reports.
//!
//! [`Engine::step`], in `step`, takes the [`EngineInputs`] of one tick and returns its [`EngineOutputs`]. In order, it:
//!
//! 1. applies the operator's [`Instruction`]s, gives the reports to the tracker, and adopts a new plan if one is due;
//! 2. estimates own ship's state, and updates the failsafes (`faults`);
//! 3. asks the local planner whether to make a detour, twice a second (`avoid`);
//! 4. chooses a rate of turn and a speed, from the operator's helm order, else the detour, else the `navigator`,
//!    which follows the plan or keeps station;
//! 5. has the autopilot turn those into rudder and thrust;
//! 6. asks for a new plan if the navigator needs one, and gives [`Advice`] if somebody else steers.
//!
//! The route planner runs outside the engine. A request is an output, and its result is an input to a later step.

mod advice;
mod avoid;
mod event;
mod faults;
mod instruction;
mod interface;
mod navigator;
mod step;

pub use advice::Advice;
pub use event::EngineEvent;
pub use instruction::{Amendment, Instruction, KeepOut};
pub use interface::{EngineInputs, EngineOutputs, PLAN_LATENCY};
pub use step::Engine;
