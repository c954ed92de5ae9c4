//! The settings that the engine runs with.

use std::sync::Arc;

use super::station::Station;
use super::{Profile, avoidance, route};
use crate::chart::Waters;
use crate::geometry::{Metres, Point};
use crate::vessel::VesselModel;

/// The part of a mission that the autonomy may know. It holds nothing of what other vessels will do.
#[derive(Debug, Clone)]
pub struct AutonomySettings {
    pub waters: Arc<Waters>,
    pub vessel: VesselModel,
    pub radius: Metres,
    pub objective: Objective,
    /// Somebody else steers, and may not do as they are told.
    pub advises: bool,
    pub profile: Profile,
    pub planner: route::RouteSettings,
    pub avoidance: avoidance::AvoidanceSettings,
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
