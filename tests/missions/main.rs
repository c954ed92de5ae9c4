//! Whole missions through the real binary, judged from its outputs with geometry independent of the planner's.

mod avoidance;
mod bad_input;
mod batch;
mod charts;
mod coast;
mod colregs;
mod commands;
mod deck;
mod expectations;
mod fields;
mod harness;
mod imazu;
mod import;
mod inspect;
mod intercept;
mod real_ships;
mod recorded;
mod recordings;
mod seeded;
mod starting;
mod tracking;
