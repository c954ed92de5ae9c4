//! A plan, as it is drawn.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::line::Line;
use crate::tick::Tick;
use crate::view::PlanView;

/// The layers of a plan, coarsest first.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Plan {
    /// The tick at which it took effect.
    since: Tick,
    searched: Line,
    raw: Line,
    route: Line,
    path: Line,
}

impl From<&PlanView> for Plan {
    fn from(plan: &PlanView) -> Self {
        let [searched, raw, route, path] =
            [&plan.searched, &plan.raw, &plan.route, &plan.path].map(|points| Line::of(points));
        Self { since: plan.since, searched, raw, route, path }
    }
}

impl From<Plan> for PlanView {
    fn from(plan: Plan) -> Self {
        let [searched, raw, route, path] =
            [plan.searched, plan.raw, plan.route, plan.path].map(|line| line.points());
        Self { since: plan.since, searched, raw, route, path }
    }
}
