//! The variant of each stage that the route planner uses.

use crate::geometry::Metres;

/// Which variant of each layer runs. The ones that are not the default are baselines to measure against.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RouteSettings {
    pub search: Search,
    pub iteration: Iteration,
    pub refine: Refine,
    pub aim: Aim,
    /// How far before and after a turning point Hybrid A* searches.
    pub window: Metres,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// The grid path as A* finds it.
    Plain,
    /// The shortest safe path through its nodes.
    Simplified,
    /// The same, then pulled tight round the land.
    Taut,
}

/// How rounds after the first find their route.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Iteration {
    Resumed,
    Rrsip,
    Fresh,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Refine {
    Local,
    Whole,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Intercept,
    /// Make for where the station is now.
    Pursuit,
}
