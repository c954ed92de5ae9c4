//! The route planner of Huang et al. (2026), as published.

use super::hybrid_astar::StopRule;
use super::pipeline::{Pipeline, PlannerRules};
use super::plan::{PlanOutcome, PlanRequest, RoutePlanner};
use super::refine::{HeuristicKind, RefineRules};

const RULES: PlannerRules = PlannerRules {
    // The paper does not say what to do when its iteration fails.
    first_rendezvous: |interception, router| {
        interception.fixed_point(router).map_or_else(|| interception.bracket(router, 0.0), Ok)
    },
    refine: RefineRules {
        heuristic: HeuristicKind::CostMap,
        stop: StopRule::FirstPath,
        may_skip_first_leg: false,
        charges_for_turning: false,
    },
    uses_entry_point: false,
};

/// Finds the time of interception by the paper's fixed-point iteration, and takes Hybrid A*'s first path.
pub struct FixedPointPlanner(pub Pipeline);

impl RoutePlanner for FixedPointPlanner {
    fn plan(&mut self, request: &PlanRequest) -> PlanOutcome {
        self.0.plan(request, RULES)
    }
}
