//! The parts of a voyage's view that seldom change, and that snapshots share: the scene and the plan.

use std::sync::Arc;

use crate::autonomy::Objective;
use crate::autonomy::route::Plan;
use crate::geometry::Point;
use crate::mission::{OwnShipSource, Voyage};
use crate::tick::Tick;
use crate::view::{PlanView, Scene};

pub fn scene(voyage: &Voyage) -> Scene {
    Scene {
        frame: voyage.frame,
        chart: voyage.autonomy.waters.raster().map(|raster| raster.chart.clone()),
        has_recorded_tracks: voyage
            .target
            .iter()
            .chain(&voyage.contacts)
            .any(|vessel| vessel.movement.recorded().is_some())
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
        searched: plan.searched.clone(),
        raw: plan.raw.clone(),
        route: plan.route.points().to_vec(),
        path: plan.outline().collect(),
    }
}
