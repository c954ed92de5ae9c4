//! The message that stores a plan for display.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::line::PackedLine;
use crate::tick::Tick;
use crate::view::PlanView;

/// The result of each stage of planning, coarsest first.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Plan")]
pub struct PlanMessage {
    /// The tick at which the plan took effect.
    since: Tick,
    searched: PackedLine,
    raw: PackedLine,
    route: PackedLine,
    path: PackedLine,
}

impl From<&PlanView> for PlanMessage {
    fn from(plan: &PlanView) -> Self {
        Self {
            since: plan.since,
            searched: PackedLine::new(&plan.searched),
            raw: PackedLine::new(&plan.raw),
            route: PackedLine::new(&plan.route),
            path: PackedLine::new(&plan.path),
        }
    }
}

impl From<PlanMessage> for PlanView {
    fn from(plan: PlanMessage) -> Self {
        Self {
            since: plan.since,
            searched: plan.searched.points(),
            raw: plan.raw.points(),
            route: plan.route.points(),
            path: plan.path.points(),
        }
    }
}
