//! Everything that decides what own ship does. It does no I/O, reads no clock, and sees only what sensors report.
//!
//! The [`engine`] steps the other parts once a tick, so start reading there.
//!
//! | Module | Job |
//! |---|---|
//! | [`engine`] | Turns one tick's inputs into rudder and thrust orders |
//! | [`tracking`] | Estimates the motion of other vessels from their reports |
//! | [`route`] | The route planner: plans a path round land to the station or the waypoints |
//! | [`station`] | Predicts the station's motion, and keeps own ship on it |
//! | [`avoidance`] | The local planner: leaves the path to keep clear of contacts |
//! | [`failsafe`] | Detects faults, and chooses the response to each |
//! | `profile`, `settings` | Select the planners, and hold the mission's settings |
//! | `channel` | Finds the narrow channels along a route |
//! | `sea_room` | Checks that own ship has room to turn away from land |

pub mod avoidance;
mod channel;
pub mod engine;
pub mod failsafe;
mod profile;
pub mod route;
mod sea_room;
mod settings;
pub mod station;
pub mod tracking;

pub use profile::Profile;
pub use settings::{AutonomySettings, Objective};
