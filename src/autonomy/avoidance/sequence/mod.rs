//! The default local planner. It searches short sequences of orders for course and speed, and takes the cheapest.
//!
//! A [`Manoeuvre`](manoeuvre::Manoeuvre) is up to three orders, each held for a time, and then the return to the
//! route or the station. One decision, which `planner` runs, has these steps:
//!
//! 1. `assessment` finds the obstacles within reach, and those that block own ship's intended trajectory.
//!    `clusters` groups the fixed ones, and `encounters` gives own ship her COLREGs duties towards the moving ones.
//! 2. If the way is blocked, `search` builds manoeuvres from the `options`, one order at a time.
//! 3. `rollout` simulates each manoeuvre. `guidance` turns its orders into a course and a speed, both in the
//!    simulation and when own ship carries it out.
//! 4. `cost` adds up delay, turning and nearness to land. `threat` adds nearness to each obstacle, and `rules` adds
//!    breaches of the COLREGs.
//!
//! A cost of 1 equals one *horizon* of delay. The horizon is how long before a conflict own ship acts, and it is also
//! the unit of most times here.

mod assessment;
mod clusters;
mod cost;
mod encounters;
mod guidance;
mod manoeuvre;
mod options;
mod planner;
mod rollout;
mod rules;
mod search;
mod threat;

pub use planner::SequencePlanner;
