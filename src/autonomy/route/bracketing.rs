//! The default route planner.

use super::hybrid_astar::StopRule;
use super::pipeline::{Pipeline, PlannerRules};
use super::plan::{PlanOutcome, PlanRequest, RoutePlanner};
use super::refine::{HeuristicKind, RefineRules};

const RULES: PlannerRules = PlannerRules {
    first_rendezvous: |interception, router| interception.bracket(router, 0.0),
    refine: RefineRules {
        heuristic: HeuristicKind::AlongRoute,
        stop: StopRule::SeekQuicker,
        may_skip_first_leg: true,
        charges_for_turning: true,
    },
    uses_entry_point: true,
};

/// Finds the time of interception by bracketing it, and lets Hybrid A* improve on its first path.
pub struct BracketingPlanner(pub Pipeline);

impl RoutePlanner for BracketingPlanner {
    fn plan(&mut self, request: &PlanRequest) -> PlanOutcome {
        self.0.plan(request, RULES)
    }
}
