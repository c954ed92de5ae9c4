//! The parts of a voyage's view that seldom change, and that snapshots share: the scene and the plan.

use std::sync::Arc;

use crate::autonomy::Objective;
use crate::autonomy::route::Plan;
use crate::geometry::Point;
use crate::mission::{OwnShipSource, Voyage};
use crate::tick::Tick;
use crate::view::{PlanView, VoyageScene};

pub fn scene(voyage: &Voyage) -> VoyageScene {
    VoyageScene {
        frame: voyage.frame,
        chart: voyage.autonomy.waters.chart_grid().map(|chart_grid| chart_grid.chart.clone()),
        has_recorded_tracks: voyage
            .target
            .iter()
            .chain(&voyage.contacts)
            .any(|vessel| vessel.movement.recorded_fixes().is_some())
            || matches!(voyage.own_source, OwnShipSource::Recorded(_)),
        waypoints: waypoints(voyage),
        trail_spacing: voyage.autonomy.vessel.turn_radius / 4.0,
    }
}

/// The waypoints of a transit. Other objectives have none.
pub fn waypoints(voyage: &Voyage) -> Arc<[Point]> {
    match &voyage.autonomy.objective {
        Objective::Transit { waypoints, .. } => waypoints.clone(),
        Objective::Station(_) | Objective::Watch => Arc::default(),
    }
}

/// The view of a plan that took effect at the tick `since`.
pub fn plan_view(plan: &Plan, since: Tick) -> PlanView {
    PlanView {
        since,
        searched: plan.searched_cells.clone(),
        raw: plan.grid_path.clone(),
        route: plan.route.points().to_vec(),
        path: plan.display_points().collect(),
    }
}
