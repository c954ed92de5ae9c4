//! Whole missions through the real binary, judged from its outputs with geometry independent of the planner's.

mod coast;
mod harness;
mod seeded;
