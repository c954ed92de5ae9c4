//! Copies what displays need out of a voyage.

use super::Sailing;
use crate::engine::Tick;
use crate::intercept::Plan;
use crate::mission::{Movement, Objective, Voyage};
use crate::snapshot::{
    AvoidanceView, LayerTiming, OwnShip, PlanView, Scene, StationView, Trail, TrueVessel, VesselView,
    VoyageView,
};
use crate::traffic::Contact;

pub fn scene(voyage: &Voyage) -> Scene {
    Scene {
        frame: voyage.frame,
        chart: voyage.autonomy.waters.raster().map(|raster| raster.chart.clone()),
        has_recorded_tracks: voyage
            .target
            .iter()
            .chain(&voyage.contacts)
            .any(|body| matches!(body.movement, Movement::Track(_))),
        waypoints: match &voyage.autonomy.objective {
            Objective::Transit { waypoints, .. } => waypoints.to_vec(),
            Objective::Station(_) => Vec::new(),
        },
        trail_spacing: voyage.autonomy.vessel.turn_radius / 4.0,
    }
}

pub fn plan(plan: &Plan, since: Tick) -> PlanView {
    PlanView {
        since,
        searched: plan.searched.clone(),
        raw: plan.raw.clone(),
        route: plan.route.points().to_vec(),
        path: plan.outline().collect(),
    }
}

impl Sailing {
    /// Also brings the trails up to date.
    pub fn view(&mut self) -> VoyageView {
        let (own, now) = (&self.world.own, self.world.tick.time());
        let (navigator, machine) = (self.engine.navigator(), self.engine.machine());
        let truth = self.world.truth().map(|(id, body, fix)| TrueVessel { id, name: body.name.clone(), fix });
        let mut view = VoyageView {
            scene: self.scene.clone(),
            own: OwnShip {
                position: own.position,
                heading: own.heading,
                speed: own.speed(),
                rudder: own.rudder,
                thrust: self.orders.thrust,
                trail: Trail::default(),
            },
            phase: navigator.phase(),
            hindrance: navigator.hindrance.map(|cause| cause.to_string()),
            station: self.engine.station().map(|track| StationView {
                position: track.pose_at(now).position,
                tolerance: track.station.tolerance,
                held_for: self.judge.on_station_since.map(|since| now - since),
                hold: self.world.voyage.hold,
            }),
            next_waypoint: navigator.next_waypoint,
            eta: navigator.path_ahead().last().map(|end| end.time),
            plan: self.plan.clone(),
            replans: self.replans,
            vessels: self.engine.contacts().map(|contact| self.vessel(contact)).collect(),
            truth: truth.collect(),
            avoidance: AvoidanceView {
                state: machine.state,
                blocked: machine.blocked.clone(),
                buffer: machine.detour.map(|detour| detour.buffer),
            },
            transitions: self.transitions.to_vec(),
        };
        self.trails.follow(&mut view);
        view
    }

    pub fn timings(&self) -> [LayerTiming; 5] {
        let layers = &self.layers;
        [
            layers.chart.view("chart"),
            layers.search.view("search"),
            layers.iterate.view("iterate"),
            layers.refine.view("refine"),
            layers.avoid.view("avoid"),
        ]
    }

    pub(super) fn vessel(&self, contact: &Contact) -> VesselView {
        let (own, now) = (&self.world.own, self.world.tick.time());
        let obstacle = self.engine.obstacle(contact, now);
        let nearest = obstacle.outline.nearest(obstacle.position, own.position) - own.position;
        let cpa = obstacle.outline.cpa(obstacle.position - own.position, obstacle.velocity - own.velocity());
        VesselView {
            id: contact.id,
            name: contact.name.clone(),
            position: obstacle.position,
            course: contact.fix.course,
            speed: contact.fix.speed,
            report_age: now - contact.fix.time,
            cpa: cpa.distance,
            tcpa: cpa.time,
            zone: obstacle.zone_at(cpa.distance),
            present_zone: obstacle.zone_at(nearest.length()),
            horizon: self.world.voyage.autonomy.avoidance.horizon(obstacle.safe_radius()),
            role: self.engine.machine().role(contact.id),
            half_length: obstacle.outline.half_length,
            boundaries: obstacle.boundaries,
            trail: Trail::default(),
        }
    }
}
