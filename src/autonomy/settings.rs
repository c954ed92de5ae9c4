//! The settings that the engine runs with.

use std::sync::Arc;

use super::station::Station;
use super::{avoidance, route};
use crate::chart::Waters;
use crate::geometry::{Metres, Point};
use crate::vessel::Vessel;

/// The part of a mission that the autonomy may know. It holds nothing of what other vessels will do.
#[derive(Debug, Clone)]
pub struct Autonomy {
    pub waters: Arc<Waters>,
    pub vessel: Vessel,
    pub radius: Metres,
    pub objective: Objective,
    /// Somebody else steers, and may not do as they are told.
    pub advises: bool,
    pub planner: route::Settings,
    pub avoidance: avoidance::Settings,
}

#[derive(Debug, Clone)]
pub enum Objective {
    Station(Station),
    Transit {
        waypoints: Arc<[Point]>,
        arrive: Metres,
    },
    /// Only to keep watch, on whatever course she is steered.
    Watch,
}
