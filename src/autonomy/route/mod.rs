//! Route planning, after Huang et al. (2026): a route round land, the time of interception, and a path to sail.
//!
//! [`RoutePlanner`] is the interface (`plan`). [`BracketingPlanner`] is the default, and [`FixedPointPlanner`] is the
//! paper's method. Both run the stages of one [`Pipeline`], under different rules:
//!
//! 1. `router` searches the chart's grid, and simplifies the result into a *route* of straight legs.
//! 2. `interception` calls the router in rounds, until it finds the earliest time at which own ship can meet the
//!    station. A transit skips this stage.
//! 3. `refine` turns the route into a *path*: own ship's state at each step of her model. It runs `hybrid_astar`
//!    round each turn. That search uses `heuristic`, `analytic_expansion` and `rollout`.
//!
//! Some legs are *held*: own ship keeps to their line. These are the legs of `transit.follow_legs`, and those that
//! `lane` lays down the starboard side of a narrow channel. `held_legs` refines them. If a stopped contact closes the
//! route, `closure` makes her a hazard, and the stages run again.
//!
//! The result is a [`Plan`], or a [`NoRoute`] that says why there is none. `replan` has the conditions under which
//! the engine asks for a new plan.

mod analytic_expansion;
mod attempt;
mod bracketing;
mod closure;
mod held_legs;
mod heuristic;
mod hybrid_astar;
mod interception;
mod lane;
mod line_keeping;
mod no_route;
mod paper;
mod pipeline;
mod plan;
mod refine;
mod replan;
mod rollout;
mod router;
mod settings;
mod stats;

pub use bracketing::BracketingPlanner;
pub use closure::{StoppedContact, closing_contacts};
pub use interception::MAX_PLAN_DURATION;
pub use no_route::{NoRoute, Obstruction};
pub use paper::FixedPointPlanner;
pub use pipeline::Pipeline;
pub use plan::{ARRIVAL_RADIUS_SHARE, Plan, PlanOutcome, PlanRequest, PlanTask, RouteLeg, RoutePlanner};
pub use replan::{ReplanTrigger, off_station_trigger, station_moved_trigger};
pub use router::{GridRouter, SearchBuffers};
pub use settings::{AimMethod, IterationMethod, RefineScope, RouteSettings, SearchMethod};
pub use stats::PlanStats;
