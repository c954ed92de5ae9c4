//! The variant of each stage that the route planner uses.

use crate::geometry::Metres;

/// The variant of each stage: the mission's `[planner]` table. Variants other than the default are baselines for
/// measurement.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RouteSettings {
    pub search: SearchMethod,
    pub iteration: IterationMethod,
    pub refine: RefineScope,
    pub aim: AimMethod,
    /// How far before and after a turning point Hybrid A* searches.
    pub window: Metres,
}

/// How a grid path is turned into a route.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SearchMethod {
    /// The grid path is used as A* finds it.
    Plain,
    /// The route is the shortest safe path through the grid path's nodes.
    Simplified,
    /// The simplified route is shortened further, by cutting its corners close to the land.
    Taut,
}

/// How the second and later rounds of the intercept iteration search the grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum IterationMethod {
    /// The first search is resumed towards the new goal.
    Resumed,
    /// The paper's RRSIP: a reverse search, with the first search's costs as its heuristic.
    Rrsip,
    /// The paper's baseline FR: a new search in each round.
    Fresh,
}

/// The part of the route that Hybrid A* searches.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RefineScope {
    /// Only a window round each turning point is searched.
    Local,
    /// The whole route is searched.
    Whole,
}

/// The position of the station that own ship steers for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AimMethod {
    /// Own ship steers for the predicted meeting point.
    Intercept,
    /// Own ship steers for the station's present position.
    Pursuit,
}
