//! Whole missions through the real binary, judged from its outputs with geometry independent of the planner's.

mod areas;
mod avoidance;
mod bad_input;
mod cell;
mod charts;
mod coast;
mod colregs;
mod commands;
mod damage;
mod deck;
mod enc;
mod fields;
mod harness;
mod imazu;
mod import;
mod inspect;
mod intercept;
mod real_ships;
mod recorded;
mod recordings;
mod routes;
mod seeded;
mod shapefiles;
mod tracking;
