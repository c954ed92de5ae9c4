//! Route planning, after Huang et al. (2026): a route round land, the time of interception, and a path to sail.
//!
//! [`RoutePlanner`] is the interface. [`BracketingPlanner`] is the default, and [`FixedPointPlanner`] is the paper's
//! method. Both run the stages of one [`Pipeline`], under different rules.

mod bracketing;
mod direct;
mod guide;
mod hybrid;
mod iteration;
mod no_route;
mod paper;
mod pipeline;
mod plan;
mod refine;
mod rolling;
mod router;
mod settings;
mod stats;

pub use bracketing::BracketingPlanner;
pub use iteration::HORIZON;
pub use no_route::{Barrier, NoRoute};
pub use paper::FixedPointPlanner;
pub use pipeline::Pipeline;
pub use plan::{ARRIVAL_SHARE, Plan, PlanOutcome, PlanRequest, RoutePlanner, Task};
pub use rolling::{ReplanTrigger, off_station_trigger, plan_trigger};
pub use router::{Router, Searches};
pub use settings::{Aim, Iteration, Refine, RouteSettings, Search};
pub use stats::PlanStats;
