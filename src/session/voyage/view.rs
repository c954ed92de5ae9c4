//! Copies what displays need out of a voyage.

use std::sync::Arc;

use super::VoyageRunner;
use crate::autonomy::Objective;
use crate::autonomy::route::Plan;
use crate::autonomy::tracking::Contact;
use crate::geometry::{Angle, KNOT, Point, Vector};
use crate::links::is_live;
use crate::mission::{OwnShipSource, Voyage};
use crate::tick::Tick;
use crate::vessel::CourseAndSpeed;
use crate::view::{
    AvoidanceView, LayerTiming, OwnShipView, PlanView, RealShipView, Scene, StationView, Trail, VesselView,
    VoyageView,
};

pub fn scene(voyage: &Voyage) -> Scene {
    Scene {
        frame: voyage.frame,
        chart: voyage.autonomy.waters.raster().map(|raster| raster.chart.clone()),
        has_recorded_tracks: voyage
            .target
            .iter()
            .chain(&voyage.contacts)
            .any(|body| body.movement.recorded().is_some())
            || matches!(voyage.own_source, OwnShipSource::Recorded(_)),
        waypoints: waypoints(voyage),
        trail_spacing: voyage.autonomy.vessel.turn_radius / 4.0,
    }
}

fn waypoints(voyage: &Voyage) -> Arc<[Point]> {
    match &voyage.autonomy.objective {
        Objective::Transit { waypoints, .. } => waypoints.clone(),
        Objective::Station(_) | Objective::Watch => Arc::default(),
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

impl VoyageRunner {
    /// Also brings the trails up to date. A mission that has ended gives no advice.
    pub fn view(&mut self, has_ended: bool) -> VoyageView {
        let own = self.environment.own();
        let now = self.tick.time();
        let (navigator, machine) = (self.engine.navigator(), self.engine.avoidance());
        let simulated = self.environment.traffic().into_iter().flat_map(|traffic| traffic.at(now));
        let truth = simulated.map(|(id, body, fix)| body.state(id, fix));
        let (contacts, voyage) = (self.engine.contacts(), &self.voyage);
        let live = contacts.iter().filter(|contact| is_live(contact.id, voyage));
        let mut truth = Vec::from_iter(truth.chain(live.map(|contact| contact.state_at(now))));
        truth.sort_by_key(|vessel| vessel.id);
        let lost = contacts.lost().map(|contact| VesselView::lost(contact, now, &voyage.autonomy.avoidance));
        let real = (!self.environment.is_own_simulated()).then(|| RealShipView {
            fix: own.fix,
            advice: self
                .advice
                .filter(|_| !has_ended)
                .map(|advice| CourseAndSpeed { course: advice.course, speed: advice.speed }),
            stand_in: None,
            is_motion_known: self.is_motion_known,
        });
        let mut view = VoyageView {
            scene: self.scene.clone(),
            own: OwnShipView::new(&own.state, self.orders.thrust, Trail::default(), real),
            phase: navigator.phase(),
            no_route: navigator.no_route.map(|cause| cause.to_string()),
            station: self.engine.station().map(|track| StationView {
                position: track.pose_at(now).position,
                tolerance: track.station.tolerance,
                held_for: self.evaluator.on_station_since.map(|since| now - since),
                hold: self.voyage.hold,
            }),
            remarks: self.remarks(),
            waypoints: waypoints(voyage),
            next_waypoint: navigator.next_waypoint,
            eta: navigator.path_ahead().last().map(|end| end.time),
            plan: self.plan.clone(),
            replans: self.replans,
            vessels: contacts.iter().map(|contact| self.vessel(contact)).chain(lost).collect(),
            truth,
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

    fn remarks(&self) -> Vec<String> {
        let motion = |direction, speed: f64| format!("{} {:.1} kn", self.bearing(direction), speed / KNOT);
        let helm = self
            .engine
            .helm()
            .map(|(heading, speed)| format!("helm {}; U gives it back", motion(heading, speed)));
        let set = Some(self.engine.estimated_current())
            .filter(|&set| set != Vector::ZERO)
            .map(|set| format!("allowing for set {}", motion(Angle::of(set), set.length())));
        let responses = self.engine.failsafes().iter().map(ToString::to_string);
        helm.into_iter()
            .chain(responses)
            .chain(set)
            .chain(
                self.environment
                    .simulation()
                    .into_iter()
                    .flat_map(|world| world.faults.names())
                    .map(String::from),
            )
            .collect()
    }

    /// In whole true degrees at own ship, as `045`.
    pub(super) fn bearing(&self, direction: Angle) -> String {
        let degrees = self.voyage.frame.true_degrees(self.environment.own().state.position, direction);
        format!("{:03}", degrees.round() as u32 % 360)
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
        let (own, now, settings) =
            (self.environment.own().known(), self.tick.time(), &self.voyage.autonomy.avoidance);
        let vessel =
            VesselView::new(contact, &self.engine.obstacle(contact, now), own.as_ref(), now, settings);
        VesselView { role: self.engine.avoidance().role(contact.id), ..vessel }
    }
}
