//! The default local planner. It samples headings and speeds, simulates each, and takes the cheapest.
//!
//! One decision, which `planner` runs, has these steps:
//!
//! 1. `assessment` finds the obstacles within reach, and those that block own ship's intended trajectory.
//!    `clusters` groups the fixed ones, and `encounters` gives own ship her COLREGs role towards the moving ones.
//! 2. If the way is blocked, `search` rolls out each heading and speed, with several lengths of run.
//! 3. `search` adds up the cost of each manoeuvre. `threat` gives the cost of passing an obstacle, `order` gives the
//!    cost of the order itself, and `search` has the costs of land, delay and switching manoeuvre.
//! 4. `planner` proposes the cheapest manoeuvre to the state machine.
//!
//! The costs are constants at the top of `threat`, `order` and `search`. A cost of 1 equals one *horizon* of delay.
//! The horizon is how long before a conflict own ship acts, and it is also the unit of most times here.

mod assessment;
mod clusters;
mod encounters;
mod order;
mod planner;
mod search;
mod threat;

pub use planner::SamplingPlanner;
