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
    /// The radius of the circle that stands for own ship in the zones round contacts.
    pub radius: Metres,
    /// The standard deviation of own ship's measured position, as her receiver states it.
    pub position_sigma: Metres,
    pub objective: Objective,
    /// Whether the engine only advises a helmsman or an autopilot, who may not follow the advice.
    pub is_advisory: bool,
    pub profile: Profile,
    pub route: route::RouteSettings,
    pub avoidance: avoidance::AvoidanceSettings,
}

/// What the mission asks own ship to do.
#[derive(Debug, Clone)]
pub enum Objective {
    /// Intercept the target, and keep this station on it.
    Station(Station),
    /// Pass each waypoint in order.
    Transit {
        waypoints: Arc<[Point]>,
        /// The distance within which a waypoint counts as reached.
        arrival_radius: Metres,
        /// Whether own ship keeps to the straight lines between the waypoints.
        follows_legs: bool,
    },
    /// Only watch for contacts, on whatever course own ship is steered.
    Watch,
}
