//! Chooses between the default route and local planners and the papers'.

use super::avoidance::{AvoidanceSettings, BlockedArcPlanner, LocalPlanner, SequencePlanner};
use super::route::{
    AimMethod, BracketingPlanner, FixedPointPlanner, IterationMethod, Pipeline, RefineScope, RoutePlanner,
    RouteSettings, SearchMethod,
};
use crate::geometry::Metres;
use crate::vessel::VesselModel;

/// The distance before and after a turning point that the intercept paper's Hybrid A* searches.
const PAPER_WINDOW: Metres = 940.0;
/// The distance before and after a turning point that the default Hybrid A* searches, in turning radii.
const WINDOW_IN_TURN_RADII: f64 = 6.0;

/// A set of planners with their default settings: the mission key `profile`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Default,
    /// The published methods, kept so that each gain over them can be measured.
    Paper,
}

impl Profile {
    pub fn route_planner(self, pipeline: Pipeline) -> Box<dyn RoutePlanner> {
        match self {
            Self::Default => Box::new(BracketingPlanner(pipeline)),
            Self::Paper => Box::new(FixedPointPlanner(pipeline)),
        }
    }

    pub fn local_planner(self) -> Box<dyn LocalPlanner> {
        match self {
            Self::Default => Box::new(SequencePlanner::default()),
            Self::Paper => Box::new(BlockedArcPlanner),
        }
    }

    /// Whether own ship plans a new intercept whenever the target manoeuvres, as the intercept paper does. Otherwise
    /// station keeping steers whenever she is near the station.
    pub fn replans_on_station(self) -> bool {
        self == Self::Paper
    }

    /// The settings that apply unless the mission's `[planner]` table gives others.
    pub fn route_settings(self, vessel: &VesselModel) -> RouteSettings {
        let (search, iteration, window) = match self {
            Self::Default => {
                (SearchMethod::Taut, IterationMethod::Resumed, WINDOW_IN_TURN_RADII * vessel.turn_radius)
            }
            Self::Paper => (SearchMethod::Simplified, IterationMethod::Rrsip, PAPER_WINDOW),
        };
        RouteSettings { search, iteration, refine: RefineScope::Local, aim: AimMethod::Intercept, window }
    }

    /// The settings that apply unless the mission's `[avoidance]` table gives others. `radius` is own ship's.
    pub fn avoidance_settings(self, vessel: &VesselModel, radius: Metres) -> AvoidanceSettings {
        match self {
            Self::Default => AvoidanceSettings::scaled(vessel, radius),
            Self::Paper => AvoidanceSettings::paper(vessel, radius),
        }
    }
}
